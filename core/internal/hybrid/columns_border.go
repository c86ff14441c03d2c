package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// A formula may be read exactly on a border that no guard watches, as "if n >= N" is when a counter reaches a
// parameter. The derivative by N would seem to be 0, where really the motion jumps.

// borders has the cells of some. Measure leaves whether each is met, and the gradient of its gap.
type borders struct {
	measure   *kernel.Routine
	met       []kernel.Cell
	gradients [][]kernel.Cell
}

func (c columnCompiler) borders(list []expr.Border) (b borders) {
	b.met = c.program.Cells(len(list))
	b.measure = c.program.Routine(c.program.Block(func(a *kernel.Assignments) {
		for i, border := range list {
			a.Set(b.met[i], c.place(border.Met()))
			b.gradients = append(b.gradients, c.assignGradient(a, border.Gap(), noRow))
		}
	}))
	return b
}

// bordersOf returns those of formulas of the model, of which any may be nil.
func (c columnCompiler) bordersOf(formulas ...node) []expr.Border {
	var adopted []node
	for _, formula := range formulas {
		if formula != nil {
			adopted = append(adopted, c.adopt(formula))
		}
	}
	return expr.Borders(adopted...)
}

// stillBorders returns those of the rates, thresholds and times that no flow can cross.
func (c columnCompiler) stillBorders() []expr.Border {
	var list []expr.Border
	for _, v := range c.Model.Variables {
		list = append(list, c.bordersOf(v.Rate, v.Start)...)
	}
	for _, impulse := range c.Model.Impulses {
		list = append(list, c.bordersOf(impulse.Lag)...)
		if t := impulse.Threshold; t != nil {
			list = append(append(list, c.bordersOf(t.Left, t.Right)...), expr.Border{Left: c.adopt(t.Left), Right: c.adopt(t.Right)})
		}
		if impulse.Clock != nil {
			list = append(list, c.bordersOf(timesOf(impulse.Clock)...)...)
		}
	}
	return slices.DeleteFunc(list, func(b expr.Border) bool { return c.flows(b.Left) || c.flows(b.Right) })
}

// checkBorders doubts the columns that move the point off a border, at a time that moves by timing.
func (k *carrier) checkBorders(b *borders, timing []float64) {
	if len(b.met) == 0 {
		return
	}
	k.call(b.measure)
	c, n := k.cells, len(k.variables)
	for i, gradient := range b.gradients {
		for column := 0; c[b.met[i]] != 0 && column < len(timing); column++ {
			var sum, size float64
			add := func(term float64) { sum, size = sum+term, size+math.Abs(term) }
			add(c[gradient[n+1+column]])
			add(product(c[gradient[n]], timing[column]))
			for row, cells := range k.columns.matrix {
				add(product(c[gradient[row]], math.Ldexp(c[cells[column]], k.exponents[row])))
				add(product(c[gradient[row]], product(k.rate(row), timing[column])))
			}
			if math.Abs(sum) > sameShare*size {
				k.doubt(column, "the two sides of a comparison are equal, and a change would tip it either way.")
			}
		}
	}
}
