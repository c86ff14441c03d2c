package figures

import (
	"context"
	"maps"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/observed"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/data"
)

// addData lays any observations over a view that shows them. Unless a run's end is given, it is the last of their times.
func (f *Figure) addData(ctx context.Context, given option.Values) error {
	r := f.spec.Request.For(data.Name, observed.Options()...)
	maps.Copy(r.Options, given.Only(observed.Options()...))
	if !observed.Given(r) {
		return nil
	}
	if !slices.ContainsFunc(f.view.Overlays, func(o plot.Overlay) bool { return o.Study == data.Name }) {
		if observed.Data.In(given) != "" {
			f.ignore("view", f.view.Name, observed.Data.Name)
		}
		return nil
	}
	result, err := lab.Solve[*data.Result](ctx, f.plotter.Catalog, r)
	if err != nil {
		return err
	}
	f.hold(0, result)
	if f.subject.Trajectories {
		f.spec.Request.Options = f.spec.Request.Options.Without(observed.Options()...)
	}
	f.notes = append(f.notes, result.Notes...)
	_, ends := course.Until.Given(f.spec.Request.Options)
	if last := result.Times[len(result.Times)-1]; !ends && f.subject.Trajectories && last > f.spec.Begins() {
		f.spec.Request = f.spec.Request.With(course.Until.Is(last))
	}
	return nil
}
