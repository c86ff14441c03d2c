// Package figures goes from a request or a link to its figure without the page: it solves all that a view shows,
// as the view declares it. Package core/figure and the command both stand on it.
package figures

import (
	"context"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// Options choose what a figure shows. The zero value suits any model.
type Options struct {
	// View defaults to the first that is a figure of the study.
	View string
	// Values are options of views, by name. One stands for the view's own with the same flag.
	Values option.Values
	Log    bool
	// Starts has the start values of further trajectories.
	Starts   []map[string]float64
	Compared []Compared
	// Show has the words of additions; see Words. Overlays are options for their studies, beside the request's.
	Show     []string
	Overlays option.Values
	// Zoom has ranges by axis.
	Zoom map[string][2]float64
}

// Figure is a view whose plotter holds all that it shows.
type Figure struct {
	// Result is that of the request. A run may be compact.
	Result lab.Result
	// Warnings are about the options of the figure, in the form of a result's.
	Warnings []string

	plotter *plot.Plotter
	view    plot.View
	subject plot.Subject
	spec    plot.Spec
	notes   []string
}

// Plate returns one that has only this figure.
func (f *Figure) Plate() *Plate {
	return &Plate{Figures: []*Figure{f}, Warnings: f.Warnings, zoomed: slices.Sorted(maps.Keys(f.spec.Zoom))}
}

// Solve carries out a request, and whatever else its figure shows.
func Solve(ctx context.Context, studies *lab.Catalog, views []plot.View, r lab.Request, o Options) (*Figure, error) {
	view, err := viewOf(views, r.Study, o.View)
	if err != nil {
		return nil, err
	}
	f := &Figure{plotter: plot.New(studies, views), view: view}
	f.subject, _ = view.Subject(r.Study)
	f.spec = plot.Spec{View: view.Name, Request: r, Log: o.Log, Zoom: zoomOf(views, view, o.Zoom), Studies: map[string]bool{r.Study: true}}
	if err := f.takeOptions(views, o.Values); err != nil {
		return nil, err
	}
	if err := f.narrow(ctx); err != nil {
		return nil, err
	}
	if f.subject.Prepare != nil {
		f.subject.Prepare(&f.spec)
	}
	if err := f.addData(ctx, o.Overlays); err != nil {
		return nil, err
	}
	if err := f.addOthers(ctx, o); err != nil {
		return nil, err
	}
	if err := f.addOverlays(ctx); err != nil {
		return nil, err
	}
	if err := f.addShown(ctx, o.Show, o.Overlays); err != nil {
		return nil, err
	}
	err = f.solve(ctx)
	// These are for the trajectories in the figure of a study that would find them foreign.
	f.spec.Request.Options = f.spec.Request.Options.With()
	maps.Copy(f.spec.Request.Options, o.Overlays.Only(course.Until, course.Start))
	return f, err
}

func viewOf(views []plot.View, study, name string) (plot.View, error) {
	var names []string
	for _, view := range plot.FiguresOf(views, study) {
		if name == "" || name == view.Name {
			return view, nil
		}
		names = append(names, view.Name)
	}
	if names == nil {
		return plot.View{}, lab.BadInput("there is no figure of %q", study)
	}
	return plot.View{}, lab.BadInput("there is no such figure of %q: it is drawn as %s", study, strings.Join(names, " or "))
}

// solve finds the result of the request, and then that of the view's own study if that is another.
func (f *Figure) solve(ctx context.Context) (err error) {
	r, studies := f.spec.Request, f.plotter.Catalog
	if f.subject.Trajectories {
		return f.solveTrajectories(ctx)
	}
	if f.view.Study == "" || f.view.Study == r.Study {
		f.Result, err = f.show(ctx, r)
		return err
	}
	// The caller hears the progress of only one study.
	ground := studies.Own(lab.Request{Study: f.view.Study, Model: r.Model, Source: r.Source, Options: r.Options})
	// What only the study underneath takes is not foreign to the figure.
	own := studies.Own(r).Options
	for name := range ground.Options {
		r = r.With(option.Entry{Name: name, Value: own[name]})
	}
	if f.Result, err = f.show(ctx, r); err != nil {
		return err
	}
	_, err = f.show(ctx, ground)
	return err
}

func (f *Figure) solveTrajectories(ctx context.Context) error {
	// The plotter passes on only the options that it knows, and would say nothing of the others.
	r, studies := f.spec.Request, f.plotter.Catalog
	study, err := studies.Study(r.Study)
	if err != nil {
		return err
	}
	for _, name := range r.Options.Foreign(study.AllOptions()...) {
		if _, err := studies.Option(name); err != nil {
			return err
		}
		f.ignore("study", r.Study, name)
	}
	f.Result, err = f.plotter.FirstRun(ctx, f.spec)
	return err
}

// show solves a request, and gives its result to the plotter.
func (f *Figure) show(ctx context.Context, r lab.Request) (lab.Result, error) {
	result, err := f.plotter.Catalog.Solve(ctx, r)
	if err != nil {
		return nil, err
	}
	if f.view.Keep == nil || r.Study != f.view.Study {
		f.plotter.Hold(result)
	} else {
		f.plotter.Keep(result, true)
	}
	if f.subject.Solved != nil {
		f.notes = append(f.notes, f.subject.Solved(&f.spec, result)...)
	}
	return result, nil
}

// addOverlays solves those that the view's options ask for.
func (f *Figure) addOverlays(ctx context.Context) error {
	for _, overlay := range f.view.Overlays {
		r, count := f.spec.Request, overlay.Count.In(f.spec.Options)
		if count == 0 {
			continue
		}
		if overlay.Study == r.Study {
			return lab.BadInput("the figure of %q has its %s already", r.Study, overlay.Count.Name)
		}
		r.Study, r.Progress, r.Options = overlay.Study, nil, r.Options.Without(overlay.Without...).With(overlay.Limit.Is(count))
		result, err := f.plotter.Catalog.Solve(ctx, f.plotter.Catalog.Own(r))
		if err != nil {
			return err
		}
		f.hold(0, result)
	}
	return nil
}
