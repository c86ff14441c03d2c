package poincare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/hybrid"
)

// Ranges follows a return again, and gives the width of the range that each variable covers in it.
// Travel costs nothing, but misses a variable that turns at the section.
func (m *Map) Ranges(ret *Return) []float64 {
	low, high, state := ret.From.State(), ret.From.State(), ret.From.State()
	m.Run.OnStep = func(step hybrid.Step) {
		step.At(1, state)
		for i, x := range state {
			low[i], high[i] = min(low[i], x), max(high[i], x)
		}
	}
	defer func() { m.Run.OnStep = nil }()
	_, err := m.Apply(&ret.From)
	if err != nil {
		return make([]float64, len(state))
	}
	return floats.SubTo(high, high, low)
}

// Drift is the part of Travel that is due to the flow.
func (m *Map) Drift(ret *Return, variable int) float64 {
	k := slices.Index(m.Run.Smooth, variable)
	return max(math.Abs(ret.start.rates[k]), math.Abs(ret.end.rates[k])) * ret.Flight
}

// CrossingSpeed is the rate of the section's guard at the start of a return.
func (ret *Return) CrossingSpeed() float64 { return ret.start.speed }

// ArrivalSpeed is that at its end.
func (ret *Return) ArrivalSpeed() float64 { return ret.end.speed }
