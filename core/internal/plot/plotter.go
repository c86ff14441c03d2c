package plot

import (
	"context"
	"reflect"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// Plotter draws views, and keeps the results behind them so that a change of size, zoom or theme
// solves nothing again. It is not safe for concurrent use.
type Plotter struct {
	// Catalog solves the trajectories and describes the model.
	Catalog *lab.Catalog
	views   []View

	results map[string]lab.Result
	// kept has the views' own states, by their types.
	kept map[reflect.Type]any
	// surveyWarnings are those of the parts kept, by study.
	surveyWarnings map[string][]string

	model    *notation.Model
	runs     map[string]*run.Result
	latest   []*run.Result
	theme    *sheet.Theme
	pictures map[string]*Picture
	// beside has a plotter for each compared setting, and others are those last drawn.
	beside [MostCompared]*Plotter
	others []Setting
}

// New returns a plotter of some views. If the catalog is partial, so is the list of views.
func New(studies *lab.Catalog, views []View) *Plotter {
	return &Plotter{
		Catalog: studies, views: views,
		results: map[string]lab.Result{}, kept: map[reflect.Type]any{}, surveyWarnings: map[string][]string{},
	}
}

// View returns the view of a name.
func (p *Plotter) View(name string) (View, error) {
	var names []string
	for _, v := range p.views {
		if v.Name == name {
			return v, nil
		}
		names = append(names, v.Name)
	}
	if p.Catalog.Partial {
		return View{}, lab.ErrBeyond
	}
	slices.Sort(names)
	return View{}, Refuse("there is no view %q; the views are %s", name, strings.Join(names, ", "))
}

// mostExpectedShapes bounds the room that a picture gets on account of the one before.
const mostExpectedShapes = 4096

// Draw solves the trajectories that a view needs, and draws it.
func (p *Plotter) Draw(ctx context.Context, spec Spec) (*Picture, error) {
	view, err := p.View(spec.View)
	if err != nil {
		return nil, err
	}
	for _, o := range view.AllOptions() {
		if err := o.Check(spec.Options); err != nil {
			return nil, Refuse("%v", err)
		}
	}
	j, err := p.job(ctx, spec)
	if err != nil {
		return nil, err
	}
	if foreign := view.Refuses & model.KindsNamed(j.Model.Kinds); foreign != 0 {
		return nil, Refuse("The view %s is not available for a model with %s.", view.Name, foreign.Phrase())
	}
	p.theme = themeOf(spec)
	j.view, j.Sheet = view, sheet.NewSheet(spec.Width, spec.Height, spec.Ratio, p.theme)
	if last := p.pictures[spec.View]; last != nil {
		// A slider changes the number of shapes only a little.
		count := min(len(last.Scene.Shapes), mostExpectedShapes)
		j.Shapes = make([]scene.Shape, 0, count+count/4)
	}
	j.Picture = &Picture{Scene: &j.Sheet.Scene, Panels: []sheet.Panel{}, Handles: []Handle{}, Shown: []string{}}
	draw := view.Draw
	if view.Compares {
		draw = withComparison(draw)
	}
	if err := draw(j); err != nil {
		return nil, err
	}
	j.noteWarnings()
	j.Description, j.Labels = j.description(), j.Words()
	p.pictures[spec.View] = j.Picture
	return j.Picture, nil
}

// job returns one that has its model, but nothing to draw on yet.
func (p *Plotter) job(ctx context.Context, spec Spec) (*Job, error) {
	identity := [2]string{spec.Request.Model, spec.Request.Source}
	if p.model == nil || p.model.Identity != identity {
		d, err := lab.Solve[*describe.Result](ctx, p.Catalog, spec.Request.For(describe.Name))
		if err != nil {
			return nil, err
		}
		p.model, p.pictures, p.latest, p.others = notation.NewModel(d, identity), map[string]*Picture{}, nil, nil
	}
	return &Job{Spec: spec, Context: ctx, Plotter: p, Model: p.model}, nil
}

// Kept returns the plotter's one value of a type, at first zero. A view keeps its state in a type of its own.
func Kept[T any](p *Plotter) *T {
	key := reflect.TypeFor[T]()
	state, ok := p.kept[key].(*T)
	if !ok {
		state = new(T)
		p.kept[key] = state
	}
	return state
}

// Refuse returns the error for what cannot be drawn as asked.
func Refuse(format string, args ...any) error { return lab.BadInput(format, args...) }
