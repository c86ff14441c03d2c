package main

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// The declarations as the page has them: as plain data, with all defaults filled in.
type (
	verb string

	pageOption struct {
		Name    string      `json:"name"`
		Link    string      `json:"link"`
		Kind    option.Kind `json:"kind"`
		Default any         `json:"default,omitempty"`
		Min     *float64    `json:"min,omitempty"`
		Max     *float64    `json:"max,omitempty"`
		// Positive says that a number must be above 0.
		Positive bool `json:"positive,omitempty"`
	}

	study struct {
		Name verb `json:"name"`
		Long bool `json:"long"`
		// Batched says that it is solved by the operation relay.
		Batched bool `json:"batched,omitempty"`
		// Options names all that it takes, and Linked those that the page's state has.
		Options []string `json:"options"`
		Linked  []string `json:"linked"`
		Sides   []side   `json:"sides"`
		Refuses refusals `json:"refuses"`
	}

	// refusals has the kinds of model that are not taken, each with a reason or with "".
	refusals map[string]string

	side struct {
		From   string `json:"from"`
		To     string `json:"to"`
		Points string `json:"points"`
		Starts bool   `json:"starts"`
	}

	// runs says whose trajectories, or at least values and starts, a view shows.
	runs string

	view struct {
		Name     string           `json:"name"`
		Title    string           `json:"title"`
		About    string           `json:"about"`
		Question plot.Question    `json:"question"`
		Noun     string           `json:"noun,omitempty"`
		Hint     string           `json:"hint"`
		Shape    plot.Shape       `json:"shape"`
		When     plot.When        `json:"when,omitempty"`
		Zooms    []plot.Direction `json:"zooms"`
		Log      bool             `json:"log,omitempty"`
		Click    plot.Click       `json:"click,omitempty"`
		Runs     runs             `json:"runs,omitempty"`
		Study    verb             `json:"study,omitempty"`
		// Group, Deliberate and Again are as in plot.Page.
		Group      string `json:"group,omitempty"`
		Deliberate bool   `json:"deliberate,omitempty"`
		Again      string `json:"again,omitempty"`
		// Refuses is besides what its study does.
		Refuses refusals `json:"refuses,omitempty"`
		// Swept counts the parameters that its study varies.
		Swept    int       `json:"swept"`
		Span     *axisSpan `json:"span,omitempty"`
		Lacking  string    `json:"lacking,omitempty"`
		Overlays []overlay `json:"overlays"`
		// Options are those of its own that a link sets.
		Options []pageOption `json:"options"`
		Tools   []tool       `json:"tools"`
		Extras  []tool       `json:"extras"`
	}

	axisSpan struct {
		Axis string `json:"axis"`
		From string `json:"from"`
		To   string `json:"to"`
	}

	overlay struct {
		Study  verb      `json:"study"`
		Show   string    `json:"show,omitempty"`
		Beside string    `json:"beside,omitempty"`
		Always bool      `json:"always,omitempty"`
		When   plot.When `json:"when,omitempty"`
		// Flag is the view's option that says whether it is on.
		Flag string `json:"flag,omitempty"`
	}
)

const ownRuns, comparedRuns runs = "own", "compared"

type declarations struct {
	studies map[string]study
	views   []view
}

// declarations declares the types above.
func (ts *types) declarations(studies *lab.Catalog) {
	var verbs []verb
	for _, s := range studies.Studies {
		verbs = append(verbs, verb(s.Name))
	}
	union(ts, verbs...)
	union(ts, pageKeys()...)
	union(ts, ownRuns, comparedRuns)
	union(ts, option.Count, option.Number, option.Flag, option.Word, option.Words, option.Numbers, option.ByName)
	union(ts, plot.Half, plot.Square, plot.Wide, plot.Stacked, plot.Pair, plot.Tabled, plot.Strip)
	union(ts, plot.Questions()...)
	union(ts, plot.Across, plot.Up)
	union(ts, plot.AddStart, plot.MoveStart, plot.SetParameters)
	union(ts, plot.NumberTool, plot.StepperTool, plot.ChoiceTool, plot.ToggleTool, plot.ValuesTool, plot.TextTool, plot.AxesTool,
		plot.PicksTool, plot.SweptRangeTool, plot.SweptPlaneTool, plot.StartsPlaneTool, plot.CellsTool, plot.OverlayTool,
		plot.MeasureTool, plot.GoalTool, plot.VaryTool, plot.ConstraintsTool)
	union(ts, plot.AmongParameters, plot.AmongVariables, plot.AmongPlottables, plot.AmongImpulses, plot.AmongMeasures)
	union(ts, plot.WithImpulses, plot.WithTwoImpulses, plot.WithTwoParameters, plot.WithTwoVariables, plot.WithPlanarThreshold, plot.WithLine, plot.WithSpace,
		plot.WithParameter, plot.WithReturns, plot.WithRandom, plot.WithData)
	ts.of(reflect.TypeFor[study](), answer)
	ts.of(reflect.TypeFor[view](), answer)
}

