// Package figure draws studies and links as the page does.
package figure

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"saltus/core/internal/catalog"
	"saltus/core/internal/figures"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/views/chart"
	"saltus/core/internal/views/diagram"
	"saltus/core/internal/views/phase"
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
	// Starts has the start values of further trajectories, in a view that shows them.
	Starts []map[string]float64
	// Compared are other settings for the figure of a run or a return map.
	Compared []Compared
	// Branches, unless 0, adds the branches up to that order to the diagram of a sweep.
	Branches int
	// Show names additions, as the command's --show does: "equilibria" or "branches", say, or "usual" for
	// those that the page draws unasked. ShowOptions are options of their studies by name, beside the request's.
	Show        []string
	ShowOptions map[string]any
	// Zoom gives the ranges of axes by name.
	Zoom map[string][2]float64
	// Turn is the yaw and pitch of three axes, in degrees.
	Turn []float64
	Size Size
	// ViewOptions sets options of views by name, as the page's links do. It is for those that have no
	// field here, and goes before the fields.
	ViewOptions map[string]any
	// Warned, if set, hears of each option that is ignored, as when it belongs to another view.
	Warned func(warning string)
	// Solved, if set, sees the result that is drawn, with its warnings and its status.
	Solved func(study.Result)
}

// Size is that of a whole figure in CSS pixels, such as Size{Width: 120 * Millimetre}. Type keeps its
// size in any. A Width of 0 is the usual one, and a Height of 0 suits the width.
type Size struct{ Width, Height float64 }

// Lengths in CSS pixels.
const (
	Inch       = 96.0
	Millimetre = Inch / 25.4
	Point      = Inch / 72
)

// Compared is a setting beside the request's. It takes the request's values and starts, as far as
// its model has their names.
type Compared struct {
	// Model is a built-in model, or empty for the request's.
	Model string
	// Set has parameters, and values of the first start.
	Set map[string]float64
	// Starts has values of the further starts, in their order.
	Starts []map[string]float64
}

// SVG solves a request and draws it. Branches are drawn over the orbit diagram of their range.
// Bad input gives a *study.InputError.
func SVG(ctx context.Context, r study.Request, o Options) ([]byte, error) {
	return o.file(ctx, r, figures.SVG)
}

// PDF is SVG in another format: one page of the figure's size, with its fonts embedded.
func PDF(ctx context.Context, r study.Request, o Options) ([]byte, error) {
	return o.file(ctx, r, figures.PDF)
}

// CSV returns the numbers behind the figure that SVG draws, as the page exports them.
func CSV(ctx context.Context, r study.Request, o Options) ([]byte, error) {
	return o.file(ctx, r, figures.Data)
}

func (o Options) file(ctx context.Context, r study.Request, format string) ([]byte, error) {
	options := figures.Options{View: o.View, Values: o.values(), Log: o.Log, Starts: o.Starts, Show: o.Show, Overlays: o.ShowOptions, Zoom: o.Zoom}
	for _, c := range o.Compared {
		options.Compared = append(options.Compared, figures.Compared(c))
	}
	f, err := figures.Solve(ctx, catalog.Studies(), catalog.Views(), lab.RequestOf(r), options)
	if err != nil {
		return nil, err
	}
	if o.Solved != nil {
		if compact, ok := f.Result.(*run.Result); ok {
			f.Result = run.Listed(compact)
		}
		o.Solved(f.Result)
	}
	return fileOf(ctx, f.Plate(), format, o.Size, o.Warned)
}

func fileOf(ctx context.Context, plate *figures.Plate, format string, size Size, warned func(string)) ([]byte, error) {
	file, err := plate.File(ctx, format, figures.Size(size))
	if warned != nil {
		for _, warning := range slices.Concat(plate.Warnings, plate.Remarks) {
			warned(warning)
		}
	}
	return file, err
}

// values returns the options of views that are given.
func (o Options) values() option.Values {
	values := option.Values{}
	for _, entry := range []option.Entry{
		phase.Axes.Is(o.Axes), phase.Turn.Is(o.Turn), diagram.Plot.Is(o.Plot), diagram.After.Is(o.After), diagram.Under.Is(o.Under),
		diagram.Branches.Is(o.Branches), chart.Color.Is(o.Color),
	} {
		if !reflect.ValueOf(entry.Value).IsZero() {
			values[entry.Name] = entry.Value
		}
	}
	maps.Copy(values, o.ViewOptions)
	return values
}
