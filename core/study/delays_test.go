package study_test

import (
	"math"
	"testing"

	"saltus/core/study"
)

const (
	mackeyGlass = "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x; tau = 17; x(0) = 0.9"
	wright      = "N' = r*N*(1 - N(t - tau)); r = 1; tau = 1; N(0) = 0.5"
)

func verdictOf(t *testing.T, source string) *study.Verdict {
	t.Helper()
	return solve[*study.Verdict](t, study.Request{Study: "verdict", Source: source, Path: true})
}

func within(t *testing.T, what string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s: got %v, want %v within %v", what, got, want, slack)
	}
}

// The values come from the variational equation, by the trapezoidal rule with 400 steps in a delay, up to t = 1e6.
func TestTheExponentOfMackeyAndGlass(t *testing.T) {
	for delay, want := range map[float64]float64{17: 0.00515, 30: 0.00718} {
		l := solve[*study.Lyapunov](t, study.Request{Study: "lyapunov", Source: mackeyGlass, Set: map[string]float64{"tau": delay}, Keep: new(3000)})
		equal(t, "only the largest", l.OnlyLargest && len(l.PerTime) == 1, true)
		within(t, "exponent", l.PerTime[0], want, 3*l.PerTimeError[0])
		within(t, "its error", l.PerTimeError[0], 0, want/20)
	}
}

func TestTheCycleOfADelayEquationIsExact(t *testing.T) {
	v := verdictOf(t, "x' = -x - sign(x(t - 0.7)); speed = x(t - 0.7)^2; square = x^2; x(0) = 0.4")
	equal(t, "cycle", v.Regime == "periodic" && v.Order == 1 && v.Orbit.Stable, true)
	within(t, "period", v.Orbit.Period, 2*(0.7+math.Log(2-math.Exp(-0.7))), 1e-10)
	within(t, "peak", v.Statistics.Peak[0], 1-math.Exp(-0.7), 1e-10)
	within(t, "mean of a delayed quantity", v.Statistics.Mean[1], v.Statistics.Mean[2], 1e-7)
	within(t, "end of the path", v.Orbit.Path.T[len(v.Orbit.Path.T)-1], v.Orbit.Period, 1e-9)

	// The period is four delays (Kaplan and Yorke 1974).
	within(t, "period", verdictOf(t, "x' = -2*atan(x(t - 1.5)); x(0) = 1").Orbit.Period, 6, 1e-10)
}

// The threshold is met after a flight of 1 - x, and x then jumps to a + b x(t - 1). That lies in the flight
// before, so after a landing at u the next is at a + b (1 - u). The jump's shift in time is all that carries a disturbance.
func TestAMultiplierTakesInTheShiftOfAJumpInThePast(t *testing.T) {
	v := verdictOf(t, "x' = 1; when x rises to 1: x -> 0.1 + 0.4*x(t - 1); x(0) = 0.3")
	within(t, "period", v.Orbit.Period, 1-0.5/1.4, 1e-10)
	within(t, "multiplier", float64(v.Orbit.Multipliers[0][0]), -0.4, 1e-4)
}

func TestAMultiplierWhileJumpsOverlap(t *testing.T) {
	v := verdictOf(t, "x' = x*(1 - x^2 - y^2) - y; y' = y*(1 - x^2 - y^2) + x; z' = -z/10; when y rises to 0 after 20: z -> z + 1; x(0) = 1; y(0) = 0.1; z(0) = 0")
	within(t, "period", v.Orbit.Period, 2*math.Pi, 1e-9)
	within(t, "multiplier", float64(v.Orbit.Multipliers[0][0]), math.Exp(-math.Pi/5), 1e-4)
	within(t, "z before its jump", v.Orbit.Before[0][2], 1/(math.Exp(math.Pi/5)-1), 1e-8)
}

// With the delay as its period, a rare pest's multiplier solves μ = 0.5 exp(b/μ - 1).
func TestAPestThatMaturesDiesOutOrInvades(t *testing.T) {
	const pest = "x' = b*x(t - 1) - x - x^2; every 1: x -> x/2; b = 1; x(0) = 1"
	births := func(mu float64) map[string]float64 { return map[string]float64{"b": mu * (1 + math.Log(2*mu))} }
	v := solve[*study.Verdict](t, study.Request{Study: "verdict", Source: pest, Set: births(0.8)})
	within(t, "growth", float64(v.Dying[0].Growth), math.Log(0.8), 1e-7)
	v = solve[*study.Verdict](t, study.Request{Study: "verdict", Source: pest, Set: births(1.2), Init: map[string]float64{"x": 0}})
	contains(t, v.Sentence, "unstable")
	within(t, "multiplier", float64(v.Orbit.Multipliers[0][0]), 1.2, 1e-7)
}