func declarationsOf(studies *lab.Catalog, views []plot.View) (declarations, error) {
	d := declarations{studies: map[string]study{}}
	for _, s := range studies.Studies {
		d.studies[s.Name] = studyOf(s)
	}
	for _, v := range views {
		declared, err := viewOf(v, studies)
		if err != nil {
			return d, fmt.Errorf("the view %s: %w", v.Name, err)
		}
		d.views = append(d.views, declared)
	}
	return d, nil
}

func pageOptionOf(o option.Spec) pageOption {
	p := pageOption{Name: o.Name, Link: o.Link, Kind: o.Kind, Default: o.Default, Positive: o.Kind == option.Number && o.Min > 0}
	if o.Min != 0 || o.Max != 0 {
		p.Min, p.Max = &o.Min, &o.Max
	}
	return p
}

func studyOf(s lab.Study) study {
	declared := study{Name: verb(s.Name), Long: s.Long, Batched: s.Batched, Options: []string{}, Linked: []string{}, Sides: []side{}}
	declared.Refuses = refusals{}
	if s.Model == lab.Solved {
		declared.Refuses = refusalsOf(model.AllKinds&^s.Takes, s.WhyNot)
	}
	for _, o := range specsOf(s.AllOptions()) {
		declared.Options = append(declared.Options, o.Name)
		if o.Link != "" {
			declared.Linked = append(declared.Linked, o.Name)
		}
	}
	for _, own := range s.Sides {
		declared.Sides = append(declared.Sides, side{own.From.Name, own.To.Name, own.Points.Name, own.Starts})
	}
	return declared
}

func refusalsOf(refused model.Kinds, whyNot func(model.Kinds) string) refusals {
	reasons := refusals{}
	for _, kind := range refused.Each() {
		reason := ""
		if whyNot != nil {
			reason = whyNot(kind)
		}
		reasons[kind.Names()[0]] = reason
	}
	return reasons
}

// modelKind is what the page knows of one. Phrase completes "a model with".
type modelKind struct {
	Name   string `json:"name"`
	Phrase string `json:"phrase"`
	Random bool   `json:"random"`
}

func modelKinds() (kinds []modelKind) {
	for _, kind := range model.AllKinds.Each() {
		kinds = append(kinds, modelKind{kind.Names()[0], kind.Phrase(), kind&model.Random != 0})
	}
	return kinds
}

func viewOf(v plot.View, studies *lab.Catalog) (declared view, err error) {
	var needed lab.Study
	if v.Study != "" {
		if needed, err = studies.Study(v.Study); err != nil {
			return declared, err
		}
	}
	page := v.Page
	declared = view{
		Name: v.Name, Title: v.Title, About: v.About, Question: cmp.Or(page.Question, plot.WhatHappens),
		Noun: page.Noun, Hint: cmp.Or(page.Hint, v.About), Shape: cmp.Or(page.Shape, plot.Half),
		Zooms: append([]plot.Direction{}, page.Zooms...), Log: page.Log, Click: page.Click, When: page.When, Runs: runsOf(v),
		Study: verb(v.Study), Swept: swept(needed), Lacking: page.Lacking, Overlays: []overlay{}, Options: []pageOption{},
		Refuses: refusalsOf(v.Refuses, nil), Group: page.Group, Deliberate: page.Deliberate, Again: page.Again,
	}
	if span := page.Span; span != nil {
		declared.Span = &axisSpan{span.Axis, span.From.Name, span.To.Name}
	}
	for _, o := range v.Overlays {
		declared.Overlays = append(declared.Overlays, overlayOf(o))
	}
	for _, o := range specsOf(v.AllOptions()) {
		if o.Link != "" {
			declared.Options = append(declared.Options, pageOptionOf(o))
		}
	}
	if page.Tools == nil && page.Extras == nil {
		page.Tools, page.Extras = usualTools(v, needed)
	}
	if err := checkTools(slices.Concat(page.Tools, page.Extras), v, studies); err != nil {
		return declared, err
	}
	if declared.Tools, err = toolsOf(page.Tools); err != nil {
		return declared, err
	}
	declared.Extras, err = toolsOf(page.Extras)
	return declared, err
}

func overlayOf(o plot.Overlay) overlay {
	return overlay{Study: verb(o.Study), Show: o.Show, Beside: o.With, Always: o.Always(), When: o.When, Flag: o.Flag.Name}
}

func runsOf(v plot.View) runs {
	switch {
	case v.Compares:
		return comparedRuns
	case v.Study == "" || v.Page.Setting:
		return ownRuns
	default:
		return ""
	}
}

// swept counts the parameters that a study varies over the ranges in a link.
func swept(s lab.Study) (count int) {
	if len(s.Sides) > 0 && s.Sides[0].Starts {
		return 0
	}
	for _, o := range specsOf(s.Options) {
		if o.Link == "param" || o.Link == "param2" {
			count++
		}
	}
	return count
}
