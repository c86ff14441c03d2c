package plot

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// A sawtooth: x climbs at speed v from 0 to h.
const sawtooth = "x' = v; y' = -y; when x rises to h: x -> 0; v = 1; h = 1; x(0) = 0; y(0) = 1"

func comparing(view string, others ...study.Request) Spec {
	until := 7.0
	spec := Spec{View: view, Width: 600, Height: 400, Ratio: 1, Request: study.Request{Source: sawtooth, Until: &until}}
	for _, other := range others {
		spec.Compared = append(spec.Compared, Compared{Request: other})
	}
	return spec
}

func labelsOf(picture *Picture) (texts []string) {
	for _, shape := range picture.Scene.Shapes {
		if shape.Kind == scene.Label {
			texts = append(texts, strings.ReplaceAll(shape.Text.String(), "\u00a0", " "))
		}
	}
	return texts
}

func TestComparedSettingHasItsOwnCurveThresholdAndKey(t *testing.T) {
	var p Plotter
	picture, err := p.Draw(t.Context(), comparing("series", study.Request{Source: sawtooth, Set: map[string]float64{"h": 3}}))
	if err != nil {
		t.Fatal(err)
	}
	panel, teeth, levels := picture.Panels[0], 0, 0
	for _, shape := range picture.Scene.Shapes {
		if shape.Kind != scene.Line || shape.Color != sheet.Light.Curve(1) || shape.Dash > 0 || !panel.Holds(shape.Points[0]) {
			continue
		}
		t0, x0 := panel.Values(shape.Points[0])
		t1, x1 := panel.Values(shape.Points[len(shape.Points)-1])
		switch {
		case math.Abs(x0-3) < 0.03 && x0 == x1:
			levels++
		case math.Abs(t0-3*float64(teeth)) < 1e-3 && math.Abs(x1-(t1-t0)) < 1e-3:
			teeth++
		default:
			t.Errorf("a line from (%g, %g) to (%g, %g)", t0, x0, t1, x1)
		}
	}
	if teeth != 3 || levels != 1 {
		t.Errorf("%d teeth and %d thresholds, want 3 and 1", teeth, levels)
	}
	if texts := labelsOf(picture); !slices.Contains(texts, "h = 1") || !slices.Contains(texts, "h = 3") {
		t.Errorf("no legend among %q", texts)
	}
	if got := p.Read("series", panel.At(2.5, 2.5)).Text.String(); !strings.HasSuffix(got, "h\u00a0=\u00a03") {
		t.Errorf("the pointer reads %q on the compared curve", got)
	}
}

func TestModelWithOtherNamesIsDrawnWhereItCanBe(t *testing.T) {
	for _, view := range []string{"phase", "series"} {
		var p Plotter
		picture, err := p.Draw(t.Context(), comparing(view, study.Request{Source: "x' = -x; z' = 1; x(0) = 1; z(0) = 0; every 1: x -> 2*x"}))
		if err != nil {
			t.Fatal(err)
		}
		if len(picture.Notes) != 1 || !strings.Contains(picture.Notes[0].String(), "has no y") {
			t.Errorf("%s: the notes are %v", view, picture.Notes)
		}
		if _, err := picture.Scene.SVG(picture.Title); err != nil {
			t.Error(err)
		}
		if got, want := len(p.Moment(0.5).Marks[view]), map[string]int{"phase": 1, "series": 3}[view]; got != want {
			t.Errorf("%s: %d moving points, want %d", view, got, want)
		}
	}
}

func TestPeakLiesBetweenSamples(t *testing.T) {
	until := 3.0
	run, err := solve[*study.Run](t.Context(), study.Request{Study: "run", Source: "x' = 1 - t - x; x(0) = 0", Until: &until, Path: true})
	if err != nil {
		t.Fatal(err)
	}
	// x = 2 − t − 2 exp(−t) peaks at t = ln 2. The table shows four digits.
	if got, want := peak(run, "x"), 1-math.Ln2; math.Abs(got-want) > 1e-5 {
		t.Errorf("the peak is %v, want %v", got, want)
	}
}