// The returns repeat for the first 600, while the start is on its way through the delay.
func TestASweepWaitsForWhatIsOnItsWay(t *testing.T) {
	const source = "x' = y(t - 600.5) - a*x; y' = -y/1000 + 0.001; every 1: x -> x/2; history y = 0; a = 1; x(0) = 0; y(0) = 1"
	c := column(t, study.Request{Source: source, Transient: new(700), Keep: new(3)}, "a", 1)
	within(t, "x", c.Before[2][0], (1-1/math.E)/(1-0.5/math.E), 1e-8)
}

func TestADelayOfZeroGivesTheAnswerWithoutIt(t *testing.T) {
	const rest = "; y' = y*(x - 1); tau = 0; x(0) = 2; y(0) = 1"
	equal(t, "sentence", verdictOf(t, "x' = x*(1 - y(t - tau))"+rest).Sentence, verdictOf(t, "x' = x*(1 - y)"+rest).Sentence)
}

func TestAChartOfHutchinsonsEquation(t *testing.T) {
	rates, delays := []float64{0.5, 1, 2}, []float64{0, 0.7, 0.9, 1.7}
	chart := solve[*study.Chart](t, study.Request{
		Study: "chart", Source: wright, Param: "r", Values: rates, Param2: "tau", Values2: delays, Measure: []string{"lyapunov", "statistics"},
	})
	for k, cell := range chart.Cells {
		want := "equilibrium"
		if rates[k%len(rates)]*delays[k/len(rates)] > math.Pi/2 {
			want = "periodic"
		}
		equal(t, "regime", cell.Regime, want)
		equal(t, "attracts", cell.Lyapunov.PerTime < 0, true)
		// The logarithm of N comes back to where it was.
		within(t, "mean", cell.Statistics.Mean[0], 1, 1e-8)
	}
}

// Whichever of two equal competitors starts higher wins.
func TestBasinsOfConstantHistories(t *testing.T) {
	b := solve[*study.Basins](t, study.Request{
		Study: "basins", Source: "x' = x*(1 - x - 2*y(t - 1)); y' = y*(1 - y - 2*x(t - 1)); x(0) = 1; y(0) = 1",
		Param: "x", Values: []float64{0.2, 0.8}, Param2: "y", Values2: []float64{0.3, 0.5},
	})
	for k, cell := range b.Cells {
		equal(t, "loser", b.Attractors[cell].Extinct[0], []string{"x", "y"}[k%2])
	}
}

// Sprayed this often, the pest dies out from any start. That J begins below zero makes no other attractor.
func TestExtinctionFromEitherSideIsOneAttractor(t *testing.T) {
	b := solve[*study.Basins](t, study.Request{
		Study: "basins", Model: "stage-structured-pest", Set: map[string]float64{"T": 1},
		Param: "J", Values: []float64{-1, 1}, Param2: "A", Values2: []float64{0.3, 0.5},
	})
	equal(t, "attractors", len(b.Attractors), 1)
}

func TestAccuracyAndSpectrumWithADelay(t *testing.T) {
	a := accuracy(t, study.Request{Source: mackeyGlass}, 8000)
	equal(t, "chaos parts the runs", !a.Agrees && a.SameVerdict && a.Runs[0].Motion == "chaos" && a.TrustedUntil > 1000, true)
	a = accuracy(t, study.Request{Source: "x' = x; when x rises to 2 after 1: x -> x/10; x(0) = 1"}, 50)
	equal(t, "a lag", a.Agrees && a.ImpulsesAgree, true)

	s := solve[*study.Spectrum](t, study.Request{Study: "spectrum", Source: "x' = -2*atan(x(t - 1)); q = x(t - 0.3); x(0) = 1", Variable: "q"})
	within(t, "frequency", s.Frequency[s.Peaks[0]], 0.25, s.Frequency[1])
}

// The rightmost roots are (-1 ± i) π/4τ. A clock that ticks 300 times in a delay sees very little of that in one return.
func TestADelayOfManyReturnsIsNotTakenForNeutral(t *testing.T) {
	v := verdictOf(t, "N' = r*(1 - N(t - 300)); every 1: N -> N + 1e-4; r = pi/4*exp(-pi/4)*sqrt(2)/300; N(0) = 0.5")
	equal(t, "stable", v.Regime == "periodic" && v.Orbit.Stable, true)
	within(t, "exponent", float64(v.Lyapunov.PerTime), -math.Pi/1200, 1e-4)
}
