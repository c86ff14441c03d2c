package study_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/study"
)

func verdictOn(t *testing.T, source string) *study.Verdict {
	t.Helper()
	return solve[*study.Verdict](t, study.Request{Study: "verdict", Source: source})
}

func TestSmallBesideAPastPeakIsNotSettled(t *testing.T) {
	// Over any long stretch of the Ricker map, the mean of x is 1.
	for _, r := range []string{"5", "6", "8"} {
		got := verdictOn(t, "x' = 0; x(0) = 0.3; every 1: x -> x*exp("+r+"*(1 - x))")
		if got.Order == 1 || len(got.Dying) > 0 {
			t.Errorf("r = %s: %s", r, got.Sentence)
		}
	}
	for _, jump := range []string{"k*x*(1 - x)", "1 - k*x^2"} {
		equal(t, jump, column(t, study.Request{Source: "x' = 0; x(0) = 0.3; k = 1; every 1: x -> " + jump}, "k", 4.5).Status, "blowup")
	}
	const restocked = "x' = r - x; r = 1e-3; x(0) = 1e9; every 1: x -> x/2"
	equal(t, "dying", len(verdictOn(t, restocked).Dying), 0)
	want := 1e-3 * (1 - 1/math.E) / (1 - 0.5/math.E)
	tolerance{Rel: 1e-6}.check(t, "cycle", column(t, study.Request{Source: restocked}, "r", 1e-3).Before[0][0], want)
}

func TestSlowDriftIsNotQuasiPeriodic(t *testing.T) {
	for _, q := range []float64{7.1175, 7.118, 7.12} {
		equal(t, "order past Baek's flip", column(t, study.Request{Model: "baek2012"}, "q", q).Order, 2)
	}
	equal(t, "regime", verdictOn(t, "x' = 0; x(0) = 0.3; every 1: x -> 1 - 1.0001*x").Regime, "unsettled")
}

func TestARunawayIsNoNeutralOrbit(t *testing.T) {
	// Each return adds its flight time to y.
	const source = "x' = 1 + y; y' = -y; x(0) = 0; y(0) = 1; when x rises to 1: x -> 0, y -> y + 1"
	equal(t, "status", orbitsOf(t, source, 1, nil).Status, "notfound")
	equal(t, "regime", verdictOn(t, source).Regime, "unsettled")
}

func TestASlowCrossingIsStillAnOrbit(t *testing.T) {
	got := orbitsOf(t, "x' = 1 - x; x(0) = 0; when x rises to 0.9999999: x -> 0", 1, nil)
	tolerance{Rel: 1e-4}.check(t, "period", got.Orbits[0].Period, 7*math.Ln10)
}

func TestAJumpDoesNotUnderflow(t *testing.T) {
	got := run(t, "x' = 800*x*heav(t - 3); x(0) = 2; at 1, 2: x -> x*exp(-800)", 5)
	tolerance{Rel: 1e-7}.check(t, "x", got.State[0], 2)
}

func TestCoincidentImpulsesKeepTheirOwnDelays(t *testing.T) {
	for _, source := range []string{
		"x' = 1; y' = -y; x(0) = 0; y(0) = 1; when x rises to 1: x -> 0; every 1: y -> y + 1",
		"x' = 1; y' = -y; z' = 2; x(0) = 0; y(0) = 1; z(0) = 0; when z rises to 2: z -> 0; when x rises to 1: x -> 0, y -> y + 1",
	} {
		got := solve[*study.Lyapunov](t, study.Request{Study: "lyapunov", Source: source})
		tolerance{Abs: 1e-7}.checkAll(t, source, got.PerTime, []float64{0, -1})
	}
}

func TestAnUnderflowIsNoEquilibrium(t *testing.T) {
	for source, want := range map[string]int{"x' = 2*x*exp(-x); x(0) = 1": 1, "x' = exp(-x); x(0) = 1": 0} {
		equal(t, source, len(solve[*study.Equilibria](t, study.Request{Study: "equilibria", Source: source}).Equilibria), want)
	}
}

func TestACreepEndsOnTheExactEquilibrium(t *testing.T) {
	got := solve[*study.Verdict](t, study.Request{Study: "verdict", Model: "baek2012", Set: map[string]float64{"h": 0.6}})
	tolerance{Abs: 1e-12}.checkAll(t, "rest", got.Rest, []float64{0.5, 0})
}

func TestBasinsCountEachAttractorOnce(t *testing.T) {
	twins := solve[*study.Basins](t, study.Request{
		Study: "basins", Source: "x' = 1e4*(x - 100)*(x - 100.01)*(100.02 - x); y' = -y; x(0) = 100; y(0) = 0.2; every 1: y -> y + 1",
		Values: []float64{99.995, 100.005, 100.015, 100.025}, Values2: []float64{1},
	})
	equal(t, "close together", [4]int(twins.Cells), [4]int{0, 0, 1, 1})
	lost := solve[*study.Basins](t, study.Request{
		Study: "basins", Model: "baek2012", Set: map[string]float64{"q": 0}, Values: []float64{0.05}, Values2: []float64{0, 0.1},
	})
	equal(t, "absent or dying", slices.Max(lost.Cells), 0)
}

func TestARareSpeciesOnItsWayBackIsNotExtrapolated(t *testing.T) {
	// The first prey is lost only above u = 0.107893, and never exceeds r1/b1 = 20.
	for _, u := range []float64{0.106, 0.1064453125, 0.107, 0.1075} {
		got := column(t, study.Request{Model: "zhao2014", Set: values{"p": 1.45}}, "u", u)
		equal(t, "species lost", len(got.Extinct), 0)
		equal(t, "bounded", got.Before[len(got.Before)-1][0] < 20, true)
	}
}
