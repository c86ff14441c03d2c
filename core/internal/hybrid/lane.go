package hybrid

import (
	"math"

	"saltus/core/internal/kernel"
)

// lane is one run's share of a machine: its cells, and what can be read off them without any other
// state. It never changes, so each part of the run has its own copy.
//
// "The point" is the time and state in its cells at which routines evaluate.
type lane struct {
	*System
	machine *kernel.Machine
	index   int
	cells   kernel.Lane
	// exponents has the power of two that each mantissa is multiplied by. Only magnitudes writes it.
	exponents []int
	// memory is nil without delays.
	memory *memory
	// luck is nil unless the model is random.
	luck *luck
}

func (ln *lane) call(routine *kernel.Routine) { ln.machine.Run(routine, ln.index) }

// remembers reports whether the run has delays.
func (ln *lane) remembers() bool { return whole && ln.memory != nil }

// recall fills in the delayed variables at the point.
func (ln *lane) recall() {
	if ln.remembers() {
		ln.memory.recallAt(ln.cells[ln.time])
	}
}

// tolerance is the setting's Rtol.
func (ln *lane) tolerance() float64 { return ln.cells[ln.rtol] }

// rate is that of a variable at the start of the step.
func (ln *lane) rate(variable int) float64 {
	return math.Ldexp(ln.cells[ln.trial.Slope[variable]], ln.exponents[variable])
}

func (ln *lane) read(p *Point, time kernel.Cell, state []kernel.Cell) {
	p.T, p.Mantissa, p.Exponent = ln.cells[time], p.Mantissa[:0], p.Exponent[:0]
	for i, exponent := range ln.exponents[:ln.shown] {
		p.Mantissa, p.Exponent = append(p.Mantissa, ln.cells[state[i]]), append(p.Exponent, exponent)
	}
}

// values writes the variables at the point.
func (ln *lane) values(state []float64) {
	for i, exponent := range ln.exponents[:ln.shown] {
		state[i] = ln.cells[ln.state[i]]
		if exponent != 0 {
			state[i] = math.Ldexp(state[i], exponent)
		}
	}
}

// moveToStart puts the point where the next trial starts.
func (ln *lane) moveToStart() {
	c, d := ln.cells, ln.trial
	c[ln.time] = c[d.T]
	for i, cell := range ln.state {
		c[cell] = c[d.Y[i]]
	}
	ln.recall()
}

// slope is a guard's rate at the point, after measure.
func (ln *lane) slope(g *guard) float64 {
	return float64(ln.componentFactor(g) * ln.cells[ln.trial.Slope[g.component]])
}

// pin puts a variable exactly on the value that its guard was located at.
func (ln *lane) pin(g *guard) {
	if g.pinned >= 0 && ln.exponents[g.pinned] == 0 {
		ln.cells[ln.state[g.pinned]] = ln.cells[g.root]
	}
}
