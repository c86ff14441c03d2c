package poincare

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Totals returns the weights of the sums of smooth variables that a map conserves under its present
// parameters, as S + I in an epidemic. Each has an entry for every variable. They are found by probing.
func (m *Map) Totals() (totals [][]float64) {
	// What is left of a vector of usual length counts as nothing below lost.
	const lost, spareProbes = 1e-11, 4
	model, smooth := m.Run.Model, m.Run.Smooth
	if model.Generation() < 0 || len(smooth) < 2 {
		return nil
	}
	var basis [][]float64
	extends := func(vector []float64) bool {
		least := lost * max(1, floats.Norm(vector, 2))
		// The second pass removes the rounding of the first.
		for _, known := range slices.Concat(basis, basis) {
			floats.AddScaled(vector, -floats.Dot(vector, known), known)
		}
		length := floats.Norm(vector, 2)
		if length > least && length < math.Inf(1) {
			basis = append(basis, floats.ScaleTo(vector, 1/length, vector))
		}
		return length > least && length < math.Inf(1)
	}
	size := func(v int) float64 { return cmp.Or(m.Sizes[v], 1) }
	random, state := rand.New(rand.NewPCG(1, 1)), make([]float64, len(m.Sizes)) //nolint:gosec // The probes must be the same every time.
	for probe := 0; probe < len(smooth)+spareProbes && len(basis) < len(smooth); probe++ {
		for v := range state {
			state[v] = size(v) * random.Float64()
		}
		for _, jump := range m.jumps() {
			next, change := jump.At(float64(probe+1), state, m.Params), make([]float64, len(smooth))
			for k, v := range smooth {
				change[k] = (next[v] - state[v]) / size(v)
			}
			if floats.HasNaN(change) {
				return nil
			}
			extends(change)
		}
	}
	for k := 0; k < len(smooth) && len(basis) > 0; k++ {
		axis := make([]float64, len(smooth))
		if axis[k] = 1; len(basis) < len(smooth) && extends(axis) {
			weights := make([]float64, len(state))
			for l, v := range smooth {
				weights[v] = axis[l] / size(v)
			}
			totals = append(totals, weights)
		}
	}
	return totals
}

// jumps returns for each impulse the function that gives the state after it.
func (m *Map) jumps() []*kernel.Function {
	model := m.Run.Model
	for _, impulse := range model.Impulses[len(m.afterJumps):] {
		g, next := new(expr.Graph), make([]*expr.Node, len(model.Variables))
		for v := range next {
			next[v] = g.Leaf(expr.Var, v)
		}
		for _, jump := range impulse.Jumps {
			next[jump.Variable] = jump.Value
		}
		m.afterJumps = append(m.afterJumps, kernel.NewFunction(next))
	}
	return m.afterJumps
}
