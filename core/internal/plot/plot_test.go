package plot

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

func TestSeriesDrawsFlowSolidAndJumpsDashed(t *testing.T) {
	until := 3.5
	var p Plotter
	picture, err := p.Draw(t.Context(), Spec{
		View: "series", Width: 600, Height: 400, Ratio: 1,
		Request: study.Request{Source: "x' = -x; x(0) = 1; every 1: x -> 2*x", Until: &until},
	})
	if err != nil {
		t.Fatal(err)
	}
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

func TestColumnsCrossAsBytes(t *testing.T) {
	want := []study.Column{
		{Value: 0.1, Status: "ok", Regime: "periodic", Order: 1, Extinct: []string{"y"}, Before: [][]float64{{1, 1e-300}}, After: [][]float64{{2, 0}}},
		{Value: -3, Status: "equilibrium", Message: "at rest", Section: -1, Rest: []float64{4, 5}},
	}
	got, err := DecodeResult("sweep", EncodeResult(&study.Sweep{Columns: want}))
	if err != nil || !reflect.DeepEqual(got, &study.Sweep{Columns: want}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDiagramJoinsAFlipButNotAnotherAttractor(t *testing.T) {
	for name, c := range map[string]struct {
		halfGap func(a float64) float64
		joined  bool
	}{
		"flip":              {func(a float64) float64 { return 0.01 * math.Sqrt(a-1.5) }, true},
		"another attractor": {func(float64) float64 { return 0.01 }, false},
	} {
		p := Plotter{Columns: []study.Column{{Value: 0, Order: 1, Before: [][]float64{{0}}}, {Value: 1, Order: 1, Before: [][]float64{{1}}}}}
		for _, a := range []float64{2, 3} {
			p.Columns = append(p.Columns, study.Column{Value: a, Order: 2, Before: [][]float64{{1 - c.halfGap(a)}, {1 + c.halfGap(a)}}})
		}
		picture, err := p.Draw(t.Context(), Spec{
			View: "diagram", Width: 600, Height: 400, Ratio: 1,
			Request: study.Request{Source: "x' = -x; x(0) = 1; a = 1; every 1: x -> x + a"},
		})
		if err != nil {
			t.Fatal(err)
		}
		middle := picture.Panels[0].At(1.5, 1).X
		joined := slices.ContainsFunc(picture.Scene.Shapes, func(s scene.Shape) bool {
			return s.Color == sheet.Light.Curve(0) && s.Points[0].X < middle && s.Points[len(s.Points)-1].X > middle
		})
		if joined != c.joined {
			t.Errorf("%s: joined is %v", name, joined)
		}
	}
}
