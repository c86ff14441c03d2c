package kernel

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"saltus/core/internal/expr"
)

// Lanes is the number of trajectories that a Machine advances abreast.
const Lanes = 4

// Cell indexes a Lane. The same cell of neighbouring lanes is adjacent in memory, unless there is a Table.
type Cell int32

// Program is a set of cells and of routines over them. It must be complete before its first
// Machine is made, and may then be shared.
type Program struct {
	// Graph is where the expressions for this program's blocks are built.
	Graph expr.Graph

	size      Cell
	constants map[uint64]Cell
	bounds    map[int]Cell
	scratch   []Cell
	integrals []integral
	table     *Table
	journal   journal
	// length counts the instructions of all blocks.
	length   int
	routines []*Routine
	// lower writes an expression in primitives, and leaves its integrals in screenings.
	lower      func(*expr.Node) *expr.Node
	screenings map[*expr.Node]screening

	// A fast program's machines move from the tape to its engine once work, in instructions, has
	// paid for compiling it. The engine is nil if it cannot be had.
	fast   bool
	work   atomic.Int64
	engine func() *engine
}

// NewProgram returns an empty program.
func NewProgram() *Program {
	p := &Program{constants: map[uint64]Cell{}, bounds: map[int]Cell{}, screenings: map[node]screening{}}
	gate, primitives := p.Graph.Gated(), p.Graph.Rewrite(p.expand)
	p.lower = func(n node) node {
		// Most of a step is such sums, which neither pass would change.
		if p.Graph.HasPolynomial(n) {
			return n
		}
		return primitives(gate(n))
	}
	return p
}

// Accelerate lets a complete program be compiled. Results stay the same.
func (p *Program) Accelerate() {
	// The generated code reads these, and a program cannot grow once it has machines.
	for _, v := range []float64{0, math.Copysign(0, -1), 1, 1 << 52, expr.Pow2Offset} {
		p.constant(v)
	}
	p.fast, p.engine = p.length <= maxCompiled, sync.OnceValue(func() *engine { return newEngine(p) })
}

// laneStride is the distance between the same cell of neighbouring lanes.
func (p *Program) laneStride() int {
	if p.table != nil {
		return int(p.size)
	}
	return 1
}

// extent is the number of values in a machine's cells, and room that with its journals.
func (p *Program) extent() int { return max(int(p.size), Lanes*p.laneStride()) }
func (p *Program) room() int   { return p.extent() + Lanes*p.journalSize() }

// Cell returns a new cell, which starts at zero.
func (p *Program) Cell() Cell {
	p.size += Lanes
	return p.size - Lanes
}

// Cells returns n new cells.
func (p *Program) Cells(n int) []Cell {
	cells := make([]Cell, n)
	for i := range cells {
		cells[i] = p.Cell()
	}
	return cells
}

// Read returns the expression for what c holds when a block begins.
func (p *Program) Read(c Cell) *expr.Node { return p.Graph.Leaf(expr.Cell, int(c)) }

// ReadAll is Read for each of cells.
func (p *Program) ReadAll(cells []Cell) []*expr.Node {
	nodes := make([]*expr.Node, len(cells))
	for i, c := range cells {
		nodes[i] = p.Read(c)
	}
	return nodes
}

func (p *Program) constant(v float64) Cell { return cellFor(p, p.constants, math.Float64bits(v)) }

func cellFor[K comparable](p *Program, cells map[K]Cell, key K) Cell {
	c, ok := cells[key]
	if !ok {
		c = p.Cell()
		cells[key] = c
	}
	return c
}

// Routine is a sequence of blocks.
type Routine struct {
	id     int
	blocks []*Block
	// A routine that loops runs again until the cell done is not zero.
	loops   bool
	done    Cell
	detours []detour
	// usual is its form while the cells ones hold 1, or nil.
	usual *Routine
	ones  []Cell
	// length counts its instructions. One with an integral or a quantile among them is always interpreted.
	length      int
	interpreted bool
	// banded is set if it loops over the table.
	banded bool
}

// Routine returns a routine that runs blocks once. A block may appear any number of times.
func (p *Program) Routine(blocks ...*Block) *Routine {
	r := &Routine{id: len(p.routines)}
	for _, b := range blocks {
		r.blocks, r.banded = append(append(r.blocks, b.before...), b), r.banded || b.before != nil
	}
	for _, b := range r.blocks {
		r.length += len(b.code)
		r.interpreted = r.interpreted || slices.ContainsFunc(b.code, func(in instruction) bool { return in.op > expr.Exponent })
	}
	p.routines = append(p.routines, r)
	return r
}

// inlined reports whether it is compiled as one piece of straight code.
func (r *Routine) inlined() bool { return r.length <= maxInlined && !r.banded }

// code returns the instructions of all its blocks.
func (r *Routine) code() []instruction {
	code := make([]instruction, 0, r.length)
	for _, b := range r.blocks {
		code = append(code, b.code...)
	}
	return code
}

// Loop returns a routine that runs blocks over and over, until they leave done not zero.
func (p *Program) Loop(done Cell, blocks ...*Block) *Routine {
	r := p.Routine(blocks...)
	r.loops, r.done = true, done
	return r
}
