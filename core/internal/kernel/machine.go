package kernel

import "math"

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
	for bits, c := range p.constants {
		for lane := range Cell(Lanes) {
			m.memory[c+lane] = math.Float64frombits(bits)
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
// is done. It may leave the others between two turns of the loop, and may spoil the cells that r
// writes in lanes that are not active, where r must never report being done.
func (m *Machine) RunAbreast(r *Routine, active uint) {
	for lane := range Lanes {
		if active>>lane&1 == 1 {
			m.Run(r, lane)
		}
	}
}
