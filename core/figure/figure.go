// Package figure draws studies as the page does.
package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/study"
)

// Options choose what a figure shows. The zero value suits any model.
type Options struct {
	// View is "phase" or "series" for a run, and "phase" or "orbits" (the multipliers) for periodic
	// orbits. It defaults to the first. Every other study has one view.
	View string
	// Axes name the two or three axes of the phase plane, or the curves of the time series.
	Axes []string
	// Plot is the variable of the orbit diagram, read just before the jump unless After is set.
	Plot  string
	After bool
	// Under lists panels to go under the orbit diagram: "lyapunov", "rate", or "mean.x", "peak.x"
	// or "gain.x" for a variable or quantity x. It defaults to what the request measures.
	Under []string
	// Color is what a chart is coloured by: "order", or an entry as for Under. It defaults to what
	// the request measures, or else to the order.
	Color string
	// Log makes the axes of variables logarithmic.
	Log bool
	// Starts has the start values of further trajectories of a run.
	Starts []map[string]float64
	// Compared are other settings for the figure of a run or a return map.
	Compared []Compared
	// Branches, unless 0, adds the branches up to that order to the diagram of a sweep.
	Branches int
	// Solved, if set, sees the result that is drawn, with its warnings and its status.
	Solved func(study.Result)
}

// views lists the ways in which each study can be drawn, the usual one first.
var views = map[string][]string{
	"run":        {"phase", "series"},
	"verdict":    {"phase"},
	"equilibria": {"phase"},
	"tangency":   {"phase"},
	"orbit":      {"phase", "orbits"},
	"sweep":      {"diagram"},
	"branch":     {"diagram"},
	"chart":      {"chart"},
	"basins":     {"basins"},
	"map":        {"map"},
	"lyapunov":   {"lyapunov"},
	"spectrum":   {"spectrum"},
}

// SVG solves a request and draws it. Branches are drawn over the orbit diagram of their range.
// Bad input gives a *study.InputError.
func SVG(ctx context.Context, r study.Request, o Options) ([]byte, error) {
	s, err := solve(ctx, r, o)
	if err != nil {
		return nil, err
	}
	return s.plotter.Figure(ctx, s.spec, s.notes...)
}

// CSV returns the numbers behind the figure that SVG draws, as the page exports them.
func CSV(ctx context.Context, r study.Request, o Options) ([]byte, error) {
	s, err := solve(ctx, r, o)
	if err != nil {
		return nil, err
	}
	return s.plotter.CSV(ctx, s.spec)
}

// solved is a view whose plotter holds all that it shows.
type solved struct {
	plotter *plot.Plotter
	spec    plot.Spec
	notes   []string
}

func solve(ctx context.Context, r study.Request, o Options) (*solved, error) {
	offered := views[r.Study]
	if offered == nil {
		return nil, &study.InputError{Message: fmt.Sprintf("there is no figure of %q", r.Study)}
	}
	spec := plot.Spec{
		View: cmp.Or(o.View, offered[0]), Request: r,
		Axes: o.Axes, Curves: o.Axes, Plot: o.Plot, After: o.After, Log: o.Log, Under: o.Under, Color: o.Color,
		Studies: map[string]bool{r.Study: true}, Equilibria: r.Study == "equilibria",
	}
	if !slices.Contains(offered, spec.View) {
		return nil, &study.InputError{Message: fmt.Sprintf("there is no such figure of %q: it is drawn as %s", r.Study, strings.Join(offered, " or "))}
	}
	if o.Solved == nil {
		o.Solved = func(study.Result) {}
	}
	var plotter plot.Plotter
	var notes []string
	if err := addOthers(ctx, &spec, &plotter, o); err != nil {
		return nil, err
	}
	if r.Study != "run" && r.Study != "sweep" {
		r.Path = spec.View == "phase"
		if r.Study == "chart" {
			spec.Color, r.Measure = colouring(o.Color, r.Measure)
		}
		result, err := study.Solve(ctx, r)
		if err != nil {
			return nil, err
		}
		o.Solved(result)
		plotter.Hold(result)
		plotter.Keep(result, true)
		// In the page it is the view of the multipliers that says this.
		if found, ok := result.(*study.Orbits); ok && len(found.Orbits) == 0 && spec.View == "phase" {
			notes = append(notes, found.Message)
		}
	}
	if spec.View == "diagram" {
		result, err := sweep(ctx, &spec, &plotter)
		if err != nil {
			return nil, err
		}
		if r.Study == "sweep" {
			o.Solved(result)
		}
	}
	if r.Study == "run" {
		run, err := plotter.FirstRun(ctx, spec)
		if err != nil {
			return nil, err
		}
		o.Solved(run)
	}
	return &solved{&plotter, spec, notes}, nil
}

// colouring returns what a chart is coloured by, and what it must measure for that.
func colouring(color string, measures []string) (string, []string) {
	switch {
	case color == "" && len(measures) > 0:
		return strings.Replace(measures[0], "statistics", "rate", 1), measures
	case color == "" || color == "order":
		return color, nil
	}
	return color, plot.Measures([]string{color})
}

// sweep gives the plotter the columns of the orbit diagram, with all that goes under it.
func sweep(ctx context.Context, spec *plot.Spec, plotter *plot.Plotter) (study.Result, error) {
	r := spec.Request
	if len(spec.Under) == 0 {
		for _, measure := range r.Measure {
			spec.Under = append(spec.Under, strings.Replace(measure, "statistics", "rate", 1))
		}
	} else {
		r.Measure = plot.Measures(spec.Under)
	}
	if r.Study != "sweep" {
		// The caller has seen its progress reach the end already.
		r.Study, r.Progress = "sweep", nil
	}
	result, err := study.Solve(ctx, r)
	if found, ok := result.(*study.Sweep); ok {
		spec.Request.Param, plotter.Columns = found.Param, found.Columns
	}
	return result, err
}
