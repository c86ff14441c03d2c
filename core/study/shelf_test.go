package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

type setting = map[string]float64

var shelfTolerance = tolerance{Rel: 1e-7, Abs: 1e-10}

func runBuiltIn(t *testing.T, model string, set setting, until float64) *study.Run {
	t.Helper()
	return solve[*study.Run](t, study.Request{Study: "run", Model: model, Set: set, Until: &until, Rtol: new(1e-11)})
}

func verdictOnBuiltIn(t *testing.T, model string, set setting) *study.Verdict {
	t.Helper()
	return solve[*study.Verdict](t, study.Request{Study: "verdict", Model: model, Set: set})
}

func cycleOfBuiltIn(t *testing.T, model string, set setting) *study.Orbit {
	t.Helper()
	verdict := verdictOnBuiltIn(t, model, set)
	if verdict.Orbit == nil {
		t.Fatalf("%s has no cycle: %s", model, verdict.Sentence)
	}
	return verdict.Orbit
}

func interiorEquilibrium(t *testing.T, model string, set setting) study.Equilibrium {
	t.Helper()
	found := solve[*study.Equilibria](t, study.Request{Study: "equilibria", Model: model, Set: set}).Equilibria
	i := slices.IndexFunc(found, func(e study.Equilibrium) bool { return slices.Min(e.State) > 1e-6 })
	if i < 0 {
		t.Fatalf("%s has no interior equilibrium among %v", model, found)
	}
	return found[i]
}

func TestShelfCalendarLetsThePreyPassTheThreshold(t *testing.T) {
	// Baek's Remark 5.4, as solved for the reference case baek-fig7b.
	shelfTolerance.check(t, "peak", runBuiltIn(t, "baek2012-calendar", nil, 25).Events[3].Before[0], 0.692030435002)
	shelfTolerance.checkAll(t, "cycle", cycleOfBuiltIn(t, "baek2012-calendar", nil).Before[0], []float64{0.390176431302, 0.395306737727})
}

func TestShelfDimensionalSystemRescalesToWeiAndChens(t *testing.T) {
	// The two keep different clocks, but their impulses come at the same states.
	const r, capacity, alpha, beta, gamma, k, d = 0.5, 5, 1.2, 0.5, 0.8, 0.6, 0.4
	const xUnit, yUnit = alpha * d / (k - d*beta), alpha / gamma
	rescaled := cycleOfBuiltIn(t, "wei2012", setting{
		"f": r * alpha, "e": alpha * d, "a1": (beta/alpha - 1.0/capacity) * xUnit, "a2": 1 - 1/(r*gamma),
		"a3": beta * xUnit * xUnit / (alpha * capacity), "a4": xUnit / capacity, "h": 1.5 / xUnit, "iota": 1 / yUnit,
	}).Before[0]
	got := cycleOfBuiltIn(t, "wei2012-dimensional", setting{"alpha": alpha}).Before[0]
	shelfTolerance.checkAll(t, "cycle", got, []float64{xUnit * rescaled[0], yUnit * rescaled[1]})
}

func TestShelfForagingIsZhaoAndDaisFlow(t *testing.T) {
	shelfTolerance.checkAll(t, "state", runBuiltIn(t, "zhao2014-foraging", nil, 70).State, runBuiltIn(t, "zhao2014", setting{"p": 0}, 70).State)

	const attack = 0.3 * 0.4
	const y = 0.1 / (attack * (0.6 - 0.1*0.45))
	const z = (0.8*(12-y)/(15-y) - 0.2*y) * (1 + 0.45*attack*y) / attack
	shelfTolerance.checkAll(t, "rest", runBuiltIn(t, "zhao2014-foraging", setting{"u": 0.3}, 3000).State, []float64{0, y, z})
}

func TestShelfLotkaVolterraKeepsItsIntegral(t *testing.T) {
	end := runBuiltIn(t, "lotka-volterra", nil, 40).State
	shelfTolerance.check(t, "H", 0.25*end[0]-0.75*math.Log(end[0])+0.5*end[1]-math.Log(end[1]), 0.75)
}

func TestShelfRosenzweigMacArthurHasItsHopfPointAtThree(t *testing.T) {
	rest := interiorEquilibrium(t, "rosenzweig-macarthur", setting{"K": 3})
	shelfTolerance.checkAll(t, "state", rest.State, []float64{1, 4.0 / 3})
	shelfTolerance.check(t, "real part", float64(rest.Eigenvalues[0][0]), 0)
	shelfTolerance.check(t, "frequency", math.Abs(float64(rest.Eigenvalues[0][1])), math.Sqrt(0.1))
}

