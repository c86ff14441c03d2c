package series_test

import (
	"slices"
	"testing"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/internal/scene"
)

func drawn(t *testing.T, view, source string) *plot.Picture {
	t.Helper()
	return plottest.Draw(t, plottest.New(), plot.Spec{View: view, Request: plottest.Request("run", source, course.Until.Is(10))})
}

func TestAMapHasAPointForEachGenerationAndNoSteps(t *testing.T) {
	picture := drawn(t, "series", "x(n+1) = x + 1\nx(0) = 0")
	panel, dots := picture.Panels[0], 0
	for _, shape := range picture.Scene.Shapes {
		for _, p := range shape.Points {
			if n, x := panel.Values(p); shape.Kind == scene.Dots && (n-x)*(n-x) < 1e-12 {
				dots++
			}
		}
		if shape.Dash > 0 {
			t.Errorf("a generation is drawn as a jump: %v", shape.Points)
		}
	}
	if dots != 11 || !slices.Contains(plottest.Labels(picture), "generation, n") {
		t.Errorf("got %d dots, and the labels %q", dots, plottest.Labels(picture))
	}
}

func TestLagsAndStopsAreMarked(t *testing.T) {
	for source, want := range map[string]string{
		"x' = 1\nx(0) = 0\nwhen x rises to 2 after 1: x -> 0": "shaded: lag",
		"x' = -1\nx(0) = 5\nwhen x falls to 0: stop":          "stop",
	} {
		if labels := plottest.Labels(drawn(t, "series", source)); !slices.Contains(labels, want) {
			t.Errorf("got the labels %q, want %q", labels, want)
		}
	}
}

func TestOnlyARateWithoutADelayHasANullcline(t *testing.T) {
	labels := plottest.Labels(drawn(t, "phase", "x' = y - x\ny' = -2*x(t - 1)\nx(0) = 1; y(0) = 0"))
	if !slices.Contains(labels, "x′ = 0") || slices.Contains(labels, "y′ = 0") {
		t.Errorf("got the labels %q", labels)
	}
}
