package chart_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	study "saltus/core/internal/studies/chart"
	"saltus/core/internal/studies/curves"
)

func request(model string, points int) lab.Request {
	return lab.Request{Study: study.Name, Model: model}.With(study.Sides()[0].Points.Is(points))
}

func TestChartNamesItsEquilibria(t *testing.T) {
	for model, want := range map[string][]string{
		"competition":    {"coexistence", "first species only", "second species only"},
		"spruce-budworm": {"low budworm", "high budworm", "x at rest"},
		// The stock moves with the quota, but never leaps.
		"quota-harvest": {"at rest", "equilibrium"},
	} {
		labels := plottest.Labels(plottest.DrawStudy(t, plottest.New(), plot.Spec{View: "chart", Request: request(model, 16)}))
		for _, name := range want {
			if !slices.Contains(labels, name) {
				t.Errorf("%s has no %q among %q", model, name, labels)
			}
		}
	}
}

func TestChartDoesNotDependOnItsParts(t *testing.T) {
	across, up := study.Sides()[0].Values, study.Sides()[1].Values
	rs, capacities := lab.Spaced(0.1, 0.8, 12), lab.Spaced(2, 20, 12)
	whole := lab.Request{Study: study.Name, Model: "spruce-budworm"}.With(across.Is(rs), up.Is(capacities))
	spec := plot.Spec{View: "chart", Request: whole}
	want := plottest.DrawStudy(t, plottest.New(), spec).Outcome
	p := plottest.New()
	for i, part := range [][]float64{rs[9:], rs[:4], rs[4:9]} {
		p.Keep(plottest.Solve(t, whole.With(across.Is(part))), i == 0)
	}
	if got := plottest.Draw(t, p, spec).Outcome; got != want || !strings.Contains(got, "high budworm") {
		t.Errorf("in parts: %s\nwhole: %s", got, want)
	}
}

func TestCurvesLieOverTheChartAndTheCuspCanBeChosen(t *testing.T) {
	p, r := plottest.New(), request("spruce-budworm", 8)
	p.Keep(plottest.Solve(t, r), true)
	p.Hold(plottest.Solve(t, lab.Request{Study: curves.Name, Model: r.Model}))
	picture := plottest.Draw(t, p, plot.Spec{View: "chart", Request: r, Studies: map[string]bool{curves.Name: true}})
	if labels := plottest.Labels(picture); !slices.Contains(labels, "fold") || !slices.Contains(labels, "cusp") {
		t.Errorf("the labels are %q", labels)
	}
	// The fold at x has r = 2x³/(1 + x²)² and K = 2x³/(x² − 1), and the cusp has x = √3.
	panel, cuspR, cuspK := picture.Panels[0], 3*math.Sqrt(3)/8, 3*math.Sqrt(3)
	if set := p.Read("chart", panel.At(cuspR, cuspK).Shift(3, 3)).Values; math.Abs(set["r"]-cuspR) > 1e-6 || math.Abs(set["K"]-cuspK) > 1e-6 {
		t.Errorf("a click on the cusp sets %v", set)
	}
	if text := p.Read("chart", panel.At(0.54, 6.75)).Text.String(); !strings.HasSuffix(text, "fold") {
		t.Errorf("on the fold the pointer reads %q", text)
	}
	data, points := picture.Data(), 0
	for row := range data.Rows {
		if cells := row.Cells(6, strings.TrimSpace); len(cells) != len(data.Header) {
			t.Fatalf("the row %q does not fit %q", cells, data.Header)
		} else if cells[3] == "cusp" {
			points++
		}
	}
	if points != 1 || !strings.Contains(picture.Outcome, "fold of equilibria") {
		t.Errorf("the data have %d cusps, and the outcome is %q", points, picture.Outcome)
	}
}
