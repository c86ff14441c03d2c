package returnmap_test

import (
	"math"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/returnmap"
	"saltus/internal/scene"
)

func TestSuccessorFunctionKeepsItsGap(t *testing.T) {
	// Starts between Wei and Chen's D and C spiral into the focus.
	const d, c = 0.53273248608, 0.837115786392
	p := plottest.New()
	picture := plottest.DrawStudy(t, p, plot.Spec{View: "map", Request: lab.Request{Study: "map", Model: "wei2012"}.With(lab.Set.Is(map[string]float64{"h": 1.4}))})
	panel, sides := picture.Panels[1], map[bool]bool{}
	for _, shape := range picture.Scene.Shapes {
		if shape.Kind != scene.Line || shape.Color != sheet.Light.Ink || !panel.Holds(shape.Points[0]) {
			continue
		}
		from, _ := panel.Values(shape.Points[0])
		to, _ := panel.Values(shape.Points[len(shape.Points)-1])
		if sides[from < d] = true; from < c-1e-3 && to > d+1e-3 {
			t.Errorf("a line runs from %v to %v", from, to)
		}
	}
	if len(sides) != 2 {
		t.Error("the graph is missing on one side of the gap")
	}
}

func TestClickOnAPulsedMapStartsWhereItLeads(t *testing.T) {
	p := plottest.New()
	picture := plottest.DrawStudy(t, p, plot.Spec{View: "map", Request: lab.Request{Study: "map", Source: "x' = -x; x(0) = 1; every 2: x -> x + 3"}})
	start := p.StartAt("map", picture.Panels[0].At(0.3, 0.3))
	if want := 0.3 * math.Exp(2); !(math.Abs(start["x"]-want) < 1e-4) {
		t.Errorf("start %v, want x = %v", start, want)
	}
}

func TestMapSaysWhetherItsFixedPointsAreAll(t *testing.T) {
	for complete, want := range map[bool]string{true: "no room for others", false: "may have missed"} {
		p := plottest.New()
		p.Hold(&study.Result{Header: lab.Header{Study: "map"}, Variable: "x", Order: 1, Fixed: []study.FixedPoint{{Order: 1}}, Complete: complete})
		picture := plottest.Draw(t, p, plot.Spec{
			View: "map", Width: 600, Height: 400, Ratio: 1, Studies: map[string]bool{"map": true},
			Request: lab.Request{Source: "x' = -x; x(0) = 1; every 1: x -> x + 1"},
		})
		if note := picture.Tables[0].Note.String(); !strings.Contains(note, want) {
			t.Errorf("complete is %v, and the note is %q", complete, note)
		}
	}
}
