package study_test

import (
	"encoding/json"
	"math"
	"testing"

	"saltus/core/study"
)

// oneBranch returns the result for a model that must have a single branch, none of it lost.
func oneBranch(t *testing.T, source, param string, from, to float64) *study.Branches {
	t.Helper()
	got := solve[*study.Branches](t, study.Request{Study: "branch", Source: source, Param: param, From: &from, To: &to, Points: new(4)})
	if len(got.Branches) != 1 || len(got.Warnings) > 0 {
		t.Fatalf("%s: %s %v", source, got.Message, got.Warnings)
	}
	return got
}

// The cycles are r² = 1 ± √(1 + m). At the fold, the curve of the maxima of x is parallel to x's axis.
func TestFoldOfCyclesWithoutSection(t *testing.T) {
	for _, source := range []string{
		"m = 0; r = x^2 + y^2; x' = x*(m + 2*r - r^2) - y; y' = y*(m + 2*r - r^2) + x; x(0) = 2; y(0) = 0",
		"m = 0; x = u/1e6 - 3; y = 1e5*w; r = x^2 + y^2; w' = 1e-2*(y*(m + 2*r - r^2) + x); u' = 1e9*(x*(m + 2*r - r^2) - y); u(0) = 5e6; w(0) = 0",
	} {
		got := oneBranch(t, source, "m", -1.3, -0.2)
		equal(t, "points", len(got.Points), 1)
		equal(t, "type", got.Points[0].Type, "fold")
		tolerance{Abs: 1e-9}.check(t, "fold", got.Points[0].Value, -1)
	}
}

func TestBranchThroughACanard(t *testing.T) {
	const e = 0.02
	// The asymptotic series of the canard point, up to terms of the size e⁴.
	canard := 1 - e/8 - 3*e*e/32 - 173*e*e*e/1024
	got := oneBranch(t, "a = 1; x' = (y - x^3/3 + x)/0.02; y' = a - x; x(0) = 2; y(0) = 0", "a", 0.9, 1.05)
	equal(t, "points", len(got.Points), 1)
	tolerance{Abs: 1e-6}.check(t, got.Points[0].Type, got.Points[0].Value, 1)
	nodes := got.Branches[0].Nodes
	for i, node := range nodes[1:] {
		peak := node.Before[0][0]
		if peak > 1.5 && peak < 2 {
			tolerance{Abs: 2e-7}.check(t, "a on the canard", node.Value, canard)
			equal(t, "stable", node.Stable, true)
		}
		if math.Abs(peak-nodes[i].Before[0][0]) > 0.1 || math.Abs(node.Period-nodes[i].Period) > 0.2 {
			t.Errorf("the branch leaps at node %d", i)
		}
	}
}

// FitzHugh's equations are the same for 1.75 - I, with v and w - 0.875 negated. Each fold lies within a canard.
func TestFoldsWithinCanards(t *testing.T) {
	got := oneBranch(t, "I = 0; v' = v - v^3/3 - w + I; w' = 0.08*(v + 0.7 - 0.8*w); v(0) = 2; w(0) = 0", "I", 0.2, 1.6)
	var types string
	for _, point := range got.Points {
		types += point.Type + " "
	}
	if types != "fold hopf hopf fold " {
		t.Fatal(types)
	}
	tolerance{Abs: 1e-10}.check(t, "sum of the folds", got.Points[0].Value+got.Points[3].Value, 1.75)
	v := -math.Sqrt(1 - 0.08*0.8)
	tolerance{Abs: 1e-6}.check(t, "hopf", got.Points[1].Value, (v+0.7)/0.8-v+v*v*v/3)
}

func TestBranchesAreTheSameOnAnyWorkers(t *testing.T) {
	for _, model := range []string{"baek2012", "rosenzweig-macarthur"} {
		text := func(workers int) string {
			heard := 0
			data, _ := json.Marshal(solve[*study.Branches](t, study.Request{
				Study: "branch", Model: model, MaxOrder: new(4), Points: new(40), Workers: workers,
				Progress: func(done, total int) {
					equal(t, "progress goes on", done >= heard && done <= total, true)
					heard = done
				},
			}))
			return string(data)
		}
		equal(t, model, text(1) == text(3), true)
	}
}

// The branch turns sharply just before it grazes, and a change in the last digits must not lose it there.
func TestGrazingIsReachedAtAnyTolerance(t *testing.T) {
	for rtol := 5e-12; rtol < 2e-11; rtol *= 1.1 {
		got := solve[*study.Branches](t, study.Request{
			Study: "branch", Model: "nie2009", Param: "alpha", From: new(0.1), To: new(0.5), Set: map[string]float64{"h1": 0.75, "h2": 1.1},
			MaxOrder: new(1), Points: new(4), Options: map[string]any{"rtol": rtol},
		})
		equal(t, "type", got.Points[0].Type, "grazing")
		// The case nie-alphastar of papers.json.
		tolerance{Abs: 1e-8}.check(t, "grazing", got.Points[0].Value, 0.381043669007)
	}
}

// Cycles from a Hopf point are seen through the maxima of a variable, and not through the model's own section.
func TestCanardBesideAnotherSection(t *testing.T) {
	const e = 0.02
	got := solve[*study.Branches](t, study.Request{
		Study: "branch", Source: "a = 1; x' = (y - x^3/3 + x)/0.02; y' = a - x; x(0) = 2; y(0) = 0; when x rises to 1.9",
		Param: "a", From: new(0.9), To: new(1.05), Points: new(4),
	})
	onCanard := 0
	for _, node := range got.Branches[0].Nodes {
		if peak := node.Greatest[0]; peak > 1.5 && peak < 1.85 {
			onCanard++
			tolerance{Abs: 2e-7}.check(t, "a on the canard", node.Value, 1-e/8-3*e*e/32-173*e*e*e/1024)
		}
	}
	equal(t, "nodes on the canard", onCanard > 0, true)
}
