package plot_test

import (
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/studies/sweep"
)

func TestAPictureNotesTheWarningsOfItsStudies(t *testing.T) {
	request := lab.Request{Study: "orbit", Source: "x' = v; v' = -k*x; k = 1; x(0) = 1; v(0) = 0"}
	orbits := plottest.Solve(t, request)
	p := plottest.New()
	p.Hold(orbits)
	for range 2 {
		p.Keep(&sweep.Result{Header: lab.Header{Study: "sweep", Warnings: []string{"grazing: It touches."}}, Columns: []sweep.Column{{Value: 1}}}, false)
	}
	for view, want := range map[string]string{"orbits": "one of a continuum", "diagram": "It touches."} {
		picture := plottest.Draw(t, p, plot.Spec{View: view, Width: 600, Height: 400, Ratio: 1, Request: request, Studies: map[string]bool{"orbit": true}})
		count := 0
		for _, note := range picture.Notes {
			count += strings.Count(note.String(), want)
		}
		if count != 1 {
			t.Errorf("%s: %q is in %v %d times", view, want, picture.Notes, count)
		}
	}
}
