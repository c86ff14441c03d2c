package study_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func exponentsOf(t *testing.T, source string, returns int) *study.Lyapunov {
	t.Helper()
	result := solve[*study.Lyapunov](t, study.Request{Study: "lyapunov", Source: source, Transient: new(40), Keep: &returns})
	if slices.ContainsFunc(result.Warnings, func(w string) bool { return strings.HasPrefix(w, "disagree") }) {
		t.Errorf("%s: %v", source, result.Warnings)
	}
	return result
}

func vanDerPol(mu float64) string {
	return fmt.Sprintf("x' = y; y' = %v*(1 - x^2)*y - x; x(0) = 2; y(0) = 0;", mu)
}

// The mean divergence of van der Pol's cycle at mu = 5.
const vanDerPolExponent = -7.358794446137272

func TestExponentsUnderStrongContraction(t *testing.T) {
	const rest = "x(0) = 0; y(0) = 0; z(0) = 0;"
	for name, c := range map[string]struct {
		source string
		want   []float64
	}{
		"a filter": {"z' = x - 3*z; z(0) = 0;" + vanDerPol(5), []float64{-3, vanDerPolExponent}},
		"a stiff chain": {
			vanDerPol(5) + "a' = 1e3*(x - a); b' = 1e5*(a - b); c' = b - 7*c; a(0) = 0; b(0) = 0; c(0) = 0",
			[]float64{-7, vanDerPolExponent, -1e3, -1e5},
		},
		// The filter and the oscillator, mixed: u = z + x, v = y + z, w = x + y.
		"no structure": {
			"x = (u - v + w)/2; y = (v - u + w)/2; z = (u + v - w)/2; f = 5*(1 - x^2)*y - x;" +
				"w' = y + f; u' = x - 3*z + y; v' = f + x - 3*z; u(0) = 2; v(0) = 0; w(0) = 2",
			[]float64{-3, vanDerPolExponent},
		},
		"long flights": {rest + "x' = y - 2*x; y' = x - 2*y + z; z' = y - 2*z; every 500: x -> x + 1", []float64{math.Sqrt2 - 2, -2, -2 - math.Sqrt2}},
		"in other units": {
			rest + "x' = (1e6*y - 2*x)/1e3; y' = (x/1e6 - 2*y + 1e6*z)/1e3; z' = (y/1e6 - 2*z)/1e3; every 1e5: x -> x + 1e6",
			[]float64{(math.Sqrt2 - 2) / 1e3, -2e-3, (-2 - math.Sqrt2) / 1e3},
		},
		"jumps that contract": {
			rest + "x' = 1 - x; y' = x - y; z' = y - z; every 2: x -> x*exp(-60), y -> y*exp(-80)", []float64{-1, -31, -41},
		},
		// x falls to 1e-87 and is brought back. The others have the eigenvalues -3/2 ± √0.35.
		"a rare species": {
			"x' = -2*x + 1e-30*x*y; y' = 3 - y + 0.1*z - x; z' = y - 2*z; x(0) = 1; y(0) = 1; z(0) = 1; every 100: x -> x*exp(215)/(1 + x*exp(215))",
			[]float64{-0.15, -1.5 + math.Sqrt(0.35), -1.5 - math.Sqrt(0.35)},
		},
		"a held value": {rest + "u(0) = 0; x' = -u; y' = x - 30*y; z' = y - 40*z; every 1: u -> x/2 - 1", []float64{-math.Ln2, -30, -40}},
		"a species that dies": {
			"x' = x*(-900 + y); y' = 1 - 30*y - x*y; x(0) = 1; y(0) = 1; every 1: y -> y + 30", []float64{-30, -900 + 1 + 1.0/30},
		},
	} {
		t.Run(name, func(t *testing.T) {
			got := exponentsOf(t, c.source, 100)
			tolerance{Rel: 1e-6}.checkAll(t, "exponents", got.PerTime, c.want)
			equal(t, "bounds", len(got.Bounds), 0)
		})
	}
}

