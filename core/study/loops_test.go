package study_test

import (
	"math"
	"strings"
	"testing"

	"saltus/core/study"
)

func firstOrderBranches(t *testing.T, source, param string, from, to float64) *study.Branches {
	t.Helper()
	return solve[*study.Branches](t, study.Request{Study: "branch", Source: source, Param: param, From: &from, To: &to, Points: new(4), MaxOrder: new(1)})
}

// The unstable cycles are born at r = 470/19.
func TestLorenzBranchesEndInLoops(t *testing.T) {
	got := firstOrderBranches(t, "r = 20; x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z; x(0) = 7; y(0) = 7; z(0) = 19", "r", 10, 25)
	loops := 0
	for _, p := range got.Points {
		if p.Type != "homoclinic" {
			tolerance{Abs: 1e-9}.check(t, p.Type, p.Value, 470./19)
			continue
		}
		loops++
		tolerance{Abs: 1e-7}.check(t, p.Type, p.Value, 13.9265574)
		for v, values := range p.Path.Values {
			tolerance{Abs: 1e-9}.check(t, "saddle", p.Saddle[v], 0)
			tolerance{Abs: 0.1}.check(t, "the loop's ends", math.Abs(values[0])+math.Abs(values[len(values)-1]), 0)
		}
	}
	equal(t, "a loop on each side", loops >= 2, true)
}

// The fixed points are the circle x² + a² = 1, though the flow alone would keep x positive.
func TestBranchPassesWhereAJumpChangesTheSign(t *testing.T) {
	got := oneBranch(t, "a = 0; x' = -x; x(0) = 1; every 1: x -> exp(1)*(x - (x^2 + a^2 - 1)/4)", "a", -2, 2)
	equal(t, "ends", got.Branches[0].Ends, [2]string{"loop", "loop"})
	equal(t, "points", len(got.Points), 2)
	for i, p := range got.Points {
		equal(t, "type", p.Type, "fold")
		tolerance{Abs: 1e-9}.check(t, "fold", p.Value, float64(2*i-1))
	}
}

// Hénon's fixed points fold at a = -0.7²/4 and flip at 3 × 0.7²/4. One runs off as a goes to 0.
func TestNoGrazingWithoutAThreshold(t *testing.T) {
	got := firstOrderBranches(t, "a = 1; x' = -x; y' = -y; x(0) = 0.1; y(0) = 0.1; every 1: x -> exp(1)*(1 - a*x^2 + y), y -> exp(1)*0.3*x", "a", -0.3, 0.6)
	want := map[string]float64{"fold": -0.1225, "flip": 0.3675}
	equal(t, "points", len(got.Points), len(want))
	for _, p := range got.Points {
		tolerance{Abs: 1e-9}.check(t, p.Type, p.Value, want[p.Type])
	}
	equal(t, "says why it is lost", strings.Contains(strings.Join(got.Warnings, " "), "keeps growing in size"), true)
}

// The period is log(I/(I - 1)), which grows without bound where no saddle is.
func TestLongPeriodWithoutALoop(t *testing.T) {
	got := firstOrderBranches(t, "v' = I - v; when v rises to 1: v -> 0; I = 2; v(0) = 0", "I", 0.5, 2)
	equal(t, "points", len(got.Points), 0)
	equal(t, "says why it is lost", strings.Contains(strings.Join(got.Warnings, " "), "which is stable"), true)
}

func TestCentreHasNoBranch(t *testing.T) {
	got := oneBranch(t, "x' = y; y' = a*(1 - x^2)*y - x; a = 0.5; x(0) = 1; y(0) = 0", "a", -1, 1)
	equal(t, "ends", got.Branches[0].Ends, [2]string{"range", "range"})
}

// Sparrow (1982) has the cycles that are stable at large r end in a loop near r = 54.6. On the way they pass within
// 1e-6 of the origin's stable manifold, and longer loops lie all around.
func TestLorenzCyclesReachTheirOwnLoop(t *testing.T) {
	got := solve[*study.Branches](t, study.Request{Study: "branch", Model: "lorenz", MaxOrder: new(2), Points: new(20)})
	equal(t, "warnings", len(got.Warnings), 0)
	loops := 0
	for _, p := range got.Points {
		if p.Type == "homoclinic" {
			loops++
			tolerance{Abs: 0.1}.check(t, p.Type, p.Value, 54.6)
		}
	}
	equal(t, "has loops", loops > 0, true)
}
