package study

import (
	"cmp"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

const (
	defaultRtol      = 1e-9
	defaultPoints    = 400
	defaultTransient = 400
	defaultKeep      = 100
	// orbitRtol is the default where orbits are solved for.
	orbitRtol              = 1e-11
	defaultMaxOrder        = 16
	defaultSeeds           = 300
	defaultMapPoints       = 100
	defaultLyapunovReturns = 5000
	defaultVerdictReturns  = 400
	defaultGridPoints      = 60
	defaultGridTransient   = 200
	// leastMeasured is the fewest returns over which a sweep averages.
	leastMeasured         = 200
	defaultSpectrumLength = 4096
	// A run lasts defaultUntil, or defaultPeriods of the model's slowest clock or season.
	defaultUntil   = 100
	defaultPeriods = 40
)

// option returns a given value, checked against its bounds, or else the default.
func option[T int | float64](name string, given *T, fallback, low, high T) (T, error) {
	if given == nil {
		return fallback, nil
	}
	if !(low <= *given && *given <= high) {
		return 0, badInput("The option %s is %v, but must be between %v and %v.", name, *given, low, high)
	}
	return *given, nil
}

func defaultsOf(m *model.Model) Defaults {
	own := m.Defaults
	d := Defaults{
		Until: own.Until, Param: own.Param, Plot: own.Plot, Views: own.Views, Controls: append([]string{}, own.Controls...),
		Points: defaultPoints, Transient: defaultTransient, Keep: defaultKeep,
	}
	if d.Until == 0 {
		d.Until = naturalLength(m)
	}
	if d.Views == nil {
		d.Views = []string{"phase", "series"}
	}
	if d.Param == "" && len(m.Parameters) > 0 {
		d.Param = m.Parameters[controlParameter(m)].Name
	}
	if i := slices.IndexFunc(m.Parameters, func(p model.Parameter) bool { return p.Name == d.Param }); i >= 0 {
		d.From, d.To = rangeOf(m, i)
	}
	d.Plot = cmp.Or(d.Plot, m.Variables[tellingVariable(m)].Name)
	return d
}

// rangeOf returns the range over which a parameter is swept by default.
func rangeOf(m *model.Model, param int) (from, to float64) {
	if own := m.Defaults; own.Param == m.Parameters[param].Name && own.From != own.To {
		return own.From, own.To
	}
	return m.Parameters[param].Min, m.Parameters[param].Max
}

func naturalLength(m *model.Model) float64 {
	var periods, times []*expr.Node
	if m.Period != nil {
		periods = append(periods, m.Period)
	}
	for _, impulse := range m.Impulses {
		if clock := impulse.Clock; clock != nil && clock.Every != nil {
			periods = append(periods, clock.Every)
		} else if clock != nil {
			times = append(times, clock.At...)
		}
	}
	var params []float64
	for _, p := range m.Parameters {
		params = append(params, p.Value)
	}
	length := 0.0
	for i, v := range kernel.Evaluate(append(periods, times...), 0, nil, params) {
		factor := 2.0
		if i < len(periods) {
			factor = defaultPeriods
		}
		if v *= factor; v > length && v < maxTime {
			length = v
		}
	}
	return cmp.Or(length, defaultUntil)
}

// controlParameter picks the last parameter in the section's jumps, or else the first of all.
func controlParameter(m *model.Model) (param int) {
	if m.Section >= 0 {
		for _, jump := range m.Impulses[m.Section].Jumps {
			expr.Walk(func(n *expr.Node) {
				if n.Op == expr.Param {
					param = n.Index
				}
			}, jump.Value)
		}
	}
	return param
}

// tellingVariable picks the first variable that the section does not hold constant.
func tellingVariable(m *model.Model) int {
	if m.Section < 0 || m.Impulses[m.Section].Threshold == nil || len(m.Variables) == 1 {
		return 0
	}
	if t := m.Impulses[m.Section].Threshold; expr.Variables(t.Left, t.Right) == 1 {
		return 1
	}
	return 0
}
