package link

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	evaluator "saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/studies/describe"
)

// choices are the names of one kind that a link may use.
type choices struct {
	kind  string
	names []string
}

// hold refuses the first of a key's names that is none of the choices.
func (c choices) hold(key string, names ...string) error {
	for _, name := range names {
		if !slices.Contains(c.names, name) {
			return lab.BadInput("For the key %s there is no %s %q. The choices are: %s.", key, c.kind, brief(name), cmp.Or(strings.Join(c.names, ", "), "none"))
		}
	}
	return nil
}

func parameterNames(m *describe.Result) (names []string) {
	for _, p := range m.Parameters {
		names = append(names, p.Name)
	}
	return names
}

func choicesIn(m *describe.Result) map[plot.Among]choices {
	plottables := slices.Clone(m.Variables)
	for _, q := range m.Quantities {
		plottables = append(plottables, q.Name)
	}
	var impulses, measures []string
	for i := range m.Impulses {
		impulses = append(impulses, fmt.Sprint(i))
	}
	for _, kind := range measure.Kinds() {
		if !kind.OfName {
			measures = append(measures, kind.Key)
			continue
		}
		for _, name := range plottables {
			measures = append(measures, kind.Key+"."+name)
		}
	}
	return map[plot.Among]choices{
		plot.AmongParameters: {"parameter", parameterNames(m)},
		plot.AmongVariables:  {"variable", m.Variables},
		plot.AmongPlottables: {"variable or quantity", append(plottables, "t")},
		plot.AmongImpulses:   {"impulse", impulses},
		plot.AmongMeasures:   {"measure", measures},
	}
}

// namesIn lists the names that a value uses.
func namesIn(value any) []string {
	switch value := value.(type) {
	case nil:
		return nil
	case []string:
		return value
	case map[string]float64:
		return slices.Sorted(maps.Keys(value))
	}
	return []string{fmt.Sprint(value)}
}

func allTools(tools []plot.Tool) (all []plot.Tool) {
	for _, tool := range tools {
		all = append(append(all, tool), allTools(tool.Parts)...)
	}
	return all
}

func toolsOf(view plot.View) []plot.Tool {
	return allTools(slices.Concat(view.Page.Tools, view.Page.Extras))
}

// check refuses a state that uses a name which the model or the page lacks.
func (s setting) check() error {
	among, views, words := choicesIn(s.model), choices{kind: "view"}, choices{kind: "overlay"}
	parameters, variables := among[plot.AmongParameters], among[plot.AmongVariables]
	faults := []error{s.checkCounts(), parameters.hold("set", namesIn(lab.Set.In(s.Options))...), variables.hold("plane", s.Plane...)}
	for _, start := range s.Starts {
		faults = append(faults, variables.hold("init", namesIn(start)...))
	}
	for _, side := range parameterSides() {
		faults = append(faults, parameters.hold(side.Param.Link, namesIn(s.Options[side.Param.Name])...))
	}
	for _, view := range s.declared.Views {
		views.names = append(views.names, view.Name)
		for _, overlay := range view.Overlays {
			if overlay.Show != "" && !slices.Contains(words.names, overlay.Show) {
				words.names = append(words.names, overlay.Show)
			}
		}
		for _, tool := range toolsOf(view) {
			faults = append(faults, s.checkTool(tool, among))
		}
	}
	return cmp.Or(append(faults, views.hold("view", s.Views...), views.hold("log", s.Log...), words.hold("show", s.Show...))...)
}

func (s setting) checkTool(tool plot.Tool, among map[plot.Among]choices) error {
	if tool.Names() == "" {
		return nil
	}
	o, own := tool.Option.Spec(), among[tool.Names()]
	if usual, ok := o.Default.(string); ok {
		own.names = append([]string{usual}, own.names...)
	}
	if o.Kind != option.ByName {
		own.kind = cmp.Or(tool.Noun, own.kind)
	}
	names := namesIn(s.Options[o.Name])
	if tool.Most > 0 && len(names) > tool.Most {
		return lab.BadInput("The key %s takes at most %d entries.", o.Link, tool.Most)
	}
	if tool.Names() == plot.AmongMeasures {
		return s.checkMeasures(o.Link, own, names)
	}
	return own.hold(o.Link, names...)
}

// checkMeasures takes any formula besides the usual choices.
func (s setting) checkMeasures(key string, usual choices, texts []string) error {
	for _, text := range texts {
		if slices.Contains(usual.names, text) {
			continue
		}
		own, err := s.declared.Studies.Prepare(lab.Study{Takes: model.AllKinds}, lab.Request{Model: s.Model, Source: s.Source})
		if err == nil {
			_, err = evaluator.Parse(own, text)
		}
		if err != nil {
			return lab.BadInput("For the key %s there is no %s %q. %v", key, usual.kind, brief(text), err)
		}
	}
	return nil
}

func (s setting) checkCounts() error {
	sides := parameterSides()
	switch {
	case len(s.Starts) > plot.MostStarts:
		return lab.BadInput("The key init can give at most %d starts.", plot.MostStarts)
	case len(s.Compared) > plot.MostCompared:
		return lab.BadInput("The key vs can give at most %d settings.", plot.MostCompared)
	case s.Plane != nil && (len(s.Plane) != 2 || s.Plane[0] == s.Plane[1]):
		return lab.BadInput("The key plane needs two different variables.")
	case s.Cells != nil && (*s.Cells < 2 || *s.Cells > plot.MostCells):
		return lab.BadInput("The key cells must be from 2 to %d.", plot.MostCells)
	case s.Options[sides[1].Param.Name] == sides[0].Param.Or(s.Options, s.model.Defaults.Param):
		return lab.BadInput("The key %s needs another parameter than the first.", sides[1].Param.Link)
	}
	return nil
}
