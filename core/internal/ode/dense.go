package ode

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Fit computes Dense for the last trial. It moves the problem's point.
func (d *DOP853) Fit() []*kernel.Block {
	p := d.program
	return append(d.stages(endStage+1, stages-1), p.Block(func(a *kernel.Assignments) {
		h := p.Read(d.H)
		for i, cells := range d.Dense {
			first, last := h.Mul(p.Read(d.Slope[i])), h.Mul(p.Read(d.k[endStage][i]))
			change := h.Mul(d.combine(&coupling[endStage], i))
			// The method's own form is s(f0 + r(f1 + s(f2 + r(f3 + s(f4 + r(f5 + s f6)))))), r = 1 - s.
			f1, f2 := first.Sub(change), change.Times(2).Sub(first.Add(last))
			var f [4]*expr.Node
			for k := range f {
				f[k] = h.Mul(d.combine(&denseWeights[k], i))
			}
			f3, f4, f5, f6 := f[0], f[1], f[2], f[3]
			a.SetAll(cells, []*expr.Node{
				first,
				f2.Sub(f1).Add(f3),
				f4.Add(f5).Sub(f2).Sub(f3.Times(2)),
				f3.Add(f6).Sub(f4.Times(2)).Sub(f5.Times(3)),
				f4.Add(f5.Sub(f6).Times(3)),
				f6.Times(3).Sub(f5),
				f6.Neg(),
			})
		}
	}))
}

// Interpolate puts the problem's point at Fraction of the last trial, after Fit.
func (d *DOP853) Interpolate() *kernel.Block {
	p := d.program
	return p.Block(func(a *kernel.Assignments) {
		s := p.Read(d.Fraction)
		for i, c := range d.problem.State {
			a.Set(c, p.Read(d.Y[i]).Add(s.Mul(kernel.Polynomial(s, p.ReadAll(d.Dense[i])))))
		}
		a.Set(d.problem.Time, p.Read(d.T).Add(s.Mul(p.Read(d.H))))
	})
}
