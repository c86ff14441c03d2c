package diagram_test

import (
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/sweep"
	"saltus/internal/scene"
)

// drawn draws a model's diagram with its branches, or with those that are given.
func drawn(t *testing.T, r lab.Request, found lab.Result) (*plot.Plotter, *plot.Picture) {
	t.Helper()
	r = r.With(sweep.Side().Points.Is(21))
	if r.Study = branch.Name; found == nil {
		found = plottest.Solve(t, r.With(branch.MaxOrder.Is(1)))
	}
	p := plottest.New()
	p.Hold(found)
	r.Study = sweep.Name
	p.Keep(plottest.Solve(t, r), true)
	return p, plottest.Draw(t, p, plot.Spec{View: "diagram", Request: r, Studies: map[string]bool{branch.Name: true}})
}

// lineAt says how the diagram is drawn at a pair of values: "solid", "dashed" or "".
func lineAt(picture *plot.Picture, value, height float64) (found string) {
	at := picture.Panels[0].At(value, height)
	for _, s := range picture.Scene.Shapes {
		for i := 1; i < len(s.Points) && s.Kind == scene.Line && s.Size > 1; i++ {
			share := (at.X - s.Points[i-1].X) / (s.Points[i].X - s.Points[i-1].X)
			if share >= 0 && share <= 1 && s.Points[i-1].Towards(s.Points[i], share).Sub(at).Length() < 1.5 {
				found = map[bool]string{true: "dashed", false: "solid"}[s.Dash > 0]
			}
		}
	}
	return found
}

func TestQuotaHasASolidAndADashedBranchThatMeetInAFold(t *testing.T) {
	p, picture := drawn(t, lab.Request{Model: "quota-harvest"}, nil)
	// x = 50 ± 10 √(25 − H).
	if upper, lower := lineAt(picture, 16, 80), lineAt(picture, 16, 20); upper != "solid" || lower != "dashed" {
		t.Errorf("the upper branch is %q, and the lower %q", upper, lower)
	}
	if set := p.Read("diagram", picture.Panels[0].At(25, 50).Shift(4, 0)).Values; set["H"] != 25 {
		t.Errorf("a click on the fold sets %v", set)
	}
	if row := picture.Tables[0].Rows[0]; row.Set["H"] != 25 || !strings.Contains(picture.Outcome, row.Says.String()) || len(row.Says) == 0 {
		t.Errorf("the row is %v, and the outcome %q", row, picture.Outcome)
	}
	data := picture.Data()
	if said := picture.Description + data.Note; strings.Contains(said, "impulse") || strings.Contains(said, "before") {
		t.Errorf("nothing jumps, but: %s", said)
	}
	for row := range data.Rows {
		if cells := row.Cells(6, strings.TrimSpace); len(cells) != len(data.Header) {
			t.Fatalf("the row %q does not fit %q", cells, data.Header)
		}
	}
}

func TestACycleIsDrawnByItsExtremesFromOneHopfPoint(t *testing.T) {
	// The cycle is a circle of radius √a, and y is 0 at the maxima of x.
	_, picture := drawn(t, lab.Request{Source: `x' = a*x - y - x*(x^2 + y^2); y' = x + a*y - y*(x^2 + y^2)
		a = 0.5 in [-1, 1]; x(0) = 0.5; y(0) = 0; default plot y`}, nil)
	for height, want := range map[float64]string{0.8: "solid", -0.8: "solid", 0: "dashed"} {
		if got := lineAt(picture, 0.64, height); got != want {
			t.Errorf("at y = %v the line is %q, want %q", height, got, want)
		}
	}
	if rows := picture.Tables[0].Rows; len(rows) != 1 || rows[0].Cells[1].String() != "supercritical Hopf" || rows[0].Set["a"] != 0 {
		t.Errorf("the points are %v", rows)
	}
}

func TestAFoldThatTheColumnsMissOffersAStart(t *testing.T) {
	_, picture := drawn(t, lab.Request{Model: "spruce-budworm"}, nil)
	// A small start stays on the low branch. The high one is stable beyond the largest root of x³ − 5x² + 5.
	rows := picture.Tables[0].Rows
	if x := rows[0].Start["x"]; len(rows) != 2 || x < 4 || x*x*x-5*x*x+5 < 1 {
		t.Errorf("the points are %v", rows)
	}
}

func TestTheFlowsEquilibriaLeaveAnImpulsiveDiagramAlone(t *testing.T) {
	_, picture := drawn(t, lab.Request{Source: "x' = 100 - x; x(0) = 0; a = 0.5 in [0.1, 0.9]; when x rises to 1: x -> a"}, nil)
	if top := picture.Panels[0].Y.Max; top > 2 || slices.Contains(plottest.Labels(picture), "stable equilibrium") {
		t.Errorf("the axis reaches %v, and the labels are %q", top, plottest.Labels(picture))
	}
}

func TestAPoleDoesNotFlattenTheBranchAndALostEndSaysWhy(t *testing.T) {
	const why = "A branch of equilibria stops at a = 2: its equations are undefined."
	pole := branch.EquilibriumBranch{Kind: "real", Ends: [2]string{"unbounded", "lost"}}
	for a := 2.0; a > 1e-6; a /= 1.1 {
		pole.Nodes = slices.Insert(pole.Nodes, 0, branch.EquilibriumNode{Value: a, State: []float64{1 / a}})
	}
	found := &branch.Result{Header: lab.Header{Study: branch.Name, Warnings: []string{"lost: " + why}}, Param: "a"}
	found.Equilibria.Branches = []branch.EquilibriumBranch{pole}
	p, picture := drawn(t, lab.Request{Source: "x' = x*(a*x - 1); x(0) = 0.1; a = 1 in [0, 3]"}, found)
	if top := picture.Panels[0].Y.Max; top < 2 || top > 10 {
		t.Errorf("the axis reaches %v", top)
	}
	if got := p.Read("diagram", picture.Panels[0].At(2, 0.5)).Text.String(); strings.ReplaceAll(got, "\u00a0", " ") != why {
		t.Errorf("at the lost end the pointer reads %q", got)
	}
}
