package poincare

import "slices"

// Likeness is what a map is set to at one time. Another map of the same dynamics can take it on, and so
// work on the same orbits in another goroutine.
type Likeness struct {
	problem       Problem
	scales, sizes []float64
	signed        uint64
}

// Likeness returns the present one.
func (m *Map) Likeness() Likeness {
	return Likeness{m.Problem, slices.Clone(m.Scales), slices.Clone(m.Sizes), m.signed}
}

// TakeOn sets the map to a likeness.
func (m *Map) TakeOn(l Likeness) {
	copy(m.Scales, l.scales)
	copy(m.Sizes, l.sizes)
	m.signed = l.signed
	// The problem is as valid as it was for the other map.
	_ = m.Vary(l.problem)
}
