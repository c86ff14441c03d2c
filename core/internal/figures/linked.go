package figures

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/link"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/run"
)

// Changes override what a link says.
type Changes struct {
	// Views, unless there are none, are drawn in place of the link's.
	Views []string
	// Values are options that a link can set, by name. Parameters and the first start are changed name by name.
	Values option.Values
	// Starts are added to the link's.
	Starts []map[string]float64
	// Show, unless nil, has the words of all overlays.
	Show []string
	// Zoom has ranges by axis, for all views, or by view and axis.
	Zoom map[string][2]float64
	Log  bool
	// Cells, unless nil, counts along each side of a survey that has two.
	Cells *int
	// Workers, unless 0, limits the cores.
	Workers int
	// First keeps only the first view, with a warning if there are others.
	First bool
	// Watch, if set, may add to each request a way to hear its progress. What it returns is called at the end.
	Watch func(*lab.Request) (done func())
}

// OfLink solves all that the page shows in the plots of a link.
func OfLink(ctx context.Context, declared link.Declared, text string, c Changes) (*Plate, error) {
	state, warnings, err := declared.Read(text)
	if err != nil {
		return nil, err
	}
	plots, err := c.plots(ctx, declared, state)
	if err != nil {
		return nil, err
	}
	plate := &Plate{Warnings: warnings, zoomed: slices.Sorted(maps.Keys(c.Zoom))}
	if c.First && len(plots) > 1 {
		plots = plots[:1]
		plate.warn(fmt.Sprintf("link: The link has several views, and these are the numbers of the first, %s. The option view chooses another.", plots[0].View.Name))
	}
	s := solver{studies: declared.Studies, changes: c, solved: map[string]lab.Result{}, plate: plate}
	for _, p := range plots {
		f := &Figure{plotter: plot.New(declared.Studies, declared.Views), view: p.View, spec: p.Spec}
		if err := s.fill(ctx, f, p); err != nil {
			return nil, link.InView(p.View, err)
		}
		plate.Figures = append(plate.Figures, f)
		for _, axis := range slices.Sorted(maps.Keys(p.Spec.Zoom)) {
			if _, everywhere := c.Zoom[axis]; !everywhere {
				plate.zoomed = append(plate.zoomed, p.View.Name+"."+axis)
			}
		}
	}
	return plate, nil
}

// plots returns those of a changed state.
func (c Changes) plots(ctx context.Context, declared link.Declared, s link.State) ([]link.Plot, error) {
	if foreign := c.Values.Foreign(append(declared.Options(), lab.Set, lab.Init)...); foreign != nil {
		return nil, lab.BadInput("No link has an option %q.", foreign[0])
	}
	if err := cmp.Or(lab.Set.Check(c.Values), lab.Init.Check(c.Values)); err != nil {
		return nil, lab.BadInput("%v", err)
	}
	if len(s.Starts) == 0 {
		s.Starts = []map[string]float64{{}}
	}
	set := map[string]float64{}
	maps.Copy(set, lab.Set.In(s.Options))
	maps.Copy(set, lab.Set.In(c.Values))
	maps.Copy(s.Starts[0], lab.Init.In(c.Values))
	maps.Copy(s.Options, c.Values.Without(lab.Init).With(lab.Set.Is(set)))
	s.Starts = append(s.Starts, c.Starts...)
	if c.Show != nil {
		s.Show = c.Show
	}
	if c.Cells != nil {
		s.Cells = c.Cells
	}
	if s.Zoom == nil {
		s.Zoom = map[string][2]float64{}
	}
	for _, view := range declared.Views {
		if c.Log && view.Page.Log {
			s.Log = append(s.Log, view.Name)
		}
		for axis, ends := range zoomOf(declared.Views, view, c.Zoom) {
			s.Zoom[view.Name+"."+axis] = ends
		}
	}
	plots, err := declared.Plots(ctx, s, c.Views...)
	if err != nil || len(c.Zoom) == 0 {
		return plots, err
	}
	// Only the plots tell which parameters vary. The range of a start value follows from the zoom itself.
	for _, p := range plots {
		study, _ := declared.Studies.Study(p.View.Study)
		for _, side := range study.Sides {
			if ends, zoomed := zoomOf(declared.Views, p.View, c.Zoom)[side.Param.In(p.Own.Options)]; zoomed && !side.Starts {
				s.Options = s.Options.With(side.From.Is(ends[0]), side.To.Is(ends[1]))
			}
		}
	}
	return declared.Plots(ctx, s, c.Views...)
}

