package plot

import (
	"strings"
	"testing"

	"saltus/core/study"
)

func TestAPictureNotesTheWarningsOfItsStudies(t *testing.T) {
	request := study.Request{Study: "orbit", Source: "x' = v; v' = -k*x; k = 1; x(0) = 1; v(0) = 0"}
	orbits, err := study.Solve(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	var p Plotter
	p.Hold(orbits)
	for range 2 {
		p.Keep(&study.Sweep{Header: study.Header{Study: "sweep", Warnings: []string{"grazing: It touches."}}, Columns: []study.Column{{Value: 1}}}, false)
	}
	for view, want := range map[string]string{"orbits": "one of a continuum", "diagram": "It touches."} {
		picture, err := p.Draw(t.Context(), Spec{View: view, Width: 600, Height: 400, Ratio: 1, Request: request, Studies: map[string]bool{"orbit": true}})
		if err != nil {
			t.Fatal(err)
		}
		count := 0
		for _, note := range picture.Notes {
			count += strings.Count(note.String(), want)
		}
		if count != 1 {
			t.Errorf("%s: %q is in %v %d times", view, want, picture.Notes, count)
		}
	}
}
