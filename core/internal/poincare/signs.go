package poincare

import (
	"math"
	"math/rand/v2"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// The flow keeps a density's sign, but a jump need not.

// signProbes is the number of states at which each jump is tried. They lie within signDecades of the usual sizes.
const signProbes, signDecades = 64, 6

// FreeSigns finds the densities that a jump can carry through zero, under any of the given parameters,
// and has them measured by their size instead of their logarithm. A jump that leaves zero at zero
// carries none through it, and neither does one that keeps what is positive so.
func (m *Map) FreeSigns(settings ...[]float64) {
	var variables []int
	var values []*expr.Node
	for _, impulse := range m.Run.Model.Impulses {
		for _, jump := range impulse.Jumps {
			variables, values = append(variables, jump.Variable), append(values, jump.Value)
		}
	}
	if values == nil {
		return
	}
	jumps, random := kernel.NewFunction(values), rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The probes must be the same every time.
	// One that is freed can free another.
	for before := ^m.signed; before != m.signed; {
		before = m.signed
		for _, params := range settings {
			var leaks, falls uint64
			for range signProbes {
				state := m.probe(random)
				for k, v := range variables {
					if jumps.At(0, state, params)[k] < 0 {
						falls |= 1 << v
					}
					own := state[v]
					state[v] = 0
					if math.Abs(jumps.At(0, state, params)[k]) > 0 {
						leaks |= 1 << v
					}
					state[v] = own
				}
			}
			m.signed |= leaks & falls
		}
	}
	for v := range m.Scales {
		if m.Run.Density(v) && !m.Logarithmic(v) {
			m.Scales[v] = m.Sizes[v]
		}
	}
}

// probe returns a random state, in which only variables that may change sign are negative.
func (m *Map) probe(random *rand.Rand) []float64 {
	state := make([]float64, len(m.Sizes))
	for v, size := range m.Sizes {
		if size == 0 {
			size = 1
		}
		state[v] = size * math.Pow(10, signDecades*(2*random.Float64()-1))
		if !m.Logarithmic(v) && random.IntN(2) == 0 {
			state[v] = -state[v]
		}
	}
	return state
}

// Logarithmic reports whether changes of a variable are measured relative to itself.
func (m *Map) Logarithmic(variable int) bool {
	return m.Run.Density(variable) && m.signed>>variable&1 == 0
}