// zoomOf returns by axis those of some ranges that are for one view, or for all.
func zoomOf(views []plot.View, view plot.View, zoom map[string][2]float64) map[string][2]float64 {
	own := map[string][2]float64{}
	for key, ends := range zoom {
		if !slices.ContainsFunc(views, func(v plot.View) bool { return strings.HasPrefix(key, v.Name+".") }) {
			own[key] = ends
		}
	}
	for key, ends := range zoom {
		if axis, named := strings.CutPrefix(key, view.Name+"."); named {
			own[axis] = ends
		}
	}
	return own
}

// solver solves each request of a link once, however many views show it.
type solver struct {
	studies *lab.Catalog
	changes Changes
	solved  map[string]lab.Result
	plate   *Plate
}

func (s solver) solve(ctx context.Context, r lab.Request) (lab.Result, error) {
	key := fmt.Sprint(r.Study, r.Model, r.Source, r.Options)
	if result := s.solved[key]; result != nil {
		return result, nil
	}
	if s.changes.Workers != 0 {
		r = r.With(lab.Workers.Is(s.changes.Workers))
	}
	if s.changes.Watch != nil {
		defer s.changes.Watch(&r)()
	}
	result, err := s.studies.Solve(ctx, r)
	if err == nil {
		s.solved[key] = result
	}
	return result, err
}

// fill gives a figure's plotter all that it shows.
func (s solver) fill(ctx context.Context, f *Figure, p link.Plot) (err error) {
	if err := checkOptions(p.View, p.Spec.Options); err != nil {
		return err
	}
	if p.View.Study == "" {
		p.Own.Study = run.Name
		f.Result, err = f.plotter.FirstRun(ctx, f.spec)
	} else {
		f.Result, err = s.solve(ctx, p.Own)
	}
	if err != nil {
		return err
	}
	if p.View.Keep != nil {
		f.plotter.Keep(f.Result, true)
	} else if p.View.Study != "" {
		f.hold(0, f.Result)
	}
	s.tell(f.Result, p.Own)
	for _, part := range p.Parts {
		if err := s.add(ctx, f, part); err != nil {
			return err
		}
	}
	if p.ClosedForms {
		return f.addClosedForms(ctx, p.Own)
	}
	return nil
}

// tell passes on what the verb of a study would say beside its result.
func (s solver) tell(result lab.Result, r lab.Request) {
	s.plate.warn(result.Head().Warnings...)
	study, err := s.studies.Study(r.Study)
	if err == nil && study.Method.Report != nil {
		s.plate.Remarks = withNew(s.plate.Remarks, study.Method.Report(result, r).Notes)
	}
}

// add lets a figure do without a part that is refused, as the page does.
func (s solver) add(ctx context.Context, f *Figure, part link.Part) error {
	result, err := s.solve(ctx, part.Request)
	switch {
	case err == nil:
		f.hold(part.Setting, result)
		if part.Asked && part.Setting == 0 {
			s.tell(result, part.Request)
		}
	case !refused(err):
		return err
	case part.Setting > 0 && part.Asked:
		s.plate.warn(fmt.Sprintf("link: The view %s lacks compared setting %d. %v", f.view.Name, part.Setting, err))
	case part.Asked:
		s.plate.warn(fmt.Sprintf("link: The view %s lacks the study %s. %v", f.view.Name, part.Study, err))
	}
	return nil
}

func refused(err error) bool {
	_, is := errors.AsType[*lab.InputError](err)
	return is
}
