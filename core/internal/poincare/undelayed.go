package poincare

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Undelayed returns the dynamics that hold where every delay is 0.
func (d *Dynamics) Undelayed() *Dynamics {
	d.undelayOnce.Do(func() { d.undelayed = New(d.Model.Undelayed()) })
	return d.undelayed
}

// DelaysVanish returns a test of whether they all do, for given parameters. That is not for concurrent use.
func (d *Dynamics) DelaysVanish() func(params []float64) bool {
	var values []*expr.Node
	for _, delay := range d.Model.Delays {
		values = append(values, delay.Value)
	}
	delays := kernel.NewFunction(values)
	return func(params []float64) bool {
		return !slices.ContainsFunc(delays.At(0, nil, params), func(delay float64) bool { return delay != 0 })
	}
}
