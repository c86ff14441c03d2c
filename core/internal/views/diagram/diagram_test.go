package diagram_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/sweep"
	"saltus/internal/scene"
)

func TestDiagramJoinsAFlipButNotAnotherAttractor(t *testing.T) {
	for name, c := range map[string]struct {
		halfGap func(a float64) float64
		joined  bool
	}{
		"flip":              {func(a float64) float64 { return 0.01 * math.Sqrt(a-1.5) }, true},
		"another attractor": {func(float64) float64 { return 0.01 }, false},
	} {
		columns := []sweep.Column{{Value: 0, Order: 1, Before: [][]float64{{0}}}, {Value: 1, Order: 1, Before: [][]float64{{1}}}}
		for _, a := range []float64{2, 3} {
			columns = append(columns, sweep.Column{Value: a, Order: 2, Before: [][]float64{{1 - c.halfGap(a)}, {1 + c.halfGap(a)}}})
		}
		p := plottest.New()
		p.Keep(&sweep.Result{Header: lab.Header{Study: sweep.Name}, Columns: columns}, true)
		picture := plottest.Draw(t, p, plot.Spec{
			View: "diagram", Width: 600, Height: 400, Ratio: 1,
			Request: lab.Request{Source: "x' = -x; x(0) = 1; a = 1; every 1: x -> x + a"},
		})
		middle := picture.Panels[0].At(1.5, 1).X
		joined := slices.ContainsFunc(picture.Scene.Shapes, func(s scene.Shape) bool {
			return s.Color == sheet.Light.Curve(0) && s.Points[0].X < middle && s.Points[len(s.Points)-1].X > middle
		})
		if joined != c.joined {
			t.Errorf("%s: joined is %v", name, joined)
		}
	}
}
