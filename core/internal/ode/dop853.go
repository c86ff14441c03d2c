// Package ode has the one-step methods. The explicit one is written as kernel blocks, so that a
// whole step with its control runs without leaving the kernel, for several trajectories abreast.
// The implicit one, for stiff equations, runs in Go.
package ode

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Degree is that of the dense output.
const Degree = 7

// Problem is a system of differential equations over cells.
type Problem struct {
	// Time and State are the point at which Rates are evaluated.
	Time  kernel.Cell
	State []kernel.Cell
	// Rates has an entry for each of State, and may have more: passengers. These are rates of
	// functions of the state, which get an error estimate and dense output but have no cell.
	Rates []*expr.Node
}

// DOP853 is the explicit Runge-Kutta method of order 8 by Dormand and Prince, with the error
// estimate and dense output of Hairer, Nørsett and Wanner, Solving Ordinary Differential
// Equations I (1993), II.10. A step costs 12 evaluations of the rates, its dense output 3 more.
type DOP853 struct {
	// The last trial went from T and Y to T1 and Y1, a step of H. Accepted is 1 if it passed;
	// then the next trial starts from its end.
	T, T1, H, Accepted kernel.Cell
	Y, Y1              []kernel.Cell
	// Slope is the rate of each component at T.
	Slope []kernel.Cell
	// Latest is where Evaluate leaves the rates.
	Latest []kernel.Cell
	// Next is the size of the next trial, which is cut short so as not to pass Stop.
	Next, Stop kernel.Cell
	// Dense[i][k] is the coefficient of s^(k+1) in the change of component i over the fraction s
	// of the step. Fraction is the s that Interpolate uses.
	Dense    [][]kernel.Cell
	Fraction kernel.Cell

	program  *kernel.Program
	problem  Problem
	evaluate *kernel.Block
	k        [stages][]kernel.Cell
	rejected kernel.Cell
}

// NewDOP853 lays out the method's cells in p.
func NewDOP853(p *kernel.Program, problem Problem) *DOP853 {
	d := &DOP853{
		program: p, problem: problem,
		T: p.Cell(), T1: p.Cell(), H: p.Cell(), Accepted: p.Cell(), Next: p.Cell(), Stop: p.Cell(),
		Fraction: p.Cell(), rejected: p.Cell(),
		Y: p.Cells(len(problem.State)), Y1: p.Cells(len(problem.State)), Latest: p.Cells(len(problem.Rates)),
	}
	for stage := range d.k {
		d.k[stage] = p.Cells(len(problem.Rates))
	}
	for range problem.Rates {
		d.Dense = append(d.Dense, p.Cells(Degree))
	}
	d.Slope = d.k[0]
	d.evaluate = p.Block(func(a *kernel.Assignments) { a.SetAll(d.Latest, problem.Rates) })
	return d
}

// Evaluate computes the rates at the problem's point.
func (d *DOP853) Evaluate() *kernel.Block { return d.evaluate }

// Restart makes the problem's point the start of the next trial, after Evaluate.
func (d *DOP853) Restart() *kernel.Block { return d.restart(d.program.Graph.Const(1)) }

// RestartIf is Restart if the given cell is set, and else does nothing.
func (d *DOP853) RestartIf(condition kernel.Cell) *kernel.Block {
	return d.restart(d.program.Read(condition))
}

func (d *DOP853) restart(condition *expr.Node) *kernel.Block {
	p := d.program
	return p.Block(func(a *kernel.Assignments) {
		set := func(c kernel.Cell, value *expr.Node) { a.Set(c, condition.Select(value, p.Read(c))) }
		for i, c := range d.Slope {
			set(c, p.Read(d.Latest[i]))
		}
		for i, c := range d.Y {
			set(c, p.Read(d.problem.State[i]))
		}
		set(d.T, p.Read(d.problem.Time))
		set(d.Accepted, p.Graph.Const(0))
		set(d.rejected, p.Graph.Const(0))
	})
}

// Trial tries one step, and leaves the problem's point at its end. Judge must follow.
func (d *DOP853) Trial() []*kernel.Block {
	p := d.program
	begin := p.Block(func(a *kernel.Assignments) {
		latest := func(old, fresh kernel.Cell) *expr.Node {
			value := p.Read(d.Accepted).Select(p.Read(fresh), p.Read(old))
			a.Set(old, value)
			return value
		}
		for i := range d.Y {
			latest(d.Y[i], d.Y1[i])
		}
		for i := range d.Slope {
			latest(d.Slope[i], d.k[endStage][i])
		}
		t := latest(d.T, d.T1)
		t1 := t.Add(p.Read(d.Next)).Min(p.Read(d.Stop))
		a.Set(d.T1, t1)
		a.Set(d.H, t1.Sub(t))
	})
	end := p.Block(func(a *kernel.Assignments) { a.SetAll(d.Y1, p.ReadAll(d.problem.State)) })
	return append(append([]*kernel.Block{begin}, d.stages(1, endStage)...), end)
}

// stages computes k[first] to k[last].
func (d *DOP853) stages(first, last int) []*kernel.Block {
	p := d.program
	var blocks []*kernel.Block
	for stage := first; stage <= last; stage++ {
		point := p.Block(func(a *kernel.Assignments) {
			h := p.Read(d.H)
			for i, c := range d.problem.State {
				a.Set(c, p.Read(d.Y[i]).Add(h.Mul(d.combine(&coupling[stage], i))))
			}
			t := p.Read(d.T1)
			if nodes[stage] != 1 {
				t = p.Read(d.T).Add(h.Times(nodes[stage]))
			}
			a.Set(d.problem.Time, t)
		})
		keep := p.Block(func(a *kernel.Assignments) { a.SetAll(d.k[stage], p.ReadAll(d.Latest)) })
		blocks = append(blocks, point, d.evaluate, keep)
	}
	return blocks
}

// combine is the weighted sum of component i's stages.
func (d *DOP853) combine(weights *[stages]float64, i int) *expr.Node {
	sum := d.program.Graph.Const(0)
	for stage, w := range weights {
		sum = sum.Add(d.program.Read(d.k[stage][i]).Times(w))
	}
	return sum
}

// StageRange is the range of the rate of component i over the stages of the last trial.
func (d *DOP853) StageRange(i int) (low, high *expr.Node) {
	low = d.program.Read(d.Slope[i])
	high = low
	for _, stage := range []int{3, 5, 6, 8, 9, 10, endStage} {
		k := d.program.Read(d.k[stage][i])
		low, high = low.Min(k), high.Max(k)
	}
	return low, high
}

// SlopeRange bounds that rate: it is StageRange, widened by half on each side for what lies between
// the stages.
func (d *DOP853) SlopeRange(i int) (low, high *expr.Node) {
	low, high = d.StageRange(i)
	margin := high.Sub(low).Times(0.5)
	return low.Sub(margin), high.Add(margin)
}
