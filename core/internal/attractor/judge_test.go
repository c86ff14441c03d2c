package attractor

import (
	"fmt"
	"math"
	"regexp"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
	"saltus/core/internal/poincare"
)

// decide follows a model from start, and judges it as a study does.
func decide(t *testing.T, source string, start ...float64) (*Judge, *Trail, Fate) {
	t.Helper()
	for i, rate := range regexp.MustCompile(`(?m)^(\w)' =`).FindAllStringSubmatch(source, -1) {
		source += fmt.Sprintf("\n%s(0) = %v", rate[1], start[i])
	}
	m, err := lang.Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	d := poincare.New(m)
	judge, trail := NewJudge(d), NewTrail(d.Returning().NewSolver().Runs[0])
	trail.Start(poincare.Problem{Setting: hybrid.Setting{Rtol: 1e-9}}, &hybrid.Point{Mantissa: start})
	trail.Follow(2 * Evidence)
	return judge, trail, judge.Decide(trail)
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-6*max(1, math.Abs(want)) }

// logistic is the logistic map, as a clock's jump.
func logistic(r string) string { return "x' = 0\nevery 1: x -> " + r + "*x*(1 - x)" }

// circle is a flow whose attractor is the unit circle.
const circle = "x' = x*(1 - x^2 - y^2) - y\ny' = y*(1 - x^2 - y^2) + x\n"

func TestRegimes(t *testing.T) {
	for _, c := range []struct {
		name, source string
		start        []float64
		regime       Regime
		order        int
	}{
		// The logistic map doubles at 3, 1 + √6 and 3.544, and has order 3 from 1 + √8 to 3.8415.
		{"fixed point", logistic("2.8"), []float64{0.3}, Periodic, 1},
		{"just before a flip", logistic("2.999"), []float64{0.3}, Periodic, 1},
		{"just after it", logistic("3.001"), []float64{0.3}, Periodic, 2},
		{"second doubling", logistic("3.5"), []float64{0.3}, Periodic, 4},
		{"window", logistic("3.835"), []float64{0.3}, Periodic, 3},
		{"conjugate to the tent map", logistic("4"), []float64{0.3}, Chaotic, 0},
		{"two sevenths of a turn", "x' = y\ny' = -x\nz' = 1 - z\nevery 4pi/7: z -> z/2", []float64{1, 0, 1}, Periodic, 7},
		{"an irrational share of a turn", "x' = y\ny' = -x\nz' = 1 - z\nevery pi*(sqrt(5) - 1): z -> z/2", []float64{1, 0, 1}, Quasiperiodic, 0},
		{"integrate and fire", "v' = 2 - v\nwhen v rises to 1: v -> 0", []float64{0}, Periodic, 1},
		{"limit cycle", circle, []float64{0.1, 0}, Periodic, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, _, fate := decide(t, c.source, c.start...); fate.Regime != c.regime || fate.Order != c.order {
				t.Errorf("%s of order %d (%s), want %s of order %d", fate.Regime, fate.Order, fate.Outcome.Message, c.regime, c.order)
			}
		})
	}
}

func TestRest(t *testing.T) {
	for _, c := range []struct {
		name, source string
		start, rest  []float64
		dying        uint64
	}{
		{"node", "x' = x*(1 - x/3)", []float64{0.1}, []float64{3}, 0},
		{"below the threshold", "v' = 0.5 - v\nwhen v rises to 1: v -> 0", []float64{0}, []float64{0.5}, 0},
		{"weak focus", "x' = y\ny' = 2 - x - y/10000", []float64{1, 0}, []float64{2, 0}, 0},
		{"zero eigenvalue", "x' = (1 - x)^3", []float64{0}, []float64{1}, 0},
		{"exclusion", "x' = x*(1 - x - y/2)\ny' = y*(1 - y - 2x)", []float64{0.2, 0.5}, []float64{1, 0}, 0b10},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, _, fate := decide(t, c.source, c.start...)
			if fate.Regime != Equilibrium || fate.Dying != c.dying {
				t.Fatalf("%s with %b dying (%s), want rest with %b", fate.Regime, fate.Dying, fate.Outcome.Message, c.dying)
			}
			for i, want := range c.rest {
				if !near(fate.Rest[i], want) {
					t.Errorf("rests at %v, want %v", fate.Rest, c.rest)
				}
			}
		})
	}
}

