package series_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

func TestSeriesDrawsFlowSolidAndJumpsDashed(t *testing.T) {
	until := 3.5
	p := plottest.New()
	picture := plottest.Draw(t, p, plot.Spec{
		View: "series", Width: 600, Height: 400, Ratio: 1,
		Request: lab.Request{Source: "x' = -x; x(0) = 1; every 1: x -> 2*x"}.With(course.Until.Is(until)),
	})
	panel, flows, jumps := picture.Panels[0], 0, 0
	exact := func(time float64, doublings int) scene.Point {
		return panel.At(time, math.Ldexp(math.Exp(-time), doublings))
	}
	for _, shape := range picture.Scene.Shapes {
		switch {
		case shape.Kind != scene.Line || shape.Color != sheet.Light.Curve(0):
		case shape.Dash > 0:
			jumps++
			if want := exact(float64(jumps), jumps); shape.Points[1].Sub(want).Length() > 0.01 {
				t.Errorf("jump %d lands at %v, want %v", jumps, shape.Points[1], want)
			}
		default:
			for _, at := range shape.Points {
				if time, _ := panel.Values(at); at.Sub(exact(time, flows)).Length() > 0.01 {
					t.Errorf("%v is off the solution", at)
				}
			}
			flows++
		}
	}
	if flows != 4 || jumps != 3 {
		t.Errorf("%d flows and %d jumps, want 4 and 3", flows, jumps)
	}
	if got, want := p.Moment(0.5).Marks["series"][0].Point, exact(1.75, 1); got.Sub(want).Length() > 1 {
		t.Errorf("half way the mark is at %v, want %v", got, want)
	}
}

// A sawtooth: x climbs at speed v from 0 to h.
const sawtooth = "x' = v; y' = -y; when x rises to h: x -> 0; v = 1; h = 1; x(0) = 0; y(0) = 1"

func TestComparedSettingHasItsOwnCurveThresholdAndKey(t *testing.T) {
	p := plottest.New()
	picture := plottest.Draw(t, p, plot.Spec{
		View: "series", Request: lab.Request{Source: sawtooth}.With(course.Until.Is(7)),
		Compared: []plot.Compared{{Request: lab.Request{Source: sawtooth}.With(lab.Set.Is(map[string]float64{"h": 3}))}},
	})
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
	if texts := plottest.Labels(picture); !slices.Contains(texts, "h = 1") || !slices.Contains(texts, "h = 3") {
		t.Errorf("no legend among %q", texts)
	}
	if got := p.Read("series", panel.At(2.5, 2.5)).Text.String(); !strings.HasSuffix(got, "h\u00a0=\u00a03") {
		t.Errorf("the pointer reads %q on the compared curve", got)
	}
}
