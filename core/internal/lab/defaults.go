package lab

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// The defaults of an orbit diagram, which a description lists.
const (
	DefaultPoints    = 400
	DefaultTransient = 400
	DefaultKeep      = 100
)

// A run lasts defaultUntil, or defaultPeriods of the model's slowest clock or season.
// A model with delays takes at least defaultDelays of the longest.
const defaultUntil, defaultPeriods, defaultDelays = 100, 40, 20

// A map takes defaultGenerations, or mapPeriods of its slowest clock or season.
const defaultGenerations, mapPeriods = 50, 12

// Defaults are the values that a request for this model takes for what it leaves out, and what
// the page opens with.
type Defaults struct {
	Until float64 `json:"until"`
	// Param is empty for a model without parameters.
	Param     string   `json:"param"`
	From      float64  `json:"from"`
	To        float64  `json:"to"`
	Points    int      `json:"points"`
	Transient int      `json:"transient"`
	Keep      int      `json:"keep"`
	Plot      string   `json:"plot"`
	Views     []string `json:"views"`
	Controls  []string `json:"controls"`
	// Show has the words of the overlays that are on unless a link says otherwise.
	Show []string `json:"show,omitempty"`
}

// DefaultsOf fills in what a model does not state.
func DefaultsOf(m *model.Model) Defaults {
	own := m.Defaults
	d := Defaults{
		Until: own.Until, Param: own.Param, Plot: own.Plot, Views: own.Views, Controls: append([]string{}, own.Controls...),
		Show: own.Show, Points: DefaultPoints, Transient: DefaultTransient, Keep: DefaultKeep,
	}
	if d.Until == 0 {
		d.Until = naturalLength(m)
	}
	if d.Views == nil {
		d.Views = []string{"phase", "series"}
		if len(m.Variables) == 1 && m.Generation() == 0 && !slices.ContainsFunc(m.Impulses[0].Jumps, varies) {
			d.Views[0] = "map"
		}
	}
	if d.Param == "" && len(m.Parameters) > 0 {
		d.Param = m.Parameters[controlParameter(m)].Name
	}
	if i := slices.IndexFunc(m.Parameters, func(p model.Parameter) bool { return p.Name == d.Param }); i >= 0 {
		d.From, d.To = RangeOf(m, i)
	}
	d.Plot = cmp.Or(d.Plot, m.Variables[tellingVariable(m)].Name)
	return d
}

func varies(j model.Jump) bool { return j.Value.Uses&(expr.UsesTime|expr.UsesDraw) != 0 }

// RangeOf returns the range over which a parameter is swept by default.
func RangeOf(m *model.Model, param int) (from, to float64) {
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
	length, turns := 0.0, float64(defaultPeriods)
	if m.Generation() >= 0 {
		turns = mapPeriods
	}
	for i, v := range kernel.Evaluate(append(periods, times...), 0, nil, params) {
		factor := 2.0
		if i < len(periods) {
			factor = turns
		}
		if v *= factor; v > length && v < MaxTime {
			length = v
		}
	}
	length = cmp.Or(length, defaultUntil)
	if m.Generation() >= 0 {
		length = max(math.Ceil(length), defaultGenerations)
	}
	for _, delay := range m.Delays {
		if v := defaultDelays * kernel.Evaluate([]*expr.Node{delay.Value}, 0, nil, params)[0]; v > length && v < MaxTime {
			length = v
		}
	}
	return length
}

// controlParameter picks the last parameter in the section's jumps, or else the first of all.
func controlParameter(m *model.Model) (param int) {
	if m.Section >= 0 && m.Section != m.Generation() {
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
