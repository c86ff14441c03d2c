package main

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"saltus/core/figure"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/study"
)

// plotOptions belong to the verbs whose results can be drawn.
type plotOptions struct {
	View     string   `group:"With --format svg or data" placeholder:"V" help:"The plot: phase or series for a run, phase or orbits for orbit (default: phase)."`
	Axes     []string `group:"With --format svg or data" placeholder:"x,y" help:"The two or three axes of a phase plot, or the curves of a series (default: the variables in order)."`
	Plot     string   `group:"With --format svg or data" placeholder:"y" help:"The variable that a diagram shows (default: the model's)."`
	Under    []string `group:"With --format svg or data" placeholder:"lyapunov,peak.x" help:"Curves under a diagram: lyapunov, rate, or mean, peak or gain with a name (default: as --measure)."`
	Color    string   `group:"With --format svg or data" placeholder:"C" help:"What colours a chart: order, lyapunov, rate, or mean, peak or gain with a name, as in peak.x (default: order)."`
	After    bool     `group:"With --format svg or data" help:"Show the state just after each return in a diagram, not just before."`
	Log      bool     `group:"With --format svg or data" help:"Make the axes of variables logarithmic."`
	Also     []string `group:"With --format svg or data" sep:"none" placeholder:"x=1,y=2" help:"A further start of a run. May be repeated."`
	Vs       []string `group:"With --format svg or data" sep:"none" placeholder:"[MODEL:]a=1,x=2" help:"A setting to compare with a run or a map: other parameters or start values, or a built-in model. May be repeated."`
	Branches int      `group:"With --format svg or data" placeholder:"K" help:"Add the branches up to this order to a sweep's diagram."`
}

func (o *plotOptions) figure() (figure.Options, error) {
	options := figure.Options{View: o.View, Plot: lang.Canonical(o.Plot), Under: o.Under, Color: o.Color, After: o.After, Log: o.Log, Branches: o.Branches}
	for _, axis := range o.Axes {
		options.Axes = append(options.Axes, lang.Canonical(axis))
	}
	var err error
	if options.Starts, err = readEach(o.Also); err != nil {
		return options, lab.BadInput("--also: %v", err)
	}
	for _, text := range o.Vs {
		var compared figure.Compared
		if model, rest, _ := strings.Cut(text, ":"); !strings.Contains(model, "=") {
			compared.Model, text = model, rest
		}
		groups, err := readEach(strings.Split(text, ":"))
		if err != nil {
			return options, lab.BadInput("--vs: %v", err)
		}
		compared.Set, compared.Starts = groups[0], groups[1:]
		options.Compared = append(options.Compared, compared)
	}
	return options, nil
}

// readEach reads lists of assignments, which may be empty.
func readEach(texts []string) (groups []map[string]float64, err error) {
	for _, text := range texts {
		group := assignments{}
		if err := group.read(text); text != "" && err != nil {
			return nil, err
		}
		groups = append(groups, group)
	}
	return groups, nil
}

// drawable reports whether a study has a figure.
func drawable(s lab.Study) bool {
	return s.Model == lab.Solved && !s.Prints && !slices.Contains([]string{"accuracy", "theorems", "describe"}, s.Name)
}

// refuseUnused is for the formats that draw nothing.
func (o *plotOptions) refuseUnused() error {
	if o.View != "" || o.Axes != nil || o.Plot != "" || o.Under != nil || o.Color != "" || o.After || o.Log {
		return lab.BadInput("--view, --axes, --plot, --under, --color, --after and --log choose what is drawn; add --format svg")
	}
	if o.Also != nil || o.Vs != nil || o.Branches != 0 {
		return lab.BadInput("--also, --vs and --branches add to a plot; add --format svg or --format data")
	}
	return nil
}

// draw returns a figure or its numbers, and the result that it shows.
func (o *plotOptions) draw(ctx context.Context, r lab.Request, format string) (file []byte, solved lab.Result, err error) {
	options, err := o.figure()
	if err != nil {
		return nil, nil, err
	}
	text, _ := json.Marshal(r)
	public, err := study.DecodeRequest(text)
	if err != nil {
		return nil, nil, err
	}
	public.Progress = r.Progress
	options.Solved = func(result study.Result) { solved = result }
	draw := figure.SVG
	if format == "data" {
		draw = figure.CSV
	}
	file, err = draw(ctx, public, options)
	return file, solved, err
}
