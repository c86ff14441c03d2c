package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// tool is a plot.Tool as the page has it.
type tool struct {
	Kind     plot.ToolKind `json:"kind"`
	Name     string        `json:"name"`
	Option   *pageOption   `json:"option,omitempty"`
	Opposite *pageOption   `json:"opposite,omitempty"`
	With     *pageOption   `json:"with,omitempty"`
	Starts   bool          `json:"starts,omitempty"`
	Label    string        `json:"label,omitempty"`
	Noun     string        `json:"noun,omitempty"`
	Entries  []plot.Entry  `json:"entries,omitempty"`
	Among    plot.Among    `json:"among,omitempty"`
	Most     int           `json:"most,omitempty"`
	Empty    string        `json:"empty,omitempty"`
	When     plot.When     `json:"when,omitempty"`
	Show     string        `json:"show,omitempty"`
	Parts    []tool        `json:"parts,omitempty"`
	Refits   bool          `json:"refits,omitempty"`
	Lasting  bool          `json:"lasting,omitempty"`
	Narrow   bool          `json:"narrow,omitempty"`
	Telling  bool          `json:"telling,omitempty"`
}

func toolsOf(list []plot.Tool) ([]tool, error) {
	tools := []tool{}
	for _, t := range list {
		parts, err := toolsOf(t.Parts)
		if err != nil {
			return nil, err
		}
		declared := tool{
			Kind: t.Kind, Name: cmp.Or(t.Name, t.Label), Label: t.Label, Noun: t.Noun, Entries: t.Entries, Among: t.Names(), Most: t.Most,
			Empty: t.Empty, When: t.When, Show: t.Show, Parts: parts, Refits: t.Refits, Lasting: t.Lasting, Narrow: t.Narrow, Telling: t.Telling,
			Starts: t.Starts,
		}
		if t.With != nil {
			declared.With = new(pageOptionOf(t.With.Spec()))
		}
		if t.Opposite != nil {
			declared.Opposite = new(pageOptionOf(t.Opposite.Spec()))
		}
		if t.Option != nil {
			declared.bind(t.Option.Spec())
		}
		if declared.Kind == "" {
			return nil, fmt.Errorf("the tool %q has neither a kind nor an option", declared.Name)
		}
		tools = append(tools, declared)
	}
	return tools, nil
}

// checkTools refuses a tool that would change nothing in its view.
func checkTools(tools []plot.Tool, v plot.View, studies *lab.Catalog) error {
	taken, shown := specsOf(v.AllOptions()), []string{""}
	for _, o := range append([]plot.Overlay{{Study: v.Study}}, v.Overlays...) {
		if o.Study == "" {
			continue
		}
		s, err := studies.Study(o.Study)
		if err != nil {
			return err
		}
		taken, shown = append(taken, specsOf(s.AllOptions())...), append(shown, o.Show)
	}
	for _, t := range tools {
		if !slices.Contains(shown, t.Show) {
			return fmt.Errorf("a tool switches %s, but no overlay has that word", t.Show)
		}
		sets := func(o option.Spec) bool { return o.Name == t.Option.Spec().Name && o.Link != "" }
		if t.Option != nil && !slices.ContainsFunc(taken, sets) {
			return fmt.Errorf("a tool sets %s, but neither the view nor its studies take that from a link", t.Option.Spec().Name)
		}
		if err := checkTools(t.Parts, v, studies); err != nil {
			return err
		}
	}
	return nil
}

// bind fills in what follows from the tool's option.
func (t *tool) bind(o option.Spec) {
	t.Option = new(pageOptionOf(o))
	if t.Entries == nil && o.Kind == option.Word {
		for _, word := range o.Choices {
			t.Entries = append(t.Entries, plot.Entry{Value: word, Caption: word})
		}
	}
	t.Kind = cmp.Or(t.Kind, t.usualKind())
}

func (t *tool) usualKind() plot.ToolKind {
	switch kind := t.Option.Kind; {
	case kind == option.ByName:
		return plot.ValuesTool
	case t.Entries != nil || t.Among != "" && kind != option.Words:
		return plot.ChoiceTool
	case kind == option.Count || kind == option.Number:
		return plot.NumberTool
	case kind == option.Flag:
		return plot.ToggleTool
	default:
		return plot.TextTool
	}
}

// usualTools are those of a view that declares none: one for each option that a link can set, and
// a switch for each overlay.
func usualTools(v plot.View, needed lab.Study) (tools, extras []plot.Tool) {
	switch {
	case swept(needed) == 1:
		tools = append(tools, plot.Tool{Kind: plot.SweptRangeTool, Label: "against", Name: v.Title})
	case swept(needed) == 2:
		extras = append(extras, plot.Tool{Kind: plot.SweptPlaneTool, Name: v.Title, When: plot.WithTwoParameters})
	case len(needed.Sides) > 0:
		tools = append(tools, plot.Tool{Kind: plot.StartsPlaneTool, Name: "Start value"})
	}
	if len(needed.Sides) == 2 {
		extras = append(extras, plot.Tool{Kind: plot.CellsTool, Label: "cells", Name: "Cells along a side"})
	}
	ofRanges := strings.Fields("param from to param2 from2 to2")
	for _, o := range slices.Concat(needed.Options, v.AllOptions()) {
		if link := o.Spec().Link; link != "" && !slices.Contains(ofRanges, link) {
			label := strings.ReplaceAll(link, "-", " ")
			tools = append(tools, plot.Tool{Option: o, Label: label, Name: v.Title + " " + label})
		}
	}
	for _, o := range v.Overlays {
		if o.Show != "" {
			extras = append(extras, plot.Tool{Kind: plot.OverlayTool, Show: o.Show, Name: o.Show})
		}
	}
	return tools, extras
}
