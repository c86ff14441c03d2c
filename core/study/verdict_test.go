package study_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func TestASmallCycleFarFromTheOrigin(t *testing.T) {
	for _, centre := range []float64{10, 1e3, 1e5} {
		source := ring(centre, 0.01, "1 - s", fmt.Sprintf("x(0) = %v + 0.02", centre))
		got := verdictOn(t, source)
		if got.Orbit == nil {
			t.Fatalf("%v: %s", centre, got.Sentence)
		}
		tolerance{Rel: 1e-5}.check(t, "period", got.Orbit.Period, 2*math.Pi)
		tolerance{Rel: 1e-4}.check(t, "radius", got.Orbit.Before[0][0]-centre, 0.01)
		equal(t, "orbits", len(orbitsOf(t, source, 1, nil).Orbits), 1)
	}
}

func TestTheFirstVariableDoesNotMatter(t *testing.T) {
	// q follows x², so it has two maxima in each turn. d dies out, and w has no maxima.
	equations := []string{"x' = y", "y' = (1 - x^2)*y - x", "q' = 5*(x^2 - q)", "d' = d*(x - 0.1)", "w' = 1 - w", "cost' = x^2"}
	const starts = "; x(0) = 1; y(0) = 0; q(0) = 0; d(0) = 1; w(0) = 0; cost(0) = 0"
	for first := range equations {
		got := verdictOn(t, strings.Join(slices.Concat(equations[first:], equations[:first]), "; ")+starts)
		contains(t, got.Sentence, "d dies out: growth rate −0.666 per cycle. What is left settles on a stable order-1 cycle: period 6.663")
	}
	got := column(t, study.Request{Source: "q' = 5*(x^2 - q); x' = y; y' = k*(1 - x^2)*y - x; k = 1; x(0) = 1; y(0) = 0; q(0) = 0"}, "k", 1)
	equal(t, "order and listed", [2]int{got.Order, got.Listed}, [2]int{1, 2})
}

func TestMotionsAreNamed(t *testing.T) {
	for source, want := range map[string][2]string{
		"x' = x*(1 - x) - 0.3; x(0) = 0.8":                                                                  {"depletion", "x falls through zero at t = 9.304"},
		"x' = v; v' = -2; x(0) = 9; v(0) = 0":                                                               {"depletion", "x falls through zero at t = 3,"},
		"x' = x/2; x(0) = 1":                                                                                {"geometric growth", "at the rate 0.5 per unit time"},
		"x' = 0; y' = 0; x(0) = 1; y(0) = 1; every 1: x -> 8*y, y -> x/2":                                   {"geometric growth", "by a factor of 2 per return"},
		"x' = 1; x(0) = 1":                                                                                  {"unbounded growth", "more slowly than exponentially"},
		"x' = x/10 - y; y' = x + y/10; x(0) = 1; y(0) = 0":                                                  {"growing swings", "by a factor of 1.874 per return"},
		"x' = x*(1 - y); y' = y*(x - 1); x(0) = 2; y(0) = 1":                                                {"continuum", "a neutral order-1 cycle"},
		"x' = 0; x(0) = 0.6; every 1: x -> 3*x*(1 - x)":                                                     {"flip", "a neutral order-1 cycle: period 1, multiplier −1."},
		"S' = -2*S*I; E' = 2*S*I - E; I' = E - I; S(0) = 1; E(0) = 0; I(0) = 1e-12":                         {"final size", "S = 0.2032"},
		"H' = 0; P' = 0; H(0) = 25; P(0) = 10; every 1: H -> 2*H*exp(-0.068*P), P -> H*(1 - exp(-0.068*P))": {"growing swings", "The swings grow"},
	} {
		got := verdictOn(t, source)
		equal(t, source, got.Motion, want[0])
		contains(t, got.Sentence, want[1])
	}
}

func TestRestIsWhereTheMotionStays(t *testing.T) {
	for source, want := range map[string]string{
		// It lingers by the saddle at x = 1000 for 28 units of time.
		"u = x - 1000; x' = u - u^3; y' = -1e3*(y - 1); x(0) = 1000 + 1e-12*999; y(0) = 0":                              "equilibrium, x = 1001, y = 1.",
		"x' = x - 1; y' = 1 - y; x(0) = 1; y(0) = 0":                                                                    "It is unstable",
		"x' = x*(1 - x); x(0) = 0":                                                                                      "It is unstable",
		"x' = x*(1 - x) - 1/4; x(0) = 0.8":                                                                              "x = 0.5. It is semi-stable",
		"x' = -sqrt(abs(x))*sign(x); x(0) = 1":                                                                          "equilibrium, x = 0.",
		"x' = v; v' = -x - v/1000; x(0) = 1; v(0) = 0; when x rises to 2: x -> 0":                                       "x never reaches 2: the motion spirals slowly toward an equilibrium",
		"a' = -0.04*a + 1e4*b*c; b' = 0.04*a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; a(0) = 1; b(0) = 0; c(0) = 0":           "equilibrium, a = 0, b = 0, c = 1.",
		"x' = y; y' = (1 - x^2)*y - x; x(0) = 1; y(0) = 0; at 10: x -> x + 1":                                           "stable order-1 cycle: period 6.663",
		"x' = y; y' = m*(1 - x^2)*y - (x - 1)*(1 - m) - m*x - (1 - m)*y; x(0) = 1; y(0) = 0; m(0) = 1; at 5000: m -> 0": "equilibrium, x = 1, y = 0",
	} {
		contains(t, verdictOn(t, source).Sentence, want)
	}
}

