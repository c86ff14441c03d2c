package run_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/studies/run"
)

func solved(t *testing.T, source string, options ...option.Entry) *run.Result {
	t.Helper()
	result, _ := plottest.Solve(t, plottest.Request(run.Name, source, options...)).(*run.Result)
	return result
}

func TestAMapListsItsGenerationsAndOnlyWhatIsDeclared(t *testing.T) {
	r := solved(t, "F(n+1) = F(n) + F(n-1)\nF(0) = 1", course.Until.Is(5), lab.Init.Is(map[string]float64{"F": 2}))
	if want := []float64{2, 4, 6, 10, 16, 26}; !r.Path.Points || !slices.Equal(r.Path.Values[0], want) || len(r.Path.Values) != 1 {
		t.Errorf("the path is %+v, want %v", r.Path, want)
	}
	if want := []float64{2, 2, 4, 6, 10, 16}; !slices.Equal(r.Path.Earlier[0].Values, want) {
		t.Errorf("the earlier values are %v, want %v", r.Path.Earlier, want)
	}
	if !slices.Equal(r.Variables, []string{"F"}) || !slices.Equal(r.State, []float64{26}) || len(r.Events) != 0 {
		t.Errorf("got %v = %v, with the events %v", r.Variables, r.State, r.Events)
	}
}

func TestALoneVariableIsPairedWithTheGenerationBefore(t *testing.T) {
	path := solved(t, "x(n+1) = 3*x\nx(0) = 1", course.Until.Is(3)).Path
	if earlier := path.Earlier[0].Values; !math.IsNaN(earlier[0]) || !slices.Equal(earlier[1:], []float64{1, 3, 9}) {
		t.Errorf("the earlier values are %v", earlier)
	}
}

func TestAnImpulseBetweenGenerationsHasBothSides(t *testing.T) {
	r := solved(t, "x(n+1) = 2*x\nx(0) = 1\nat 1.5: x -> x + 1", course.Until.Is(2))
	if !slices.Equal(r.Path.T, []float64{0, 1, 1.5, 1.5, 2}) || !slices.Equal(r.Path.Values[0], []float64{1, 2, 2, 3, 6}) ||
		!slices.Equal(r.Path.Jumps, []int{3}) || len(r.Events) != 1 {
		t.Errorf("the path is %+v, with the events %v", r.Path, r.Events)
	}
}

func TestTheShortWayThroughGenerationsGivesTheSameBits(t *testing.T) {
	for _, source := range []string{
		"x(n+1) = 1 - 1.4*x^2 + y\ny(n+1) = 0.3*x\nx(0) = 0.1; y(0) = 0.1",
		"x(n+1) = x*exp(6*(1 - x) + sin(n))\nx(0) = 0.1",
		"x(n+1) = 0.1*x*(1 - x(n-1))\nx(0) = 0.1",
	} {
		// An impulse, though it is never due, sends every generation through the rules.
		short, long := solved(t, source, course.Until.Is(500)), solved(t, source+"\nat 1000: x -> x", course.Until.Is(500))
		if !slices.Equal(short.Path.Values[0], long.Path.Values[0]) || !slices.Equal(short.Log10, long.Log10) {
			t.Errorf("the ends are %v and %v\n%s", short.State, long.State, source)
		}
	}
}

func TestADelayedVariableIsPairedWithItsPast(t *testing.T) {
	path := solved(t, "x' = 1 + 0*x + past/1e30\npast = x(t - 2)\nhistory x = t", course.Until.Is(5), course.WithPath.Is(true)).Path
	for i, time := range path.T {
		if math.Abs(path.Earlier[0].Values[i]-(time-2)) > 1e-9 || math.Abs(path.Values[1][i]-(time-2)) > 1e-9 {
			t.Fatalf("at t = %v the past is %v and %v", time, path.Earlier[0].Values[i], path.Values[1][i])
		}
	}
}
