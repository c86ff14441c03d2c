package study_test

import (
	"math"
	"strings"
	"testing"

	"saltus/core/study"
)

func verdictOfSource(t *testing.T, source string) *study.Verdict {
	t.Helper()
	return solve[*study.Verdict](t, study.Request{Study: "verdict", Source: source})
}

// The cycle is the circle of radius sqrt(a), with the period 2π.
const circling = "x' = x*(a - x^2 - y^2) - y; y' = y*(a - x^2 - y^2) + x; a = 1; x(0) = 0.5; y(0) = 0;"

func TestAStopThatIsNeverMetLeavesTheCycle(t *testing.T) {
	for _, source := range []string{circling + "when y rises to 1.5: stop", circling + "when x falls to 0; when y rises to 1.5: stop"} {
		v := verdictOfSource(t, source)
		if v.Orbit == nil || len(v.Warnings) > 0 {
			t.Fatalf("%s: %s %v", source, v.Sentence, v.Warnings)
		}
		tolerance{1e-8, 0}.check(t, "period", v.Orbit.Period, 2*math.Pi)
	}
}

func TestAFateDoesNotPassAThresholdOnTheWay(t *testing.T) {
	const ticking = "y' = -y; y(0) = 0; every 1: y -> y + 1;"
	for source, says := range map[string]string{
		"x(n+1) = 0.99*x; x(0) = 1; when x falls to 1e-6: stop":              "stopped at t = 1375,", // ln(1e-6)/ln(0.99) = 1374.6
		"x(n+1) = 1 + 0.999*(x - 1); x(0) = 2; when x falls to 1.001: stop":  "stopped at t = 6905,", // ln(1e-3)/ln(0.999) = 6904.3
		ticking + "x' = -0.01*x; x(0) = 1; when x falls to 1e-12: stop":      "stopped at t = 2763.10",
		ticking + "x' = (1 - x)/1000; x(0) = 0; when x rises to 0.999: stop": "stopped at t = 6907.75",
		circling + "at 10000: stop":                                          "stopped at t = 10000,",
		"x(n+1) = 0.99*x; x(0) = 1; when x falls to 1e-6: x -> 1":            "Undecided",
		"x(n+1) = 0.99*x; x(0) = 1; when x falls to 0: stop":                 "dies out",
		"x(n+1) = 0.99*x; x(0) = 1; when x rises to 1e-6: stop":              "dies out",
	} {
		contains(t, verdictOfSource(t, source).Sentence, says)
	}
}

func TestALateStartReadsTheHistoryThere(t *testing.T) {
	for source, want := range map[string]float64{"x' = -x(t - 1); history x = t": 5 - 4.5, "x(n+1) = x + x(n-1); history x = t": 5 + 4} {
		r := solve[*study.Run](t, study.Request{Study: "run", Source: source, Start: 5, Until: new(6.0)})
		tolerance{1e-12, 0}.check(t, source, float64(r.State[0]), want)
	}
}

func TestTheFixedPointsOfARemainderAreListedOnce(t *testing.T) {
	found := solve[*study.Equilibria](t, study.Request{Study: "equilibria", Source: "x(n+1) = mod(3*x, 1); x(0) = 0.1234"})
	equal(t, "fixed points", len(found.Equilibria), 2)
	followed := solve[*study.Branches](t, study.Request{
		Study: "branch", Source: "x(n+1) = mod(x + k*sin(x), 2*pi); x(0) = 6; k = -1", Param: "k", From: new(-3.0), To: new(-0.1), MaxOrder: new(1),
	})
	equal(t, "branches", len(followed.Branches), 2)
}

// Brownian motion with unit drift takes a mean time of 0.25 to rise by 0.25. The usual step would add about 0.1.
func TestAThresholdOnANoisyPastIsNotMuchLate(t *testing.T) {
	e := solve[*study.Ensemble](t, manyPaths("dx = dt + dW; x(0) = 0; when x(t - 1) rises to 0.25: stop", 40, 1500))
	tolerance{0, 0.06}.check(t, "time", float64(e.Impulses[0].FirstTime), 1.25)
	contains(t, strings.Join(e.Warnings, " "), "noisy past")
}

// The map has a cycle of period 4 through x = -1.25, which no population can reach.
func TestAMapsSearchKeepsItsDensitiesPositive(t *testing.T) {
	equal(t, "orbits", len(orbitsIn(t, "x(n+1) = 1.5*x*(1 - x(n-1)); x(0) = 0.3", 4)), 0)
}
