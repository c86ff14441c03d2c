package hybrid

import "saltus/core/internal/kernel"

// Jacobian writes the derivative of the smooth variables' rates by them, row after row, at the
// fraction s of the stretch. It needs a system with tangents.
func (step Step) Jacobian(s float64, entries []float64) {
	r := step.run
	c, t, l, latest := r.cells, r.tangents, r.linear, r.stepper.Latest
	r.moveTo(s * step.fraction)
	l.kept = l.kept[:0]
	for _, cells := range [...][]kernel.Cell{latest, t.drift, t.base} {
		for _, cell := range cells {
			l.kept = append(l.kept, c[cell])
		}
	}
	// The tangents' rates are linear in them, so at the identity they are the Jacobian.
	for row, v := range r.Smooth {
		for _, cell := range t.matrix[row] {
			c[cell] = 0
		}
		c[t.matrix[row][row]], c[t.drift[row]], c[t.base[row]] = 1, 1, c[r.variables[v].scale]
	}
	r.evaluatePoint()
	c.Load(entries, latest[r.tangentComponent(0, 0):][:len(entries)])
	c.Store(latest, l.kept)
	c.Store(t.drift, l.kept[len(latest):])
	c.Store(t.base, l.kept[len(latest)+len(t.drift):])
}

// Span is the stretch's length, without the rounding of its ends.
func (step Step) Span() float64 { return step.fraction * step.run.cells[step.run.stepper.H] }
