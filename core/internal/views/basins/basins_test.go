package basins_test

import (
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	study "saltus/core/internal/studies/basins"
)

func TestBasinsMergeTheirParts(t *testing.T) {
	// The sign of x decides between two equilibria. The parts meet them in opposite orders.
	r := lab.Request{Study: "basins", Source: "x' = x - x^3; y' = -y; x(0) = 1; y(0) = 1"}.With(study.Sides()[1].Values.Is([]float64{1, 2}))
	p := plottest.New()
	for i, values := range [][]float64{{2, -0.5}, {-2, -1.5}} {
		r = r.With(study.Sides()[0].Values.Is(values))
		part := plottest.Solve(t, r)
		p.Keep(part, i == 0)
	}
	r = r.With(study.Sides()[0].Values.Is([]float64{-2, -1.5, -0.5, 2}))
	picture := plottest.Draw(t, p, plot.Spec{View: "basins", Request: r, Width: 700, Height: 400, Ratio: 1})
	if legend := strings.Split(picture.Title, "; ")[1:]; len(legend) != 2 || !strings.HasSuffix(legend[0], "75%") || !strings.HasSuffix(legend[1], "25%") {
		t.Errorf("the legend is %q", legend)
	}
	for x, want := range map[float64]string{-1.9: "A: ", -0.6: "A: ", 1.9: "B: "} {
		if got := p.Read("basins", picture.Panels[0].At(x, 1.2)).Text.String(); !strings.Contains(got, want) {
			t.Errorf("at x = %v the pointer reads %q, want %q", x, got, want)
		}
	}
}
