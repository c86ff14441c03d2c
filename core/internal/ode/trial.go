package ode

import (
	"iter"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Degree is the highest that dense output can have.
const Degree = 7

// Problem is a system of differential equations over cells.
type Problem struct {
	// Time and State are the point at which Rates are evaluated.
	Time  kernel.Cell
	State []kernel.Cell
	// Rates has an entry for each of State, and may have more: passengers. These are rates of
	// functions of the state, which get an error estimate and dense output but have no cell.
	Rates []*expr.Node
	// Inputs are cells that the rates read, and that follow a course in time which the caller knows.
	Inputs []kernel.Cell
	// If Table is set, State has a matrix of it from TableStart on. Outside that matrix's first column,
	// rates and tolerances are nil.
	Table      *kernel.Table
	TableStart int
}

// Cells returns new cells for the first n components, laid out as State is.
func (problem *Problem) Cells(p *kernel.Program, n int) []kernel.Cell {
	if problem.Table == nil {
		return p.Cells(n)
	}
	cells := append(p.Cells(problem.TableStart), problem.Table.Cells()...)
	return append(cells, p.Cells(n-len(cells))...)
}

// written yields those of the components' cells that a block spells out. The table's loop does the rest.
func (d *Trial) written(cells []kernel.Cell) iter.Seq2[int, kernel.Cell] {
	return func(yield func(int, kernel.Cell) bool) {
		for i, c := range cells {
			if d.problem.Rates[i] != nil && !yield(i, c) {
				return
			}
		}
	}
}

// copy assigns one set of the components' cells to another.
func (d *Trial) copy(a *kernel.Assignments, to, from []kernel.Cell) {
	for i, c := range d.written(to) {
		a.Set(c, d.program.Read(from[i]))
	}
}

// Trial holds the cells in which a method leaves its latest step. It is the contract between all
// methods and those who read their steps:
//
//   - A trial starts at the end of the last if that was accepted, and else at T and Y. It is Next
//     long, but ends exactly on Stop rather than pass it.
//   - It sets T, T1, H, Y1 and Accepted, and proposes Next. Stop belongs to the caller, who may also
//     change Next, or take a step back by clearing Accepted.
//   - The dense output of an accepted trial is a polynomial from Y to Y1, for passengers too. It is
//     as accurate as the tolerances ask, since impulses are located on it.
//   - Restart begins anywhere, and leaves nothing of the steps before but Next.
//
// Its methods that return blocks serve in the kernel, and those that take a lane in Go.
type Trial struct {
	// The last trial went from T and Y to T1 and Y1, a step of H. Accepted is 1 if it passed.
	T, T1, H, Accepted kernel.Cell
	Y, Y1              []kernel.Cell
	// Slope is the rate of each component at T, and EndSlope that at T1 after a trial in the kernel.
	Slope, EndSlope []kernel.Cell
	// Latest is where Evaluate leaves the rates.
	Latest []kernel.Cell
	// Next is the size of the next trial, and Stop the time that it must not pass.
	Next, Stop kernel.Cell
	// Dense[i][k] is the coefficient of s^(k+1) in the change of component i over the fraction s
	// of the step. Fraction is the s that Interpolate uses.
	Dense    [][]kernel.Cell
	Fraction kernel.Cell
	// Before each trial the caller leaves in Samples[k] the problem's inputs at the fraction Nodes[k]
	// of it. The method chooses these, and the first is 0.
	Samples [][]kernel.Cell
	Nodes   []float64

	program  *kernel.Program
	problem  Problem
	evaluate *kernel.Block
	// rejected is set after a failed trial, which keeps the one after the next from growing.
	rejected kernel.Cell
}

// NewTrial lays out the cells for a problem in p.
func NewTrial(p *kernel.Program, problem Problem) *Trial {
	d := &Trial{
		program: p, problem: problem,
		T: p.Cell(), T1: p.Cell(), H: p.Cell(), Accepted: p.Cell(), Next: p.Cell(), Stop: p.Cell(),
		Fraction: p.Cell(), rejected: p.Cell(), Y: problem.Cells(p, len(problem.State)), Y1: problem.Cells(p, len(problem.State)),
		Latest: problem.Cells(p, len(problem.Rates)), Slope: problem.Cells(p, len(problem.Rates)),
	}
	d.Dense = slices.Collect(slices.Chunk(make([]kernel.Cell, Degree*len(problem.Rates)), Degree))
	for k := range Degree {
		for i, c := range problem.Cells(p, len(problem.Rates)) {
			d.Dense[i][k] = c
		}
	}
	d.evaluate = p.Block(func(a *kernel.Assignments) {
		for i, c := range d.written(d.Latest) {
			a.Set(c, problem.Rates[i])
		}
	})
	return d
}

// Evaluate computes the rates at the problem's point.
func (d *Trial) Evaluate() *kernel.Block { return d.evaluate }

// Restart makes the problem's point the start of the next trial, after Evaluate.
func (d *Trial) Restart() *kernel.Block { return d.restart(d.program.Graph.Const(1)) }

// RestartIf is Restart if the given cell is set, and else does nothing.
func (d *Trial) RestartIf(condition kernel.Cell) *kernel.Block {
	return d.restart(d.program.Read(condition))
}

func (d *Trial) restart(condition *expr.Node) *kernel.Block {
	p := d.program
	return p.Block(func(a *kernel.Assignments) {
		set := func(c kernel.Cell, value *expr.Node) { a.Set(c, condition.Select(value, p.Read(c))) }
		for i, c := range d.written(d.Slope) {
			set(c, p.Read(d.Latest[i]))
		}
		for i, c := range d.written(d.Y) {
			set(c, p.Read(d.problem.State[i]))
		}
		set(d.T, p.Read(d.problem.Time))
		set(d.Accepted, p.Graph.Const(0))
		set(d.rejected, p.Graph.Const(0))
	})
}

// Interpolate puts the problem's point at Fraction of the last trial, once it has dense output.
func (d *Trial) Interpolate() *kernel.Block {
	p := d.program
	return p.Block(func(a *kernel.Assignments) {
		s := p.Read(d.Fraction)
		for i, c := range d.written(d.problem.State) {
			a.Set(c, p.Read(d.Y[i]).Add(s.Mul(kernel.Polynomial(s, p.ReadAll(d.Dense[i])))))
		}
		a.Set(d.problem.Time, p.Read(d.T).Add(s.Mul(p.Read(d.H))))
	})
}

// begin opens a trial, given where the last one left the rates at its end.
func (d *Trial) begin(endSlope []kernel.Cell) *kernel.Block {
	p := d.program
	d.EndSlope = endSlope
	return p.Block(func(a *kernel.Assignments) {
		latest := func(old, fresh kernel.Cell) *expr.Node {
			value := p.Read(d.Accepted).Select(p.Read(fresh), p.Read(old))
			a.Set(old, value)
			return value
		}
		for i := range d.written(d.Y) {
			latest(d.Y[i], d.Y1[i])
		}
		for i := range d.written(d.Slope) {
			latest(d.Slope[i], endSlope[i])
		}
		t := latest(d.T, d.T1)
		t1 := t.Add(p.Read(d.Next)).Min(p.Read(d.Stop))
		a.Set(d.T1, t1)
		a.Set(d.H, t1.Sub(t))
	})
}

// conclude closes a trial with the truth that it passed, and the size that its error suggests.
func (d *Trial) conclude(accepted, next *expr.Node) *kernel.Block {
	p := d.program
	// A step cut short by Stop says nothing against the size that was planned.
	stopped := accepted.And(p.Read(d.T1).Equal(p.Read(d.Stop)))
	return p.Block(func(a *kernel.Assignments) {
		a.Set(d.Accepted, accepted)
		a.Set(d.rejected, accepted.Not())
		a.Set(d.Next, stopped.Select(next.Max(p.Read(d.Next)), next))
	})
}

// Begin opens a trial in Go. If the last one was accepted, Restart at its end must come first.
func (d *Trial) Begin(c kernel.Lane) {
	c[d.T1] = min(c[d.T]+c[d.Next], c[d.Stop])
	c[d.H] = c[d.T1] - c[d.T]
}

// Conclude closes a trial in Go, with the size that its error suggests for the next.
func (d *Trial) Conclude(c kernel.Lane, accepted bool, next float64) {
	if !accepted {
		c[d.Accepted], c[d.Next] = 0, next
		return
	}
	if c[d.T1] == c[d.Stop] {
		next = max(next, c[d.Next])
	}
	c[d.Accepted], c[d.Next] = 1, next
}

// SetDense makes shape, but for its constant term, the dense output of a component.
func (d *Trial) SetDense(c kernel.Lane, component int, shape Polynomial) {
	c.Store(d.Dense[component], shape[1:])
}

// Shorten keeps only a share of an accepted trial, whose new end is the problem's point.
func (d *Trial) Shorten(c kernel.Lane, share float64) {
	c[d.H] = float64(share * c[d.H])
	c[d.T1] = c[d.T] + c[d.H]
	for i, cell := range d.problem.State {
		c[d.Y1[i]] = c[cell]
	}
	for _, cells := range d.Dense {
		power := 1.0
		for _, cell := range cells {
			power *= share
			c[cell] *= power
		}
	}
}
