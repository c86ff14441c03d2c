// Package plottest draws views for their tests.
package plottest

import (
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/internal/scene"
)

// New returns a plotter of all studies and views.
func New() *plot.Plotter { return plot.New(catalog.Studies(), catalog.Views()) }

// Request asks for a study of a model's text.
func Request(study, source string, options ...option.Entry) lab.Request {
	return lab.Request{Study: study, Source: source}.With(options...)
}

// Solve carries out a request that must succeed.
func Solve(t *testing.T, r lab.Request) lab.Result {
	t.Helper()
	result, err := catalog.Studies().Solve(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Draw draws a spec that must succeed, in a usual size unless it has one.
func Draw(t *testing.T, p *plot.Plotter, spec plot.Spec) *plot.Picture {
	t.Helper()
	if spec.Width == 0 {
		spec.Width, spec.Height, spec.Ratio = 800, 400, 1
	}
	picture, err := p.Draw(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// DrawStudy solves the request of a spec, and draws it as the page would.
func DrawStudy(t *testing.T, p *plot.Plotter, spec plot.Spec) *plot.Picture {
	t.Helper()
	result := Solve(t, spec.Request)
	p.Hold(result)
	p.Keep(result, true)
	spec.Studies = map[string]bool{spec.Request.Study: true}
	if _, err := p.Summarize(t.Context(), spec); err != nil {
		t.Fatal(err)
	}
	return Draw(t, p, spec)
}

// Labels returns the words on a picture, with plain spaces.
func Labels(picture *plot.Picture) (texts []string) {
	for _, shape := range picture.Scene.Shapes {
		if shape.Kind == scene.Label {
			texts = append(texts, strings.ReplaceAll(shape.Text.String(), "\u00a0", " "))
		}
	}
	return texts
}