// A pest that grows at the rate r, and of which each spraying leaves a quarter, changes by r - ln 4 in
// logarithm while it is rare.
func TestExtinctionHasItsRate(t *testing.T) {
	for text, r := range map[string]float64{"0.5": 0.5, "1.2": 1.2, "1.5": 1.5} {
		_, trail, fate := decide(t, "x' = "+text+"*x*(1 - x)\ny' = -y\nevery 1: x -> x/4, y -> y + 1", 0.5, 1)
		rate, dying := 0.0, uint64(0)
		if r < math.Log(4) {
			rate, dying = r-math.Log(4), 1
		}
		if fate.Order != 1 || fate.Dying != dying || !near(trail.Growth(0, 1), rate) {
			t.Errorf("r = %v: order %d, %b dying at the rate %v; want order 1, %b at %v", r, fate.Order, fate.Dying, trail.Growth(0, 1), dying, rate)
		}
	}
}

func TestMotionsWithoutAnAttractor(t *testing.T) {
	for _, c := range []struct {
		source string
		start  []float64
		motion Motion
		rate   float64
	}{
		{"x' = x\nevery 1: x -> x/2", []float64{1}, GeometricGrowth, 1 - math.Ln2},
		{"x' = 0\nevery 1: x -> -1.5x", []float64{1}, GrowingSwings, math.Log(1.5)},
		{"x' = -1 - x^2", []float64{1}, Depletion, 0},
		// May and Leonard (1975), with coefficients whose sum exceeds 2.
		{"x' = x*(1 - x - 0.8y - 1.5z)\ny' = y*(1 - y - 0.8z - 1.5x)\nz' = z*(1 - z - 0.8x - 1.5y)", []float64{0.5, 0.3, 0.1}, Heteroclinic, 0},
	} {
		t.Run(string(c.motion), func(t *testing.T) {
			_, _, fate := decide(t, c.source, c.start...)
			if fate.Motion != c.motion || c.rate != 0 && (fate.Growth == nil || !near(fate.Growth.Rate, c.rate)) {
				t.Errorf("%q with growth %v (%s), want the rate %v", fate.Motion, fate.Growth, fate.Outcome.Message, c.rate)
			}
		})
	}
}

// Each of these goes round a circle in the time 2π, but does not show that by its first returns.
func TestRemedies(t *testing.T) {
	for _, c := range []struct {
		name, source string
		start        []float64
		want         remedy
	}{
		{"far from the origin", "u = x - 1e6\nv = y - 1e6\nx' = u*(1 - u^2 - v^2) - v\ny' = v*(1 - u^2 - v^2) + u", []float64{1e6 + 0.5, 1e6}, zoom},
		{"no maxima", "w' = 1 - w\n" + circle + "every 1 until 3: w -> w/2", []float64{0, 1, 0}, reroute},
		{"fading maxima", "w' = w*(x - 0.05)\nx' = x*(1 - x^2 - y^2) - y + w\ny' = y*(1 - x^2 - y^2) + x", []float64{0.01, 1, 0}, abandon},
		{"two maxima in a turn", "w' = x*y - w\nx' = x*(1 - x^2 - y^2) - y + (w - w^2)*(1 - x^2 - y^2)/10\ny' = y*(1 - x^2 - y^2) + x", []float64{0, 1, 0}, simplify},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, trail, fate := decide(t, c.source, c.start...)
			if fate.Order != 1 || !trail.tried(c.want) {
				t.Fatalf("%s of order %d after the remedies %v, want order 1 after remedy %d", fate.Regime, fate.Order, trail.applied, c.want)
			}
			if period := trail.Ago(0).T - trail.Ago(1).T; !near(period, 2*math.Pi) {
				t.Errorf("the period is %v, want 2π", period)
			}
		})
	}
}

func TestOnlyRetracingGoesBackToTheStart(t *testing.T) {
	_, trail, _ := decide(t, "v' = 2 - v\nwhen v rises to 1: v -> 0", 0)
	reached := trail.Ago(0).T
	trail.restart(zoom, trail.Problem)
	if !trail.Follow(1) || trail.Known() != 1 || !near(trail.Ago(0).T, reached) {
		t.Errorf("after a zoom at t = %v, return %d is at %v", reached, trail.Known(), trail.Ago(0).T)
	}
	trail.restart(retrace, trail.Problem)
	if !trail.Follow(1) || !near(trail.Ago(0).T, math.Ln2) || trail.applied != [remedies]int{retrace: 1} {
		t.Errorf("the first return is at %v after the remedies %v, want ln 2 after retracing alone", trail.Ago(0).T, trail.applied)
	}
}

// Doses of 1 that decay at the rate 1, every 2, have the mean 1/2 and the peak 1/(1 - exp(-2)).
func TestStatisticsOfACycle(t *testing.T) {
	judge, trail, fate := decide(t, "x' = -x\nevery 2: x -> x + 1", 1)
	s := judge.Measure(trail, fate, Evidence, nil)
	if !near(s.Rates[0], 0.5) || !near(s.Mean[0], 0.5) || !near(s.Peak[0], -1/math.Expm1(-2)) {
		t.Errorf("the statistics are %+v", s)
	}
}
