package series_test

import (
	"math"
	"testing"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/internal/scene"
)

// The logistic map just below r = 4 visits nearly all of [0, 1], and never repeats.
const chaotic = "x' = 0; x(0) = 0.3; every 1: x -> 3.9999*x*(1 - x)"

func TestChaosFillsItsPanelWithFewerLinesThanJumps(t *testing.T) {
	const jumps = 60_000
	p, spec := plottest.New(), plot.Spec{View: "series", Width: 200, Height: 200, Ratio: 1, Request: plottest.Request("run", chaotic, course.Until.Is(jumps))}
	picture := plottest.Draw(t, p, spec)
	panel := picture.Panels[0]
	if count := len(picture.Scene.Shapes); float64(count) > panel.Width()*panel.Height() {
		t.Errorf("%d shapes in %v", count, panel.Box)
	}
	reach := map[int][2]float64{}
	for _, shape := range picture.Scene.Shapes {
		if shape.Dash > 0 {
			column := int(shape.Points[0].X)
			_, x := panel.Values(shape.Points[1])
			reach[column] = [2]float64{max(reach[column][0], 1-x), max(reach[column][1], x)}
		}
	}
	for column := int(panel.Left) + 1; column < int(panel.Right); column++ {
		if min(reach[column][0], reach[column][1]) < 0.98 {
			t.Errorf("the jumps in column %d only reach %v from either end", column, reach[column])
		}
	}

	spec.Zoom = map[string][2]float64{"t": {50_000.5, 50_020.5}}
	picture = plottest.Draw(t, p, spec)
	var shown []scene.Shape
	for _, shape := range picture.Scene.Shapes {
		if shape.Dash > 0 {
			shown = append(shown, shape)
		}
	}
	if len(shown) != 20 {
		t.Fatalf("a zoom shows %d of its 20 jumps", len(shown))
	}
	for _, jump := range shown {
		_, from := picture.Panels[0].Values(jump.Points[0])
		if _, to := picture.Panels[0].Values(jump.Points[1]); math.Abs(to-3.9999*from*(1-from)) > 1e-9 {
			t.Errorf("a jump leads from %v to %v", from, to)
		}
	}
}
