package kernel

import (
	"math"
	"math/bits"
)

// Lane is one trajectory's cells. Index it by Cell only.
type Lane []float64

// Load copies cells into values.
func (l Lane) Load(values []float64, cells []Cell) {
	for i, c := range cells {
		values[i] = l[c]
	}
}

// Store copies values into cells.
func (l Lane) Store(cells []Cell, values []float64) {
	for i, c := range cells {
		l[c] = values[i]
	}
}

// Machine runs a program's routines. It is not for concurrent use.
type Machine struct {
	program *Program
	memory  []float64
	// integrating is the depth of nested integrals, and samples what is left of their budget.
	integrating, samples int
}

// NewMachine returns a machine whose cells are all zero.
func (p *Program) NewMachine() *Machine {
	m := &Machine{program: p, memory: make([]float64, p.size)}
	for pattern, c := range p.constants {
		for lane := range Cell(Lanes) {
			m.memory[c+lane] = math.Float64frombits(pattern)
		}
	}
	return m
}

// Lane returns the cells of one lane.
func (m *Machine) Lane(lane int) Lane { return m.memory[lane:] }

// Run runs r on one lane.
func (m *Machine) Run(r *Routine, lane int) {
	cells := m.Lane(lane)
	for {
		for _, b := range r.blocks {
			m.interpret(b.code, cells)
		}
		if !r.loops || cells[r.done] != 0 {
			return
		}
	}
}

// RunAbreast runs the loop r on the lanes whose bits are set in active, until at least one of them
// is done; the others are then between two turns. It may run r on idle lanes too, which must
// never be done.
func (m *Machine) RunAbreast(r *Routine, active uint) {
	if bits.OnesCount(active) == 1 {
		m.Run(r, bits.TrailingZeros(active))
		return
	}
	for {
		for _, b := range r.blocks {
			m.interpretAbreast(b.code)
		}
		if [Lanes]float64(m.memory[r.done:]) != [Lanes]float64{} {
			return
		}
	}
}
