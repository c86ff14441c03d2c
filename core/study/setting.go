package study

import (
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
	"saltus/core/internal/poincare"
	"saltus/models"
)

// setting is a request with its model loaded, and the options common to all studies checked.
type setting struct {
	request       Request
	source        string
	model         *model.Model
	dynamics      *poincare.Dynamics
	params, start []float64
	rtol          float64
	// section is -1 for a model without impulses.
	section int
	header  Header
	// budget is nil unless a study is under way.
	budget *budget

	// starts computes the model's own start values, of which init overrides some.
	starts *kernel.Function
	init   map[int]float64
}

func load(r Request) (s *setting, err error) {
	s = &setting{request: r, header: Header{Study: r.Study, Warnings: []string{}}}
	if s.source, err = sourceOf(r); err != nil {
		return nil, err
	}
	if s.dynamics, err = dynamicsOf(s.source); err != nil {
		return nil, err
	}
	s.model = s.dynamics.Model
	s.warn(s.model.Warnings...)
	var starts []*expr.Node
	for _, v := range s.model.Variables {
		s.header.Variables, starts = append(s.header.Variables, v.Name), append(starts, v.Start)
	}
	s.starts = kernel.NewFunction(starts)

	set, err := byName(r.Set, s.parameterNames(), "parameter")
	if err != nil {
		return nil, err
	}
	for _, p := range s.model.Parameters {
		s.params = append(s.params, p.Value)
	}
	s.params = override(s.params, set)
	if s.init, err = byName(r.Init, s.header.Variables, "variable"); err != nil {
		return nil, err
	}
	s.start = s.startAt(s.params)
	if i := slices.IndexFunc(s.start, notFinite); i >= 0 {
		return nil, badInput("The start value of %s is undefined for these parameters.", s.header.Variables[i])
	}

	if s.rtol, err = option("rtol", r.Rtol, defaultRtol, minRtol, maxRtol); err != nil {
		return nil, err
	}
	if r.Section != nil && len(s.model.Impulses) == 0 && *r.Section != -1 {
		return nil, badInput("The model has no impulse to choose as the section.")
	}
	s.section, err = option("section", r.Section, s.model.Section, min(0, s.model.Section), len(s.model.Impulses)-1)
	return s, err
}

func sourceOf(r Request) (string, error) {
	switch {
	case r.Model != "" && r.Source != "":
		return "", badInput("Give either a model's name or its source, not both.")
	case r.Source != "":
		return r.Source, nil
	case r.Model == "":
		return "", badInput("The model is missing or empty.")
	}
	source, ok := models.Source(r.Model)
	if !ok {
		return "", badInput("There is no built-in model %q. Choose from %s.", r.Model, strings.Join(models.Names(), ", "))
	}
	return source, nil
}

func (s *setting) parameterNames() []string {
	names := make([]string, len(s.model.Parameters))
	for i, p := range s.model.Parameters {
		names[i] = p.Name
	}
	return names
}

// startAt returns the start values for other parameters than the request's.
func (s *setting) startAt(params []float64) []float64 {
	return override(s.starts.At(0, nil, params), s.init)
}

func (s *setting) problem(params []float64) poincare.Problem {
	problem := poincare.Problem{Setting: hybrid.Setting{Params: params, Rtol: s.rtol}, Section: max(s.section, 0)}
	if s.budget != nil {
		problem.Cancelled, problem.Spent = s.budget.Err, &s.budget.spent
	}
	return problem
}

// warn adds the warnings that are new.
func (s *setting) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(s.header.Warnings, warning) {
			s.header.Warnings = append(s.header.Warnings, warning)
		}
	}
}

// namesOf lists the variables in a set.
func (s *setting) namesOf(set uint64) (names []string) {
	for i, name := range s.header.Variables {
		if set>>i&1 == 1 {
			names = append(names, name)
		}
	}
	return names
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// override returns a copy of values with some replaced.
func override(values []float64, changes map[int]float64) []float64 {
	values = slices.Clone(values)
	for i, v := range changes {
		values[i] = v
	}
	return values
}

// byName turns the keys of values into indices of names.
func byName(values map[string]float64, names []string, kind string) (map[int]float64, error) {
	indexed := map[int]float64{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		i, err := indexOf(name, names, kind)
		if err != nil {
			return nil, err
		}
		if _, twice := indexed[i]; twice {
			return nil, badInput("The %s %s is given twice.", kind, names[i])
		}
		if indexed[i] = values[name]; notFinite(values[name]) {
			return nil, badInput("The value of %s is not a finite number.", name)
		}
	}
	return indexed, nil
}

func indexOf(name string, names []string, kind string) (int, error) {
	i := slices.Index(names, lang.Canonical(name))
	switch {
	case i >= 0:
		return i, nil
	case len(names) == 0:
		return 0, badInput("The model has no %s %q, nor any other.", kind, name)
	}
	return 0, badInput("The model has no %s %q. Choose from %s.", kind, name, strings.Join(names, ", "))
}