func TestShelfFoodChainIsChaoticAboutItsEquilibrium(t *testing.T) {
	const y = 0.01 / (0.1 - 2*0.01)
	x := (1 + math.Sqrt(4-15*y)) / 3 // The root of (1 - x)(1 + 3x) = 5y.
	z := (5*x/(1+3*x) - 0.4) * (1 + 2*y) / 0.1
	shelfTolerance.checkAll(t, "state", interiorEquilibrium(t, "hastings-powell", nil).State, []float64{x, y, z})
	equal(t, "regime", verdictOnBuiltIn(t, "hastings-powell", nil).Regime, "chaotic")
}

func TestShelfVaccinationEndsTheDiseaseByTheMeanOfTheSusceptible(t *testing.T) {
	const beta, gamma, mu, p, period = 60, 12, 0.1, 0.62, 2
	kept := math.Exp(-mu * period)
	before := (1 - kept) / (1 - (1-p)*kept)
	mean := 1 - p*before/(mu*period)
	cycle := cycleOfBuiltIn(t, "pulse-vaccination", setting{"p": p})
	shelfTolerance.checkAll(t, "cycle", cycle.Before[0], []float64{before, 0})
	shelfTolerance.check(t, "multiplier of S", float64(cycle.Multipliers[0][0]), (1-p)*kept)
	shelfTolerance.check(t, "multiplier of I", float64(cycle.Multipliers[1][0]), math.Exp((beta*mean-gamma-mu)*period))
}

func TestShelfHarvestSettlesOnTheBevertonHoltFixedPoint(t *testing.T) {
	left, decay := 0.4, math.Exp(-2)
	cycle := cycleOfBuiltIn(t, "pulse-harvesting", nil)
	shelfTolerance.check(t, "stock", cycle.After[0][0], (left-decay)/(1-decay))
	shelfTolerance.check(t, "multiplier", float64(cycle.Multipliers[0][0]), decay/left)
}

func TestShelfBirthPulsesSettleWhereEachAdultReplacesItself(t *testing.T) {
	const b = 50
	alive, young := math.Exp(-0.7), math.Exp(-0.4)
	offspring := b * alive * (1 - young) / ((1 - alive) * (1 - alive*young))
	before := cycleOfBuiltIn(t, "birth-pulses", setting{"b": b}).Before[0]
	shelfTolerance.check(t, "population", before[0]+before[1], math.Log(offspring))
}

func TestShelfSprayAndReleaseHaveTheirPestFreeCycle(t *testing.T) {
	const d, period, phi, p, q, release = 0.3, 5, 0.4, 0.7, 0.5, 1.8
	early, whole := math.Exp(-d*phi*period), math.Exp(-d*period)
	after := release / (1 - (1-q)*whole)
	exposure := after * (1 - early + (1-q)*(early-whole)) / d
	cycle := cycleOfBuiltIn(t, "spray-and-release", setting{"R": release})
	shelfTolerance.checkAll(t, "cycle", cycle.After[1], []float64{0, after})
	shelfTolerance.check(t, "multiplier", float64(cycle.Multipliers[0][0]), (1-p)*math.Exp(period-exposure))
}

func TestShelfDosesAddUpAsBatemanCurves(t *testing.T) {
	const absorption, elimination, until = 1, 0.08, 45
	want := 0.0
	for age := float64(until); age > 0; age -= 8 {
		want += 100.0 / 5 * absorption / (absorption - elimination) * (math.Exp(-elimination*age) - math.Exp(-absorption*age))
	}
	shelfTolerance.check(t, "level", runBuiltIn(t, "drug-doses", nil, until).State[0], want)
}

func TestShelfNeuronWithFrozenRecoveryFiresAtTheQuadraticRate(t *testing.T) {
	// With a = 0, v' = 0.04((v + 62.5)² + w²), and w changes only at a spike.
	flight := func(from, u float64) float64 {
		w := math.Sqrt((150-u)/0.04 - 62.5*62.5)
		return (math.Atan(92.5/w) - math.Atan((from+62.5)/w)) / (0.04 * w)
	}
	times := timesOf(runBuiltIn(t, "izhikevich", setting{"a": 0}, 10).Events)
	shelfTolerance.checkAll(t, "spikes", times[:2], []float64{flight(-65, -13), flight(-65, -13) + flight(-50, -11)})
	shelfTolerance.checkAll(t, "rest", runBuiltIn(t, "izhikevich", setting{"I": 0}, 2000).State, []float64{-70, -14})
}

