package link

import (
	"context"
	"errors"
	"maps"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/describe"
)

// setting is a state with its model.
type setting struct {
	State
	declared Declared
	model    *describe.Result
}

// open loads the model of a state. key is where the link names it.
func (d Declared) open(ctx context.Context, s State, key string) (setting, error) {
	model, err := lab.Solve[*describe.Result](ctx, d.Studies, lab.Request{Study: describe.Name, Model: s.Model, Source: s.Source})
	if _, refused := errors.AsType[*lab.InputError](err); refused {
		err = lab.BadInput("The model of the key %s cannot be opened: %v", key, err)
	}
	if len(s.Starts) == 0 {
		s.Starts = []map[string]float64{{}}
	}
	return setting{s, d, model}, err
}

// beside returns a compared setting, with what it inherits.
func (s setting) beside(ctx context.Context, c Compared) (other setting, err error) {
	other = s
	if c.Model != "" {
		other, err = s.declared.open(ctx, State{Model: c.Model, Options: s.Options.Without(lab.Section)}, "vs")
		if err != nil {
			return other, err
		}
	}
	parameters, variables := parameterNames(other.model), other.model.Variables
	if err := (choices{"parameter or variable", slices.Concat(parameters, variables)}).hold("vs", namesIn(c.Set)...); err != nil {
		return other, err
	}
	sharedSet, sharedStart := map[string]float64{}, map[string]float64{}
	if c.Shared && other.model.Source != s.model.Source {
		for _, p := range s.model.Parameters {
			sharedSet[p.Name] = p.Value
		}
		for _, v := range s.model.States {
			sharedStart[v.Name] = v.Start
		}
	}
	other.Options = other.Options.With(lab.Set.Is(merged(parameters, sharedSet, lab.Set.In(s.Options), c.Set)))
	other.Starts = []map[string]float64{merged(variables, sharedStart, s.Starts[0], c.Set)}
	for _, start := range s.Starts[1:] {
		other.Starts = append(other.Starts, merged(variables, sharedStart, start))
	}
	return other, nil
}

// merged has for each of some names its last value.
func merged(names []string, layers ...map[string]float64) map[string]float64 {
	values := map[string]float64{}
	for _, layer := range layers {
		maps.Copy(values, layer)
	}
	maps.DeleteFunc(values, func(name string, _ float64) bool { return !slices.Contains(names, name) })
	return values
}

func without(values map[string]float64, names []string) map[string]float64 {
	values = maps.Clone(values)
	for _, name := range names {
		delete(values, name)
	}
	return values
}

// Linked keeps those of some options that a link can set.
func Linked(options []option.Any) []option.Any {
	return slices.DeleteFunc(slices.Clone(options), func(o option.Any) bool { return o.Spec().Link == "" })
}

// request has only the study's own options, and leaves out the values that it varies.
func (s setting) request(study lab.Study) lab.Request {
	r := lab.Request{Study: study.Name, Model: s.Model, Source: s.Source, Options: s.Options.Only(Linked(study.AllOptions())...)}
	r = r.With(lab.Init.Is(s.Starts[0]), course.WithPath.Is(true))
	var varied []string
	for _, e := range s.extents(study) {
		varied = append(varied, e.name)
		r = r.With(e.Param.Is(e.name))
		if !e.Starts {
			r = r.With(e.From.Is(e.ends[0]), e.To.Is(e.ends[1]))
		}
	}
	// No parameter has the name of a variable.
	r = r.With(lab.Set.Is(without(lab.Set.In(r.Options), varied)), lab.Init.Is(without(s.Starts[0], varied)))
	return s.declared.Studies.Own(r)
}

// runs is the request for its trajectories.
func (s setting) runs() lab.Request {
	return lab.Request{Model: s.Model, Source: s.Source, Options: s.Options.Only(lab.Set, course.Start, course.Until, lab.Rtol, lab.Seed)}
}
