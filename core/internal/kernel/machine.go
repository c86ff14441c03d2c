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
	// compiled runs the program's engine. Until that has been tried, work counts instructions.
	compiled *instance
	tried    bool
	work     int
	// integrating is the depth of nested integrals, and samples what is left of their budget.
	integrating, samples int
	// On the tape, moved is a band loop's code for the present band, and strides how far each cell moves.
	moved   []instruction
	strides []Cell
}

// NewMachine returns a machine whose cells are all zero.
func (p *Program) NewMachine() *Machine {
	m := &Machine{program: p, memory: newMemory(p), tried: !p.fast}
	for start := 0; start < p.extent(); start += max(int(p.size), Lanes) {
		cells := Lane(m.memory[start:])
		for pattern, c := range p.constants {
			for lane := range Cell(Lanes) {
				cells[c+lane] = math.Float64frombits(pattern)
			}
		}
		if p.table != nil {
			p.table.markUsed(cells)
		}
	}
	m.warm(0)
	return m
}

// Lane returns the cells of one lane.
func (m *Machine) Lane(lane int) Lane { return m.memory[lane*m.program.laneStride():] }

// Save appends all of a lane's cells to saved.
func (m *Machine) Save(lane int, saved []float64) []float64 {
	cells := m.Lane(lane)
	for c := Cell(0); c < m.program.size; c += Lanes {
		saved = append(saved, cells[c])
	}
	return saved
}

// Restore undoes what has happened to a lane since Save.
func (m *Machine) Restore(lane int, saved []float64) {
	cells := m.Lane(lane)
	for k, value := range saved {
		cells[k*Lanes] = value
	}
}

// warm books work done on the tape, and moves to the engine when that is worth it.
func (m *Machine) warm(work int) {
	m.work += work
	if m.tried || m.work < machineWarmUp {
		return
	}
	total := m.program.work.Add(int64(m.work))
	m.work, m.tried = 0, total >= warmUpRuns*int64(m.program.length)
	if m.tried && m.program.engine() != nil {
		m.compiled = m.program.engine().attach(m.memory)
	}
}

// Run runs r on one lane.
func (m *Machine) Run(r *Routine, lane int) {
	if r.usual != nil {
		r = m.formFor(r, 1<<lane)
	}
	if m.compiled != nil && !r.interpreted {
		for again := true; again; again = !m.compiled.takesDetours() && m.takeDetour(r, lane) {
			m.compiled.run(2*r.id, lane*m.program.laneStride())
		}
		return
	}
	cells := m.Lane(lane)
	for done := false; !done; done = !r.loops || cells[r.done] != 0 && !m.takeDetour(r, lane) {
		for _, b := range r.blocks {
			if b.bands == nil {
				m.interpret(b.code, cells)
			} else {
				m.interpretBands(b, cells)
				m.work += len(b.code) * m.program.table.columns
			}
		}
		m.warm(r.length)
	}
}

// RunAbreast runs the loop r on the lanes whose bits are set in active, until at least one of them
// is done; the others are then between two turns. It may run r on idle lanes too, which must
// never be done.
func (m *Machine) RunAbreast(r *Routine, active uint) {
	if bits.OnesCount(active) == 1 || m.program.table != nil {
		for ; active != 0; active &= active - 1 {
			m.Run(r, bits.TrailingZeros(active))
		}
		return
	}
	if r.usual != nil {
		r = m.formFor(r, active)
	}
	if m.compiled != nil && !r.interpreted {
		for again := true; again; again = !m.compiled.takesDetours() && m.takeDetours(r) {
			m.compiled.run(2*r.id+1, 0)
		}
		return
	}
	for done := false; !done; done = ([Lanes]float64(m.memory[r.done:]) != [Lanes]float64{}) && !m.takeDetours(r) {
		for _, b := range r.blocks {
			m.interpretAbreast(b.code, m.memory)
		}
		m.warm(2 * r.length)
	}
}