func TestFiltersLeaveARelaxationCycleItsExponent(t *testing.T) {
	for _, mu := range []float64{20, 100} {
		planar := solve[*study.Verdict](t, study.Request{Study: "verdict", Source: vanDerPol(mu), Transient: new(3)}).Orbit
		got := exponentsOf(t, vanDerPol(mu)+"z' = x - 3*z; w' = z - 4*w; z(0) = 0; w(0) = 0", 100)
		tolerance{Rel: 1e-6}.checkAll(t, "exponents", got.PerTime, []float64{-3, -4, float64(planar.Criterion.Divergence) / planar.Period})
	}
}

func TestTinyMultipliersKeepTheirSignAndAngle(t *testing.T) {
	source := "x' = -5*x + 0.1*y; y' = -0.1*x - 5*y; z' = x - 9*z; x(0) = 0; y(0) = 0; z(0) = 0; every 10: x -> x + 1, z -> 1 - z/2"
	got := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: source}).Orbits[0].Multipliers
	size := math.Exp(-50)
	for i, want := range [][]float64{{size * math.Cos(1), size * math.Sin(1)}, {size * math.Cos(1), -size * math.Sin(1)}, {-math.Exp(-90) / 2, 0}} {
		tolerance{Rel: 1e-6}.checkAll(t, "multiplier", []float64{float64(got[i][0]), float64(got[i][1])}, want)
	}
}

func TestAResetHasTheExponentMinusInfinity(t *testing.T) {
	source := "x' = 1 + y/9 + z/9; y' = x - 30*y; z' = y - 40*z; x(0) = 0; y(0) = 0; z(0) = 0; when x rises to 1: x -> 0, y -> 1, z -> 2"
	got := exponentsOf(t, source, 100)
	if len(got.PerTime) != 2 || !math.IsInf(got.PerTime[0], -1) || got.Bounds != nil {
		t.Errorf("got %v with bounds %v", got.PerTime, got.Bounds)
	}
}

func TestWhatIsTooStiffIsMarkedAsABound(t *testing.T) {
	source := "x' = y - 2*x; y' = x - 2e6*y + z; z' = y - 3e6*z; x(0) = 0; y(0) = 0; z(0) = 0; every 100: x -> x + 1"
	got := exponentsOf(t, source, 100)
	tolerance{Rel: 1e-8}.check(t, "the slow exponent", got.PerTime[0], -2+1/2e6)
	if !slices.Equal(got.Bounds, []bool{false, true, true}) || got.PerTime[1] < -2e6 || got.PerTime[2] < -3e6 || !math.IsNaN(got.PerTimeError[1]) {
		t.Errorf("got %v ± %v with bounds %v", got.PerTime, got.PerTimeError, got.Bounds)
	}
	verdict := solve[*study.Verdict](t, study.Request{Study: "verdict", Source: source, Transient: new(3)})
	equal(t, "bounds", fmt.Sprint(verdict.Orbit.Bounds), "[false true true]")
	contains(t, strings.Join(verdict.Warnings, " "), "bound: ")
}

func TestChaosWithFilters(t *testing.T) {
	const rossler = "x' = -y - z; y' = x + 0.2*y; w' = x - 3*w; u' = w - 8*u; x(0) = 1; y(0) = 1; z(0) = 1; w(0) = 0; u(0) = 0;"
	for _, feedback := range []string{"", " + 1e-9*u"} {
		got := exponentsOf(t, rossler+"z' = 0.2 + z*(x - 5.7)"+feedback, 100).PerTime
		// Sprott's values for Rössler's attractor are 0.0714 and -5.3943.
		tolerance{Abs: 0.04}.checkAll(t, "exponents", got, []float64{0.0714, -3, -5.3943, -8})
		tolerance{Abs: 1e-3}.checkAll(t, "those of the filters", []float64{got[1], got[3]}, []float64{-3, -8})
	}
}

