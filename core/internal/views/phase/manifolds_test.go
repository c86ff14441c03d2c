package phase_test

import (
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/views/phase"
)

func drawManifolds(t *testing.T, p *plot.Plotter, source string) *plot.Picture {
	t.Helper()
	return plottest.DrawStudy(t, p, plot.Spec{View: phase.Name, Request: plottest.Request(equilibria.ManifoldsName, source)})
}

func TestTheSeparatrixIsNamedReadAndExported(t *testing.T) {
	p := plottest.New()
	picture := drawManifolds(t, p, "x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x); x(0) = 0.2; y(0) = 0.1")
	if labels := plottest.Labels(picture); !slices.Contains(labels, "separatrix") || !slices.Contains(labels, "unstable manifold") {
		t.Errorf("got %q", labels)
	}
	if reading := p.Read(phase.Name, picture.Panels[0].At(0.8, 0.8)).Text.String(); !strings.Contains(reading, "· stable manifold of (0.3333") {
		t.Errorf("the diagonal reads %q", reading)
	}
	curves := map[any]bool{}
	for row := range picture.Data().Rows {
		curves[row[0]] = true
	}
	if len(curves) != 5 {
		t.Errorf("the data has %v", curves)
	}
}

func TestALoopShowsWholeAtARoundedHomoclinicValue(t *testing.T) {
	for source, corner := range map[string][2]float64{
		"x' = y; y' = -0.864545247*y + x - x^2 + x*y; x(0) = 1.1; y(0) = 0": {1.5, -0.75},
		// This start is outside the loop, and runs off.
		"x' = y; y' = -0.864545247*y + x - x^2 + x*y; x(0) = 1.7; y(0) = 0":                  {1.5, -0.75},
		"x' = x; y' = -2*y; x(0) = 0.5; y(0) = 1; when x rises to 1: x -> x - 1, y -> y + 1": {1, 1},
	} {
		picture := drawManifolds(t, plottest.New(), source)
		panel := picture.Panels[0]
		if !slices.Contains(plottest.Labels(picture), "homoclinic loop") || !panel.Holds(panel.At(corner[0], corner[1])) ||
			!panel.Holds(panel.At(0, 0)) || panel.X.Max-panel.X.Min > 5 {
			t.Errorf("%s: %s %q", source, picture.Description, plottest.Labels(picture))
		}
	}
}
