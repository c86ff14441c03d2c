// Package figure draws studies as the page does.
package figure

import (
	"cmp"
	"context"
	"fmt"

	"saltus/core/study"
	"saltus/internal/plot"
)

// Options choose what a figure shows. The zero value suits any model.
type Options struct {
	// View is "phase" or "series" for a run, and "diagram" for a sweep. It defaults to the first.
	View string
	// Axes name the two or three axes of the phase plane, or the curves of the time series.
	Axes []string
	// Plot is the variable of the orbit diagram, read just before the jump unless After is set.
	Plot  string
	After bool
	// Log makes the axes of variables logarithmic.
	Log bool
}

// SVG solves a "run" or "sweep" request and draws it. Bad input gives a *study.InputError.
func SVG(ctx context.Context, r study.Request, o Options) ([]byte, error) {
	spec := plot.Spec{
		Request: r, Width: 720, Height: 480, Ratio: 2,
		Axes: o.Axes, Curves: o.Axes, Plot: o.Plot, After: o.After, Log: o.Log,
	}
	var plotter plot.Plotter
	switch {
	case r.Study == "run" && o.View != "diagram":
		spec.View = cmp.Or(o.View, "phase")
	case r.Study == "sweep" && cmp.Or(o.View, "diagram") == "diagram":
		result, err := study.Solve(ctx, r)
		if err != nil {
			return nil, err
		}
		if sweep, ok := result.(*study.Sweep); ok {
			spec.View, spec.Request.Param, plotter.Columns = "diagram", sweep.Param, sweep.Columns
		}
	default:
		return nil, &study.InputError{Message: fmt.Sprintf(
			"there is no such figure of %q: a run is drawn as phase or series, and a sweep as diagram", r.Study)}
	}
	picture, err := plotter.Draw(ctx, spec)
	if err != nil {
		return nil, err
	}
	return picture.Scene.SVG(picture.Title)
}
