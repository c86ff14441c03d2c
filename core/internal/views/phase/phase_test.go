package phase_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/sheet"
	"saltus/core/internal/views/phase"
	"saltus/internal/scene"
)

func TestDeepZoomFollowsTheFlow(t *testing.T) {
	until, corner := 600.0, math.Sqrt(0.5)
	p := plottest.New()
	picture := plottest.DrawStudy(t, p, plot.Spec{
		View: "phase", Request: lab.Request{Study: "run", Source: "x' = -y; y' = x; x(0) = 1; y(0) = 0"}.With(course.Until.Is(until)),
		Zoom: map[string][2]float64{"x": {corner - 0.01, corner + 0.01}, "y": {corner - 0.01, corner + 0.01}},
	})
	panel, worst, segments := picture.Panels[0], 0.0, 0
	for _, shape := range picture.Scene.Shapes {
		for i := 1; i < len(shape.Points) && shape.Kind == scene.Line && shape.Color == sheet.Light.Curve(0); i++ {
			worst, segments = max(worst, math.Abs(math.Hypot(panel.Values(shape.Points[i-1].Towards(shape.Points[i], 0.5)))-1)), segments+1
		}
	}
	if pixel := 0.02 / panel.Height(); segments == 0 || worst > pixel {
		t.Errorf("%d segments stray up to %.2g pixels from the circle", segments, worst/pixel)
	}
}

func TestAllOverlaysAreDrawnTogether(t *testing.T) {
	r, p := lab.Request{Model: "wei2012"}.With(lab.Set.Is(map[string]float64{"h": 1.4}), course.WithPath.Is(true)), plottest.New()
	spec := plot.Spec{View: phase.Name, Request: r, Studies: map[string]bool{}, Options: option.Values{}.With(phase.Equilibria.Is(true))}
	for _, overlay := range phase.View().Overlays {
		r.Study, spec.Studies[overlay.Study] = overlay.Study, true
		p.Hold(plottest.Solve(t, p.Catalog.Own(r)))
	}
	labels := plottest.Labels(plottest.Draw(t, p, spec))
	for _, want := range []string{"stable focus", "G", "orbit 1"} {
		if !slices.Contains(labels, want) {
			t.Errorf("want %q among %q", want, labels)
		}
	}
}
