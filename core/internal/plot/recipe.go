package plot

import (
	"context"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/run"
)

// Recipe is how a view is made without the page.
type Recipe struct {
	// LaTeX has the equations and their values.
	LaTeX string `json:"latex"`
	// Numbers and Figure are for a POSIX shell. Numbers prints the view's CSV.
	Numbers string `json:"numbers"`
	Figure  string `json:"figure"`
	// Notes say where the commands differ from the page.
	Notes []string `json:"notes"`
}

// Recipe returns that of a view. setting has the model and its present values. solved has the requests
// whose results the view shows for that setting, its own study first if it has one.
func (p *Plotter) Recipe(ctx context.Context, spec Spec, setting lab.Request, solved []lab.Request) (*Recipe, error) {
	view, err := p.View(spec.View)
	if err != nil {
		return nil, err
	}
	d, err := lab.Solve[*describe.Result](ctx, p.Catalog, setting.For(describe.Name, lab.Set, lab.Init))
	if err != nil {
		return nil, err
	}
	r := firstRun(spec, d.Defaults.Until)
	if view.Study != "" && len(solved) > 0 {
		r = solved[0]
		if view.ShowsStarts() && len(spec.Starts) > 0 {
			// A survey of starts is asked without the values that it varies.
			r = r.With(lab.Init.Is(spec.Starts[0]))
		}
	}
	if _, drawn := view.Subject(r.Study); !drawn && len(view.Figures) > 0 {
		// A view that solves for itself need not be a figure of runs.
		r.Study = view.Figures[0].Study
	}
	study, err := p.Catalog.Study(r.Study)
	if err != nil {
		return nil, err
	}
	subject, _ := view.Subject(r.Study)
	c := commandOf(study, r, subject.Implied)
	if view.ShowsStarts() && !subject.Trajectories {
		c.addOptions([]option.Any{course.Until, course.Start}, spec.Request.Options)
	}
	c.addOthers(spec, r, view.ShowsStarts())
	if err := c.addOverlays(p.Catalog, view, spec, solved); err != nil {
		return nil, err
	}
	if figures := FiguresOf(p.views, r.Study); len(figures) > 0 && figures[0].Name != view.Name {
		c.text("view", view.Name)
	}
	c.addOptions(view.Options, spec.Options)
	c.add("log", spec.Log)
	c.add("zoom", spec.Zoom)
	preamble := ""
	if setting.Source != "" {
		preamble = "model=" + quoted(setting.Source) + "\n"
	}
	return &Recipe{
		LaTeX: d.LaTeX(), Notes: append(caveats(study.Sides, r), c.notes...),
		Numbers: preamble + c.line("data"), Figure: preamble + c.line("svg") + " > " + quoted(spec.View+".svg"),
	}, nil
}

// firstRun returns the request for a view's first trajectory.
func firstRun(spec Spec, length float64) lab.Request {
	r := spec.Request.With(course.Until.Is(course.Until.Or(spec.Request.Options, spec.Begins()+length)))
	r.Study = run.Name
	if len(spec.Starts) > 0 {
		r = r.With(lab.Init.Is(spec.Starts[0]))
	}
	return r
}

// addOthers adds the further starts if the figure takes any, and what each compared setting does not inherit from r.
func (c *command) addOthers(spec Spec, r lab.Request, starts bool) {
	for i := 1; i < len(spec.Starts) && starts; i++ {
		c.words = append(c.words, "--also", listed(spec.Starts[i]))
	}
	for _, other := range spec.Compared {
		own := differing(lab.Set.In(other.Request.Options), lab.Set.In(r.Options))
		if len(other.Starts) > 0 {
			maps.Copy(own, differing(other.Starts[0], lab.Init.In(r.Options)))
		}
		parts := []string{other.Request.Model, listed(own)}
		if other.Request.Model == r.Model {
			parts[0] = ""
		}
		for i := 1; i < min(len(spec.Starts), len(other.Starts)) && starts; i++ {
			parts = append(parts, listed(differing(other.Starts[i], spec.Starts[i])))
		}
		if parts[0] == "" && len(own) > 0 {
			parts = parts[1:]
		}
		c.words = append(c.words, "--vs", strings.TrimRight(strings.Join(parts, ":"), ":"))
	}
}

// addOverlays asks for those that were solved, with the options that their studies had.
func (c *command) addOverlays(studies *lab.Catalog, view View, spec Spec, solved []lab.Request) error {
	var words []string
	for _, overlay := range view.Overlays {
		i := slices.IndexFunc(solved, func(r lab.Request) bool { return r.Study == overlay.Study })
		if i < 0 {
			continue
		}
		values := solved[i].Options
		switch {
		case overlay.Count.Name != "":
			c.add(overlay.Count.Spec().Flag, overlay.Limit.In(values))
			values = values.Without(overlay.Limit)
		case overlay.When == WithData:
			// The data themselves ask for it.
		case overlay.Always() && !overlay.Flag.In(spec.Options):
			words = append(words, ShowUsual)
		default:
			words = append(words, overlay.Word())
		}
		study, err := studies.Study(overlay.Study)
		if err != nil {
			return err
		}
		c.addOptions(slices.DeleteFunc(study.AllOptions(), func(o option.Any) bool {
			return o.Spec().Link == "" || c.has(o.Spec().Flag)
		}), values)
	}
	if len(spec.ClosedForms) > 0 {
		words = append(words, ShowTheorems)
	}
	slices.Sort(words)
	c.add("show", slices.Compact(words))
	return nil
}

func differing(values, inherited map[string]float64) map[string]float64 {
	own := map[string]float64{}
	for name, value := range values {
		if theirs, given := inherited[name]; !given || theirs != value {
			own[name] = value
		}
	}
	return own
}

func caveats(sides []lab.Side, r lab.Request) []string {
	notes := []string{}
	uneven := func(side lab.Side) bool {
		_, _, even := evenRange(side.Values.In(r.Options))
		return !even
	}
	if slices.ContainsFunc(sides, uneven) {
		field := "cells"
		if len(sides) == 1 {
			field = "Columns"
		}
		notes = append(notes, "The command spaces its values evenly, and this plot does not at its ends. Type a number in “"+field+"” for both to take the same values.")
	}
	return notes
}
