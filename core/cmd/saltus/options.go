package main

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/alecthomas/kong"

	"saltus/core/figure"
	"saltus/core/internal/lang"
	"saltus/core/study"
)

// modelOptions choose a model and its setting. Every verb that takes a model has them.
type modelOptions struct {
	Model   string      `arg:"" help:"A built-in model (see saltus models), a .saltus or .ode file, or - for standard input."`
	Set     assignments `placeholder:"a=1,b=2" help:"Set parameters. A value may be a constant expression such as 1/3. May be repeated."`
	Init    assignments `placeholder:"x=1,y=2" help:"Set start values, in the same way."`
	Rtol    *float64    `placeholder:"R" help:"The solver's relative tolerance (default: 1e-9; 1e-11 for map, orbit, branch and tangency)."`
	Section *int        `placeholder:"I" help:"The impulse whose returns are counted, from 0 (default: the one marked section, else the last)."`
}

func (o *modelOptions) request(verb string, c *console) (study.Request, error) {
	r := study.Request{Study: verb, Set: o.Set, Init: o.Init, Rtol: o.Rtol, Section: o.Section}
	var err error
	r.Model, r.Source, err = findModel(o.Model, c.stdin)
	if err == nil && r.Source != "" {
		err = checkModel(r.Source)
	}
	return r, err
}

// rangeOptions choose a parameter and a range of it.
type rangeOptions struct {
	Param   string   `placeholder:"q" help:"The parameter to vary (default: the model's; see saltus describe)."`
	From    *float64 `placeholder:"A" help:"Its first value (default: the low end of its range)."`
	To      *float64 `placeholder:"B" help:"Its last value (default: the high end of its range)."`
	Workers int      `placeholder:"N" help:"How many cores to use, which never changes the result (default: all)."`
}

func (o *rangeOptions) fill(r *study.Request) {
	r.Param, r.From, r.To, r.Workers = lang.Canonical(o.Param), o.From, o.To, o.Workers
}

// listOptions belong to the verbs whose results cannot be drawn.
type listOptions struct {
	Format string `enum:"table,csv,json" default:"table" placeholder:"F" help:"One of table, csv, json (default: table)."`
}

// plotOptions belong to the verbs whose results can be drawn.
type plotOptions struct {
	Format   string   `enum:"table,csv,json,svg,data" default:"table" placeholder:"F" help:"One of table, csv, json, svg, or data: the plot's numbers as the page exports them (default: table)."`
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
		return options, badInput("--also: %v", err)
	}
	for _, text := range o.Vs {
		var compared figure.Compared
		if model, rest, _ := strings.Cut(text, ":"); !strings.Contains(model, "=") {
			compared.Model, text = model, rest
		}
		groups, err := readEach(strings.Split(text, ":"))
		if err != nil {
			return options, badInput("--vs: %v", err)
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

// assignments are values by name. Of two for one name, the later holds.
type assignments map[string]float64

// Decode implements kong.MapperValue.
func (a *assignments) Decode(ctx *kong.DecodeContext) error {
	var text string
	if err := ctx.Scan.PopValueInto("name=value", &text); err != nil {
		return err
	}
	if *a == nil {
		*a = assignments{}
	}
	return a.read(text)
}

func (a *assignments) read(text string) error {
	for _, assignment := range splitAssignments(text) {
		name, written, ok := strings.Cut(assignment, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return fmt.Errorf("expected name=value, but found %q", assignment)
		}
		value, err := study.ParseNumber(written)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		(*a)[lang.Canonical(strings.TrimSuffix(name, "(0)"))] = value
	}
	return nil
}

// splitAssignments cuts only at commas or semicolons that start another assignment. The others stay in a value,
// where they part the arguments of a function or are refused as decimal commas.
func splitAssignments(text string) (list []string) {
	for i, piece := range strings.Split(strings.TrimRight(strings.ReplaceAll(text, ";", ","), ", "), ",") {
		if i == 0 || strings.Contains(piece, "=") {
			list = append(list, piece)
		} else {
			list[len(list)-1] += "," + piece
		}
	}
	return list
}

// decodeNumber lets every numeric option take a constant expression.
func decodeNumber(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("number", &text); err != nil {
		return err
	}
	value, err := study.ParseNumber(text)
	target.SetFloat(value)
	return err
}
