package views_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
	"saltus/models"
)

var slow = flag.Bool("slow", false, "also search for orbits at the ends of the sliders where that takes minutes")

// smallOptions has for each view the least of a request that still gives it something to draw.
var smallOptions = map[string]option.Values{
	"diagram":   {"points": 3, "transient": 8, "keep": 8},
	"chart":     {"points": 2, "points2": 2, "transient": 4, "keep": 4},
	"basins":    {"points": 2, "points2": 2, "transient": 4},
	"map":       {"points": 8},
	"lyapunov":  {"transient": 8, "keep": 16},
	"spectrum":  {"length": 64},
	"outcomes":  {"paths": 2},
	"tornado":   {"until": 1.0, "paths": 2},
	"landscape": {"until": 1.0, "paths": 2, "samples": 16},
	"fit":       {"tries": 1},
}

func TestEveryPlotShowsSomethingOrSaysWhyNot(t *testing.T) {
	for _, builtIn := range models.Names() {
		t.Run(builtIn, func(t *testing.T) {
			t.Parallel()
			d, err := lab.Solve[*describe.Result](t.Context(), catalog.Studies(), lab.Request{Study: describe.Name, Model: builtIn})
			if err != nil {
				t.Fatal(err)
			}
			settings := []map[string]float64{nil}
			for _, p := range d.Parameters {
				settings = append(settings, map[string]float64{p.Name: p.Min}, map[string]float64{p.Name: p.Max})
			}
			for _, set := range settings {
				p := plottest.New()
				for _, view := range catalog.Views() {
					if set != nil && isSlow(view.Name, builtIn, d) && !*slow {
						continue
					}
					err := checkPlot(t, p, view.Name, smallRequest(view, builtIn, d, set))
					if err != nil && !isFairRefusal(err, view, d) {
						t.Errorf("%s at %v: %v", view.Name, set, err)
					}
				}
			}
		})
	}
}

// isSlow picks the searches for orbits that take seconds each: in three variables, or among a continuum.
func isSlow(view, builtIn string, d *describe.Result) bool {
	return view == "orbits" && len(d.States) > 2 || (view == "orbits" || view == "map") && builtIn == "lotka-volterra"
}

// smallRequest shrinks a study further at the end of a slider, to one column, cell or start.
func smallRequest(view plot.View, builtIn string, d *describe.Result, set map[string]float64) lab.Request {
	options := smallOptions[view.Name].With(lab.Set.Is(set), lab.Rtol.Is(1e-5), lab.Workers.Is(1))
	if key := map[string]string{"tornado": "of", "landscape": "minimize"}[view.Name]; key != "" {
		options[key] = "final." + d.Defaults.Plot
	}
	only := func(side, name string, value float64) {
		options["param"+side], options["values"+side], options["points"+side] = name, []float64{value}, nil
	}
	for name, value := range set {
		switch view.Name {
		case "diagram", "chart":
			only("", name, value)
			if i := slices.IndexFunc(d.Parameters, func(p describe.ParameterInfo) bool { return p.Name != name }); view.Name == "chart" && i >= 0 {
				only("2", d.Parameters[i].Name, d.Parameters[i].Value)
			}
		case "basins":
			if len(d.States) > 2 {
				only("", d.States[0].Name, float64(d.States[0].Start))
				only("2", d.States[1].Name, float64(d.States[1].Start))
			}
		case "spectrum":
			options["skip"], options["spacing"] = 0.0, d.Defaults.Until/64
			if slices.Contains(d.Kinds, "map") {
				options["spacing"] = 1.0
			}
		}
	}
	return lab.Request{Study: cmp.Or(view.Study, run.Name), Model: builtIn, Options: options}
}

func checkPlot(t *testing.T, p *plot.Plotter, view string, r lab.Request) error {
	t.Helper()
	spec := plot.Spec{View: view, Request: r, Width: 400, Height: 300, Ratio: 1}
	result, err := p.Catalog.Solve(t.Context(), r)
	if err != nil {
		return err
	}
	p.Hold(result)
	p.Keep(result, true)
	spec.Studies = map[string]bool{r.Study: true}
	picture, err := p.Draw(t.Context(), spec)
	if err != nil {
		return err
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

// isFairRefusal lets pass a refusal only where the model lacks what the view needs.
func isFairRefusal(err error, view plot.View, d *describe.Result) bool {
	if refusal, ok := errors.AsType[*lab.InputError](err); !ok || refusal.Message == "" {
		return false
	}
	kinds := model.KindsNamed(d.Kinds)
	if needed, _ := catalog.Studies().Study(cmp.Or(view.Study, run.Name)); kinds&(view.Refuses|^needed.Takes) != 0 {
		return true
	}
	flowing := len(notation.NewModel(d, [2]string{}).Flowing)
	switch view.Name {
	case "chart":
		return len(d.Parameters) < 2
	case "basins":
		return flowing < 2
	case "fit":
		return strings.Contains(err.Error(), "no data")
	case "rate":
		return flowing != 1
	case "map":
		// A graph needs returns that lie on a line. A threshold or a maximum fixes one variable, a clock none.
		timed := d.Section >= 0 && d.Impulses[d.Section].Timed
		// A flow on a line never returns.
		return flowing > 2 || flowing == 2 && timed || flowing == 1 && d.Section < 0
	}
	return false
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

func TestAxesSpeakOfAnImpulseOnlyWhereSomethingJumps(t *testing.T) {
	for source, want := range map[string]string{
		"x' = -x; x(0) = 1; a = 1; every 1: x -> x + a":                                "just before the impulse",
		"x' = a - x + cos(2*pi*t); x(0) = 1; a = 1; every 1":                           "every 1",
		"x' = y; y' = a*(1 - x^2)*y - x; x(0) = 1; y(0) = 0; a = 1; when y falls to 0": "when y falls to 0",
		"x' = y; y' = a*(1 - x^2)*y - x; x(0) = 1; y(0) = 0; a = 1":                    "at the maxima of x",
	} {
		for view, needed := range map[string]string{"diagram": "sweep", "map": "map"} {
			r := lab.Request{Study: needed, Source: source, Options: smallOptions[view].With(lab.Rtol.Is(1e-5))}
			picture := plottest.DrawStudy(t, plottest.New(), plot.Spec{View: view, Request: r})
			if said := picture.Description; !strings.Contains(said, want) || strings.Contains(said, "impulse") != strings.Contains(want, "impulse") {
				t.Errorf("%s of %s: %s", view, source, said)
			}
		}
	}
}
