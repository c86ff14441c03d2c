package ode

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// still is the exact method for a problem in which nothing moves, such as a map between generations.
type still struct{ *Trial }

func (d still) Try() []*kernel.Block {
	p := d.program
	return []*kernel.Block{d.begin(d.Slope), p.Block(func(a *kernel.Assignments) {
		d.copy(a, d.Y1, d.Y)
		d.copy(a, d.problem.State, d.Y)
		a.Set(d.problem.Time, p.Read(d.T1))
	})}
}

func (d still) Judge(_ []*expr.Node, _ int, defined *expr.Node) *kernel.Block {
	h := d.program.Read(d.H)
	return d.conclude(defined, defined.Select(h.Times(maxGrowth), h.Times(minGrowth)))
}

// Fit leaves the dense output at zero.
func (still) Fit() []*kernel.Block { return nil }

func (d still) StageRange(int) (low, high *expr.Node) {
	return d.program.Graph.Const(0), d.program.Graph.Const(0)
}

func (still) Stiffness(kernel.Lane, []float64) float64 { return 0 }
