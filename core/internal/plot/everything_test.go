package plot

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
	"saltus/models"
)

var slow = flag.Bool("slow", false, "also search for orbits at the ends of the sliders where that takes minutes")

// smallStudies has for each view the least of a request that still gives it something to draw.
var smallStudies = map[string]study.Request{
	"phase":    {Study: "run"},
	"series":   {Study: "run"},
	"diagram":  {Study: "sweep", Points: new(3), Transient: new(8), Keep: new(8)},
	"chart":    {Study: "chart", Points: new(2), Points2: new(2), Transient: new(4), Keep: new(4)},
	"basins":   {Study: "basins", Points: new(2), Points2: new(2), Transient: new(4), Keep: new(4)},
	"map":      {Study: "map", Points: new(8), Transient: new(8)},
	"orbits":   {Study: "orbit", Transient: new(8)},
	"lyapunov": {Study: "lyapunov", Transient: new(8), Keep: new(16)},
	"spectrum": {Study: "spectrum", Length: new(64), Transient: new(8)},
}

func TestEveryPlotShowsSomethingOrSaysWhyNot(t *testing.T) {
	for _, model := range models.Names() {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			d, err := solve[*study.Description](t.Context(), study.Request{Study: "describe", Model: model})
			if err != nil {
				t.Fatal(err)
			}
			settings := []map[string]float64{nil}
			for _, p := range d.Parameters {
				settings = append(settings, map[string]float64{p.Name: p.Min}, map[string]float64{p.Name: p.Max})
			}
			for _, set := range settings {
				var p Plotter
				for view := range views {
					if set != nil && isSlow(view, model, d) && !*slow {
						continue
					}
					if err := checkPlot(t, &p, view, smallRequest(view, model, d, set)); err != nil {
						t.Errorf("%s at %v: %v", view, set, err)
					}
				}
			}
		})
	}
}

// isSlow picks the searches for orbits that take seconds each: in three variables, or among a continuum.
func isSlow(view, model string, d *study.Description) bool {
	return view == "orbits" && len(d.States) > 2 || (view == "orbits" || view == "map") && model == "lotka-volterra"
}

// smallRequest shrinks a study further at the end of a slider, to one column, cell or start.
func smallRequest(view, model string, d *study.Description, set map[string]float64) study.Request {
	r := smallStudies[view]
	r.Model, r.Set, r.Rtol, r.Workers = model, set, new(1e-5), 1
	for name, value := range set {
		switch view {
		case "diagram", "chart":
			r.Param, r.Values, r.Points = name, []float64{value}, nil
			if i := slices.IndexFunc(d.Parameters, func(p study.ParameterInfo) bool { return p.Name != name }); view == "chart" && i >= 0 {
				r.Param2, r.Values2, r.Points2 = d.Parameters[i].Name, []float64{d.Parameters[i].Value}, nil
			}
		case "basins":
			if len(d.States) > 2 {
				r.Values, r.Values2, r.Points, r.Points2 = []float64{float64(d.States[0].Start)}, []float64{float64(d.States[1].Start)}, nil, nil
			}
		case "spectrum":
			r.Skip, r.Spacing = new(0.0), new(d.Defaults.Until/64)
		}
	}
	return r
}

func checkPlot(t *testing.T, p *Plotter, view string, r study.Request) error {
	t.Helper()
	spec := Spec{View: view, Request: r, Width: 400, Height: 300, Ratio: 1}
	result, err := study.Solve(t.Context(), r)
	if err != nil {
		return unlessRefusal(err)
	}
	p.Hold(result)
	p.Keep(result, true)
	spec.Studies = map[string]bool{r.Study: true}
	picture, err := p.Draw(t.Context(), spec)
	if err != nil {
		return unlessRefusal(err)
	}
	sent, err := json.Marshal(picture)
	switch {
	case err != nil:
		return err
	case bytes.Contains(sent, []byte("null")):
		return fmt.Errorf("the page expects no null in %s", sent)
	case slices.ContainsFunc(picture.Notes, func(note scene.Text) bool { return note.String() == "" }):
		return errors.New("a note is empty")
	case len(picture.Notes) == 0 && !slices.ContainsFunc(picture.Scene.Shapes, func(s scene.Shape) bool { return isData(view, s) }):
		return errors.New("the plot is empty, and gives no reason")
	}
	return nil
}

// unlessRefusal lets pass an error that gives a reason, which the page shows in place of the plot.
func unlessRefusal(err error) error {
	if refusal, ok := errors.AsType[*study.InputError](err); ok && refusal.Message != "" {
		return nil
	}
	return err
}

// isData tells what a view has found from what it always draws.
func isData(view string, s scene.Shape) bool {
	theme := &sheet.Light
	switch {
	case s.Kind == scene.Label:
		return false
	case view == "map":
		return s.Color == theme.Ink
	case view == "orbits":
		return s.Kind != scene.Line && len(s.Points) < 10
	}
	return !slices.Contains([]scene.Color{theme.Grid, theme.Muted, theme.Field}, s.Color)
}
