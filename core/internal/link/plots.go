package link

import (
	"context"
	"errors"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/observed"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// Plot is one view of a link, with all that is to be solved for it.
type Plot struct {
	View plot.View
	// Spec lacks a size, and names no studies yet.
	Spec plot.Spec
	// Own asks for the view's study, if it has one.
	Own   lab.Request
	Parts []Part
	// ClosedForms says that the theorems' curves go over it.
	ClosedForms bool
}

// Part asks for a result that a plot can do without: that of an overlay, or one for a compared setting.
type Part struct {
	lab.Request
	// Setting counts the compared ones from 1. It is 0 for the link's own.
	Setting int
	// Asked is false for one that is drawn unasked, and so needs no excuse if it is refused.
	Asked bool
}

// Plots checks a state against its model, and returns the plots that the page shows for it. If views are
// chosen it returns those, as they would be beside the others.
func (d Declared) Plots(ctx context.Context, state State, chosen ...string) (plots []Plot, err error) {
	key := "model"
	if state.Source != "" {
		key = "src"
	}
	s, err := d.open(ctx, state, key)
	if err != nil {
		return nil, err
	}
	if len(s.Views) == 0 {
		s.Views = s.model.Defaults.Views
	}
	if s.Show == nil {
		s.Show = s.model.Defaults.Show
	}
	s.Views = slices.Concat(s.Views, chosen)
	if err := s.check(); err != nil {
		return nil, err
	}
	var others []setting
	for _, c := range s.Compared {
		other, err := s.beside(ctx, c)
		if err != nil {
			return nil, err
		}
		others = append(others, other)
	}
	for _, view := range d.Views {
		if !slices.Contains(s.Views, view.Name) || len(chosen) > 0 && !slices.Contains(chosen, view.Name) {
			continue
		}
		p, err := s.plot(ctx, view, others)
		if err != nil {
			return nil, InView(view, err)
		}
		plots = append(plots, p)
	}
	return plots, nil
}

// InView says which view a refusal is about.
func InView(view plot.View, err error) error {
	if _, refused := errors.AsType[*lab.InputError](err); refused {
		return lab.BadInput("The view %s cannot be drawn: %v", view.Name, err)
	}
	return err
}

func (s setting) plot(ctx context.Context, view plot.View, others []setting) (Plot, error) {
	p := Plot{View: view, Spec: s.spec(view), ClosedForms: view.ClosedForms && s.showsClosedForms()}
	if !view.Compares {
		others = nil
	}
	for _, other := range others {
		p.Spec.Compared = append(p.Spec.Compared, plot.Compared{Request: other.runs(), Starts: other.Starts, Studies: map[string]bool{}})
	}
	if view.Study != "" {
		if err := s.addStudy(ctx, &p, others); err != nil {
			return p, err
		}
	}
	for _, overlay := range view.Overlays {
		asked := slices.Contains(s.Show, overlay.Show) || overlay.Show == "" && slices.Contains(s.Views, overlay.With)
		if overlay.When == plot.WithData {
			if asked = observed.Given(lab.Request{Model: s.Model, Options: s.Options}); !asked {
				continue
			}
		}
		if !asked && !overlay.Always() || !overlay.Suits(model.KindsNamed(s.model.Kinds)) {
			continue
		}
		study, err := s.declared.Studies.Study(overlay.Study)
		if err != nil {
			return p, err
		}
		p.Parts = append(p.Parts, Part{s.request(study), 0, asked})
		for i := 0; i < len(others) && overlay.ForCompared(); i++ {
			p.Parts = append(p.Parts, Part{others[i].request(study), i + 1, asked})
		}
		if asked && overlay.Flag.Name != "" {
			p.Spec.Options = p.Spec.Options.With(overlay.Flag.Is(true))
		}
	}
	return p, nil
}

func (s setting) spec(view plot.View) plot.Spec {
	spec := plot.Spec{
		View: view.Name, Request: lab.Request{Model: s.Model, Source: s.Source}, Studies: map[string]bool{},
		Log: slices.Contains(s.Log, view.Name), Zoom: map[string][2]float64{}, Options: s.Options.Only(Linked(view.AllOptions())...),
	}
	if view.ShowsStarts() || view.Compares {
		spec.Request, spec.Starts = s.runs(), s.Starts
	}
	for key, ends := range s.Zoom {
		if axis, own := strings.CutPrefix(key, view.Name+"."); own {
			spec.Zoom[axis] = ends
		}
	}
	return spec
}

// addStudy asks for the view's own, and tells the spec what that varies.
func (s setting) addStudy(ctx context.Context, p *Plot, others []setting) error {
	study, err := s.declared.Studies.Study(p.View.Study)
	if err != nil {
		return err
	}
	var told []option.Entry
	for _, e := range s.extents(study) {
		if !e.Starts {
			told = append(told, e.Param.Is(e.name), e.From.Is(e.ends[0]), e.To.Is(e.ends[1]), option.Entry{Name: lab.Section.Name, Value: s.Options[lab.Section.Name]})
		}
	}
	p.Spec.Request = p.Spec.Request.With(told...)
	spanned := p.View.Page.Span.Of(p.Spec.Zoom)
	p.Own = s.request(study).With(spanned...)
	if len(study.Sides) > 0 {
		p.Own, err = s.survey(ctx, p.View, study, p.Own)
		return err
	}
	for i, other := range others {
		p.Parts = append(p.Parts, Part{other.request(study).With(spanned...), i + 1, true})
	}
	return nil
}

// showsClosedForms is false if the link may mean to hide the theorems. Their formulas are for the model's own section.
func (s setting) showsClosedForms() bool {
	hidden := slices.ContainsFunc(s.Hide, func(word string) bool { return !slices.Contains([]string{"verdict", "marks", "reveal"}, word) })
	return !hidden && s.Options[lab.Section.Name] == nil
}
