package poincare_test

import (
	"math"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
	"saltus/core/internal/poincare"
)

// follower starts from x = 0 and y = 1, on the maxima of a variable unless that is negative.
func follower(t *testing.T, source string, maxima int) *poincare.Follower {
	m, err := lang.Parse(source + "; x(0) = 0; y(0) = 1")
	if err != nil {
		t.Fatal(err)
	}
	d, problem := poincare.New(m), poincare.Problem{Setting: hybrid.Setting{Rtol: 1e-10}}
	if maxima >= 0 {
		problem = d.Watching(problem, maxima)
	}
	f := poincare.NewFollower(d.Returning().NewSolver().Runs[0])
	f.Start(problem, &hybrid.Point{Mantissa: []float64{0, 1}})
	return f
}

func TestEachKindOfSectionReturnsOnTime(t *testing.T) {
	const circle = "x' = y; y' = -x"
	for _, c := range []struct {
		source          string
		maxima, watched int
		first, period   float64
	}{
		{circle + "; when x rises to 0.5", -1, -1, math.Pi / 6, 2 * math.Pi},
		{circle + "; every 2", -1, -1, 2, 2},
		{circle, -1, 0, math.Pi / 2, 2 * math.Pi},
		{circle + "; every 2", 0, 0, math.Pi / 2, 2 * math.Pi},
		// The start is a maximum of y.
		{circle, 1, 1, 0, 2 * math.Pi},
	} {
		f := follower(t, c.source, c.maxima)
		for k := range 4 {
			news, want := f.Next(), c.first+float64(k)*c.period
			if got := f.Run.Instant.Arrival.T; news != poincare.Returned || math.Abs(got-want) > 1e-8 || f.Watched() != c.watched {
				t.Fatalf("%s: news %v at %v watching %d, want a return at %v", c.source, news, got, f.Watched(), want)
			}
		}
	}
}

func TestOnlyASectionOfTheModelIsWarnedOf(t *testing.T) {
	// The rate of x is y, and the jump carries it past zero.
	const source = "x' = y; y' = 0; every 1: y -> -y"
	for _, c := range []struct {
		source           string
		maxima, warnings int
	}{{source + "; when y falls to 0", -1, 1}, {source, 0, 0}} {
		run := follower(t, c.source, c.maxima).Run
		for range 4 {
			run.Advance()
		}
		if len(run.Warnings) != c.warnings {
			t.Errorf("%s: %q", c.source, run.Warnings)
		}
	}
}

func TestMaximaThatCannotServeAreLost(t *testing.T) {
	for source, want := range map[string]string{
		"x' = 2 + y; y' = cos(t); period 2*pi":       "x has no more maxima, and they are the returns.",
		"x' = 1e9*(y - x); y' = cos(t); period 2*pi": "x is so fast that its maxima cannot be located, and they are the returns.",
	} {
		f := follower(t, source, 0)
		for f.Returns < 100 && f.Run.Outcome.Status == "" {
			f.Next()
		}
		if !f.Lost || f.Run.Outcome.Message != want {
			t.Errorf("%s: lost is %v, with %q", source, f.Lost, f.Run.Outcome.Message)
		}
	}
}

func TestASilentSectionGivesWayWheneverTheWaitEnds(t *testing.T) {
	// The clock's jumps are chaotic, so they never repeat. Each flight has several checkpoints.
	f := follower(t, "x' = cos(40*pi*t); y' = 0; when y rises to 9: y -> 0; every 4: y -> 1 - 1.9*y^2", -1)
	for patience := 4000; patience < 12000; patience += 400 {
		f.Patience, f.MaxPatience = patience, patience
		f.Start(poincare.Problem{Setting: f.Setting}, &hybrid.Point{Mantissa: []float64{0, 0.3}})
		if news := f.Next(); news != poincare.Rerouted || f.Section != 1 {
			t.Errorf("after %d steps: news %v, %v", patience, news, f.Run.Outcome)
		}
	}
}