func TestShelfBallStopsAtTheSumOfItsFlights(t *testing.T) {
	ball := runBuiltIn(t, "bouncing-ball", nil, 10)
	equal(t, "status", ball.Status, "zeno")
	tolerance{Rel: 1e-6}.check(t, "end", ball.T, math.Sqrt(2/9.81)*(1+0.9)/(1-0.9))
}

func TestShelfLorenzHasItsKnownExponents(t *testing.T) {
	flow := solve[*study.Lyapunov](t, study.Request{Study: "lyapunov", Model: "lorenz", Keep: new(2000)}).Flow
	tolerance{Abs: 0.02}.check(t, "largest", flow[0], 0.9056)
	tolerance{Rel: 1e-4}.check(t, "sum", flow[0]+flow[1]+flow[2], -(10 + 1 + 8.0/3))
}

func TestShelfBudwormFoldsWhereTheClosedFormSays(t *testing.T) {
	// A double root at x needs K = 2x³/(x² − 1) and r = 2x³/(1 + x²)². With x = 2 the third root is 4/3.
	rests := solve[*study.Equilibria](t, study.Request{Study: "equilibria", Model: "spruce-budworm", Set: setting{"K": 16.0 / 3, "r": 0.64}}).Equilibria
	for _, want := range []float64{0, 4.0 / 3, 2} {
		if !slices.ContainsFunc(rests, func(e study.Equilibrium) bool { return math.Abs(e.State[0]-want) < 1e-5 }) {
			t.Errorf("no equilibrium at %v among %v", want, rests)
		}
	}
}

func TestShelfQuotaLeavesAStockOnlyBelowTheGreatestYield(t *testing.T) {
	shelfTolerance.check(t, "stock", runBuiltIn(t, "quota-harvest", nil, 100).State[0], 50+50*math.Sqrt(1-20.0/25))
	equal(t, "motion", verdictOnBuiltIn(t, "quota-harvest", setting{"H": 26}).Motion, "depletion")
}

func TestShelfCompetitionHasItsFourOutcomes(t *testing.T) {
	shelfTolerance.checkAll(t, "saddle", interiorEquilibrium(t, "competition", nil).State, []float64{0.5 / 1.1, 0.4 / 1.1})
	for _, c := range [][4]float64{{0.5, 0.5, 2.0 / 3, 2.0 / 3}, {0.5, 1.5, 1, 0}, {1.5, 0.5, 0, 1}} {
		shelfTolerance.checkAll(t, "rest", runBuiltIn(t, "competition", setting{"a": c[0], "b": c[1]}, 300).State, c[2:])
	}
}

func TestShelfAlleeCycleSlowsDownAtTheSaddlesRate(t *testing.T) {
	// The loop's release is the greatest that the pest survives, from a start on the saddle's unstable manifold.
	low, high := 0.5, 0.8
	firings := func(tau float64) []study.Event {
		return solve[*study.Run](t, study.Request{
			Study: "run", Model: "allee-control", Set: setting{"tau": tau}, Init: setting{"y": 0}, Until: new(90.0), Rtol: new(1e-11),
		}).Events
	}
	for range 30 {
		if middle := (low + high) / 2; len(firings(middle)) > 1 {
			low = middle
		} else {
			high = middle
		}
	}
	// Ten times closer to the loop, a flight lasts longer by ln 10 over the unstable eigenvalue r(1 − A/K).
	tolerance{Rel: 1e-2}.check(t, "delay", firings(low - 1e-6)[1].T-firings(low - 1e-5)[1].T, math.Ln10/0.4)
}

func TestShelfPredatorDiesOutEvenIfItsDensityUnderflowsOnTheWay(t *testing.T) {
	// It needs m < 0.6 K/(1 + K), which is 0.525 here.
	said := verdictOnBuiltIn(t, "rosenzweig-macarthur", setting{"K": 6.973684210526316, "m": 0.55}).Sentence
	if !strings.Contains(said, "dies out") {
		t.Error(said)
	}
}
