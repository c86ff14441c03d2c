package equilibrium

import "slices"

// Simple finds the state of a simple equilibrium from a close guess. It is far cheaper than Near, since it
// says nothing of the point, and knows of no conserved totals.
func (f *Field) Simple(guess, params []float64) (state []float64, ok bool) {
	f.params, f.held, f.totals = params, nil, nil
	state = slices.Clone(guess)
	return state, newton{Field: f, level: guess, hasty: true}.converge(state)
}
