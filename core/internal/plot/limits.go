package plot

import (
	"regexp"
	"slices"

	"saltus/core/study"
)

var namesFraction = regexp.MustCompile(`(?i)\b(fraction|probability|proportion|share)\b`)

// limits says whether a variable or a parameter makes no sense below 0, and whether also above 1.
func (m *described) limits(name string) (unsigned, fraction bool) {
	if i := slices.IndexFunc(m.Parameters, func(p study.ParameterInfo) bool { return p.Name == name }); i >= 0 {
		p := m.Parameters[i]
		return p.Min >= 0, p.Min >= 0 && p.Max <= 1 && namesFraction.MatchString(p.Label)
	}
	return slices.ContainsFunc(m.States, func(s study.StateInfo) bool { return s.Name == name && s.Nonnegative }), false
}

// goesNegative reports whether a variable falls below zero by more than the solver's error.
func goesNegative(runs []*study.Run, name string) bool {
	const noise = 1e-6
	return slices.ContainsFunc(runs, func(run *study.Run) bool {
		values := samples(run.Path, name)
		return len(values) > 0 && slices.Min(values) < -noise*slices.Max(values)
	})
}