func TestSlidingFlattensOneDirection(t *testing.T) {
	source := "x' = v; v' = -x - sign(v - 0.3)/(1 + 3*abs(v - 0.3)); z' = x - 4*z; w' = z - 5*w; x(0) = 0; v(0) = 0; z(0) = 0; w(0) = 0"
	got := exponentsOf(t, source, 100).PerTime
	tolerance{Rel: 1e-6}.checkAll(t, "the filters'", got[:2], []float64{-4, -5})
	equal(t, "the last", got[2], math.Inf(-1))
}

func TestExponentsOfDiscreteVariables(t *testing.T) {
	got := exponentsOf(t, "x(0) = 0.3; y' = x - y; y(0) = 0; every 1: x -> 3.9*x*(1 - x)", 5000).PerTime
	tolerance{Abs: 0.03}.check(t, "the logistic map's", got[0], 0.495)
	tolerance{Abs: 1e-9}.check(t, "the filter's", got[1], -1)

	got = exponentsOf(t, "s' = 1; s(0) = 0; x(0) = 0; y(0) = 0; every 1: x -> 1 - 1.4*x^2 + y, y -> 0.3*x", 5000).PerTime
	tolerance{Abs: 0.02}.check(t, "Hénon's", got[0], 0.419)
	tolerance{Abs: 1e-9}.check(t, "their sum", got[0]+got[1], math.Log(0.3))

	// The logistic map's 2-cycle has the multiplier 4 + 2r - r², and at r = 2 its fixed point has 0.
	for r, want := range map[float64]float64{3.2: 0.16, 2: 0} {
		source := fmt.Sprintf("s' = 1; s(0) = 0; x(0) = 0.3; every 1: x -> %v*x*(1 - x)", r)
		cycle := solve[*study.Verdict](t, study.Request{Study: "verdict", Source: source}).Orbit
		tolerance{Abs: 1e-8}.check(t, "multiplier", float64(cycle.Multipliers[0][0]), want)
	}
}

func TestAMultiplierOnTheUnitCircleIsNeutral(t *testing.T) {
	for name, c := range map[string]struct {
		source          string
		stable, neutral bool
	}{
		"a flip":            {"x' = -x; x(0) = 0.2; every 1: x -> 1 - exp(1)*x", false, true},
		"before it":         {"x' = -x; x(0) = 0.2; every 1: x -> 1 - 0.999999*exp(1)*x", true, false},
		"after it":          {"x' = -x; x(0) = 0.2; every 1: x -> 1 - 1.000001*exp(1)*x", false, false},
		"a centre":          {"x' = 1e6*y; y' = -x/1e6; x(0) = 0; y(0) = 0; every 1: y -> y + 1", false, true},
		"a double -1":       {"x' = y; y' = 1 - x; x(0) = 0; y(0) = 0; every pi: y -> y + 1 + x", false, true},
		"a fold":            {"x' = -x; x(0) = 0.1; every 1: x -> exp(1)*(x + (x - 0.5)^2)", false, true},
		"slow, but stable":  {"x' = -1e-5*x; y' = 1e-5*(x - y); x(0) = 9e4; y(0) = 9e4; every 1: x -> x + 1", true, false},
		"one slow variable": {"x' = -1e-6*x; x(0) = 0; every 1: x -> x + 1", true, false},
	} {
		t.Run(name, func(t *testing.T) {
			found := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: c.source, Order: new(1), Transient: new(5)}).Orbits
			if len(found) == 0 {
				t.Fatal("no orbit")
			}
			for _, o := range found {
				if o.Stable != c.stable || o.Neutral != c.neutral {
					t.Errorf("multipliers %v: stable %v, neutral %v", o.Multipliers, o.Stable, o.Neutral)
				}
			}
		})
	}
}
