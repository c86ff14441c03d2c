package figures

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/link"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/theorems"
)

// Words lists those that ask for additions to some views.
func Words(views ...plot.View) (words []string) {
	for _, view := range views {
		for _, overlay := range view.Overlays {
			if overlay.Always() {
				words = append(words, plot.ShowUsual)
			}
			if overlay.Word() != "" {
				words = append(words, overlay.Word())
			}
		}
		if view.ClosedForms {
			words = append(words, plot.ShowTheorems)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// OverlayOptions lists those that a link can give to the overlays of some views, and to their trajectories.
func OverlayOptions(studies *lab.Catalog, views []plot.View) (options []option.Any) {
	var all []option.Any
	for _, view := range views {
		if view.ShowsStarts() {
			all = append(all, course.Until, course.Start)
		}
		for _, overlay := range view.Overlays {
			study, _ := studies.Study(overlay.Study) // One that is lacking has no options.
			all = append(all, link.Linked(study.AllOptions())...)
		}
	}
	for _, o := range all {
		if indexOfFlag(options, o.Spec().Flag) < 0 {
			options = append(options, o)
		}
	}
	return options
}

// addShown solves the additions that some words ask for. What is drawn only as usual may be refused.
func (f *Figure) addShown(ctx context.Context, words []string, given option.Values) error {
	known := Words(f.view)
	for _, word := range words {
		if !slices.Contains(known, word) {
			return lab.BadInput("The view %s has no %q to show. The choices are: %s.", f.view.Name, word, cmp.Or(strings.Join(known, ", "), "none"))
		}
	}
	for _, overlay := range f.view.Overlays {
		asked := slices.Contains(words, overlay.Word())
		if asked && overlay.Flag.Name != "" {
			f.spec.Options = f.spec.Options.With(overlay.Flag.Is(true))
		}
		if f.spec.Studies[overlay.Study] || overlay.When == plot.WithData || !asked && (!overlay.Always() || !slices.Contains(words, plot.ShowUsual)) {
			continue
		}
		if suits, err := f.suits(ctx, overlay); err != nil {
			return err
		} else if !suits {
			continue
		}
		if err := f.addOverlay(ctx, overlay, asked, given); err != nil {
			return err
		}
	}
	if slices.Contains(words, plot.ShowTheorems) {
		return f.addClosedForms(ctx, f.spec.Request)
	}
	return nil
}

func (f *Figure) suits(ctx context.Context, overlay plot.Overlay) (bool, error) {
	d, err := lab.Solve[*describe.Result](ctx, f.plotter.Catalog, f.spec.Request.For(describe.Name))
	return err == nil && overlay.Suits(model.KindsNamed(d.Kinds)), err
}

// addOverlay gives the overlay's study only the options that the page would.
func (f *Figure) addOverlay(ctx context.Context, overlay plot.Overlay, asked bool, given option.Values) error {
	studies := f.plotter.Catalog
	study, err := studies.Study(overlay.Study)
	if err != nil {
		return err
	}
	settings, linked := []lab.Request{f.spec.Request}, link.Linked(study.AllOptions())
	for i := 0; i < len(f.spec.Compared) && overlay.ForCompared(); i++ {
		settings = append(settings, f.spec.Compared[i].Request)
	}
	for i, r := range settings {
		r = r.For(study.Name, append(linked, lab.Workers)...).With(course.WithPath.Is(true))
		maps.Copy(r.Options, given.Only(linked...))
		result, err := studies.Solve(ctx, studies.Own(r))
		if err == nil {
			f.hold(i, result)
		} else if asked || !refused(err) {
			return err
		}
	}
	return nil
}

// hold makes a result one that the figure shows, for its own setting, 0, or for a compared one.
func (f *Figure) hold(setting int, result lab.Result) {
	named := f.spec.Studies
	if setting > 0 {
		named = f.spec.Compared[setting-1].Studies
	}
	f.plotter.Beside(setting).Hold(result)
	named[result.Head().Study] = true
}

// addClosedForms adds the curves of the theorems for the setting of a request, if its model has any.
func (f *Figure) addClosedForms(ctx context.Context, r lab.Request) error {
	if r.Source != "" {
		return nil
	}
	found, err := lab.Solve[*theorems.Result](ctx, f.plotter.Catalog, r.For(theorems.Name, lab.Set, lab.Init))
	if refused(err) {
		return nil
	} else if err != nil {
		return err
	}
	for _, curve := range found.Curves {
		form := plot.ClosedForm{Label: curve.Label, X: curve.X, Y: make([]*float64, len(curve.Y))}
		for i, y := range curve.Y {
			if !math.IsNaN(y - y) {
				form.Y[i] = &y
			}
		}
		if curve.View == f.view.Name {
			f.spec.ClosedForms = append(f.spec.ClosedForms, form)
		}
	}
	return nil
}

// narrow makes the view's study cover the ranges that its axes are zoomed to.
func (f *Figure) narrow(ctx context.Context) error {
	r, studies := f.spec.Request.With(f.view.Page.Span.Of(f.spec.Zoom)...), f.plotter.Catalog
	if study, _ := studies.Study(f.view.Study); len(study.Sides) > 0 && len(f.spec.Zoom) > 0 {
		d, err := lab.Solve[*describe.Result](ctx, studies, r.For(describe.Name))
		if err != nil {
			return err
		}
		for i, name := range link.Varied(study.Sides, r.Options, d) {
			if ends, zoomed := f.spec.Zoom[name]; zoomed {
				r = r.With(study.Sides[i].From.Is(ends[0]), study.Sides[i].To.Is(ends[1]))
			}
		}
	}
	f.spec.Request = r
	return nil
}