func TestTheArithmeticMakesNoAttractor(t *testing.T) {
	for source, regime := range map[string]string{
		// A damped Mathieu equation, outside its tongues.
		"x' = v; v' = -0.1*v - (0.5 + 0.1*cos(2*t))*x; period pi; x(0) = 1; v(0) = 0": "equilibrium",
		// The start is on the stable line, and the solution decays like exp(-t).
		"x' = x + 2*y; y' = 2*x + y; x(0) = 1; y(0) = -1": "equilibrium",
		// A heteroclinic cycle, on which 1 - p rounds to 0.
		"p' = p*(1 - p)*(2*q - 1 + 0.2*(2*p - 1)); q' = q*(1 - q)*(1 - 2*p); p(0) = 0.6; q(0) = 0.5": "unsettled",
		// The energy rises toward that of the homoclinic loop.
		"x' = y; y' = x - x^2 - y*(y^2/2 - x^2/2 + x^3/3); x(0) = 0.8; y(0) = 0": "unsettled",
		"x' = y; y' = x - x^2 - y*(y^2/2 - x^2/2 + x^3/3); x(0) = 1.2; y(0) = 0": "unsettled",
		"x' = 0; x(0) = 0.3141; every 1: x -> 2*min(x, 1 - x)":                   "unsettled",
		"x' = 1/(1 + t^2); x(0) = 0":                                             "unsettled",
		"x' = 1/(1 + t); x(0) = 1":                                               "unsettled",
	} {
		if got := verdictOn(t, source); got.Regime != regime {
			t.Errorf("%s: %s", source, got.Sentence)
		}
	}
	// The pendulum's period is 4K(sin²(x₀/2)), which near the top is 4 ln(8/(π - x₀)).
	tolerance{Rel: 1e-4}.check(t, "period", verdictOn(t, "x' = v; v' = -sin(x); x(0) = 3.14; v(0) = 0").Orbit.Period, 4*math.Log(8/(math.Pi-3.14)))
	contains(t, verdictOn(t, "r' = r*(1 - r^2); th' = 1; r(0) = 0.1; th(0) = 0").Sentence, "th does not rest")
	semiStable := verdictOn(t, "g = (1 - x^2 - y^2)^2; x' = x*g - y; y' = x + y*g; x(0) = 0.5; y(0) = 0")
	equal(t, semiStable.Sentence, strings.Contains(semiStable.Sentence, "a stable"), false)
}

func TestAnOffsetMakesNoChaos(t *testing.T) {
	// R₀ times the mean of s is 0.9989, so the disease dies out slowly.
	const source = "i' = R*s*i - i; u' = 0.01437194*(1 - s) - R*s*i; s = u - 766; u(0) = 766.8; i(0) = 3e-4; R = 1; every 2.436109: u -> 0.5103389*s + 766"
	if got := column(t, study.Request{Source: source}, "R", 19.464); got.Regime == "chaotic" {
		t.Error("chaotic")
	}
}

func TestAFastFilterDoesNotRaiseTheOrderOfANeutralCycle(t *testing.T) {
	for _, rate := range []float64{10, 14.692, 30} {
		got := verdictOn(t, fmt.Sprintf("x' = x*(1 - y); w' = %v*(x - w); y' = 0.64126*y*(x - 1); x(0) = 1.0339; y(0) = 1; w(0) = 0", rate))
		equal(t, got.Sentence, got.Order, 1)
	}
}

func TestAgeClassesDieOutTogether(t *testing.T) {
	got := verdictOn(t, "x' = 0; y' = 0; x(0) = 1; y(0) = 1; every 1: x -> 0.3*x + 0.8*y, y -> x/2")
	equal(t, "dying", len(got.Dying), 2)
	for _, d := range got.Dying {
		tolerance{Rel: 1e-9}.check(t, d.Name, float64(d.Growth), math.Log(0.8))
	}
}

func TestAllStudiesAgreeOnAChaoticTransient(t *testing.T) {
	r := study.Request{Model: "baek2012-calendar", Set: values{"a": 1.271, "e": 1.445}}
	equal(t, "sweep", column(t, r, "a", 1.271).Order, 1)
	r.Study = "orbit"
	equal(t, "orbit", solve[*study.Orbits](t, r).Orbits[0].Stable, true)
	r.Study = "lyapunov"
	equal(t, "lyapunov", solve[*study.Lyapunov](t, r).OnCycle, true)
	r.Study, r.Param, r.Values, r.Param2, r.Values2 = "chart", "a", []float64{1.271}, "e", []float64{1.445}
	equal(t, "chart", solve[*study.Chart](t, r).Cells[0].Order, 1)
}
