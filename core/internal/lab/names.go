package lab

import (
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lang"
)

// ParameterNames lists the parameters.
func (s *Setting) ParameterNames() []string {
	names := make([]string, len(s.Model.Parameters))
	for i, p := range s.Model.Parameters {
		names[i] = p.Name
	}
	return names
}

// Names lists the variables and then the named quantities.
func (s *Setting) Names() []string {
	names := append([]string{}, s.Variables...)
	for _, q := range s.Model.Quantities {
		names = append(names, q.Name)
	}
	return names
}

// NamesOf lists the variables in a set.
func (s *Setting) NamesOf(set uint64) (names []string) {
	for i, name := range s.Variables {
		if set>>i&1 == 1 {
			names = append(names, name)
		}
	}
	return names
}

// SectionOf is -1 for the maxima that stand in where a model has no impulse that goes on.
func (s *Setting) SectionOf(impulse int) int {
	if impulse >= len(s.Model.Impulses) {
		return -1
	}
	return impulse
}

// MaximaOf names the variable whose maxima are the returns, unless it is the first or there is none.
func (s *Setting) MaximaOf(watched int) string {
	if watched <= 0 {
		return ""
	}
	return s.Variables[watched]
}

// ByName turns the keys of values into indices of names.
func ByName(values map[string]float64, names []string, kind string) (map[int]float64, error) {
	indexed := map[int]float64{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		i, err := IndexOf(name, names, kind)
		if err != nil {
			return nil, err
		}
		if _, twice := indexed[i]; twice {
			return nil, BadInput("The %s %s is given twice.", kind, names[i])
		}
		if indexed[i] = values[name]; NotFinite(values[name]) {
			return nil, BadInput("The value of %s is not a finite number.", name)
		}
	}
	return indexed, nil
}

// IndexOf finds a name in any of its spellings. kind is a word for the refusal, such as "parameter".
func IndexOf(name string, names []string, kind string) (int, error) {
	i := slices.Index(names, lang.Canonical(name))
	switch {
	case i >= 0:
		return i, nil
	case len(names) == 0:
		return 0, BadInput("The model has no %s %q, nor any other.", kind, name)
	}
	return 0, BadInput("The model has no %s %q. Choose from %s.", kind, name, strings.Join(names, ", "))
}
