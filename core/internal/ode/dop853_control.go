package ode

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// A step is safety times the largest that would pass, and within these factors of the last.
const (
	safety    = 0.9
	minGrowth = 0.2
	maxGrowth = 6
)

const (
	// thirdOrderWeight is that of the cruder of the two error estimates, as in the method's source.
	thirdOrderWeight = 0.01
	// leastSpread keeps an exact step from dividing 0 by 0.
	leastSpread     = 1e-300
	safetyToThe4th  = safety * safety * safety * safety
	safetyToThe16th = safetyToThe4th * safetyToThe4th * safetyToThe4th * safetyToThe4th
)

// Judge adds errors in squares.
func (d *dop853) Judge(tolerances []*expr.Node, dimension int, defined *expr.Node) *kernel.Block {
	p := d.program
	one, h := p.Graph.Const(1), p.Read(d.H)
	sum5, sum3, ends := d.errorSums(tolerances, false)
	if t := d.problem.Table; t != nil {
		column5, column3, columnEnds := d.errorSums(tolerances, true)
		sum5, sum3, ends = sum5.Add(t.Total(column5)), sum3.Add(t.Total(column3)), ends.Add(t.Total(columnEnds))
	}
	// This is NaN unless all is finite, and NaN neither passes nor lets the step grow.
	poison := defined.Select(ends.Sub(ends), p.Graph.Const(math.NaN())).Add(sum3.Sub(sum3))
	spread := sum5.Add(sum3.Times(thirdOrderWeight)).Add(poison.Plus(leastSpread))
	// The error is the root of squared over spread, and goes as the eighth power of the step.
	squared := sum5.Mul(sum5).Times(1 / float64(dimension))
	growth := kernel.RoughRoot(spread, sum5.Mul(sum5).Times(1/(safetyToThe16th*float64(dimension))))
	limit := p.Read(d.rejected).Select(one, p.Graph.Const(maxGrowth))
	return d.conclude(squared.Less(spread), h.Mul(p.Graph.Const(minGrowth).Max(growth).Min(limit)))
}

// errorSums adds up the squares of both error estimates, and the values and rates at the end. It does
// so for the table's first column, or else for all that is outside the table.
func (d *dop853) errorSums(tolerances []*expr.Node, inTable bool) (sum5, sum3, ends *expr.Node) {
	p := d.program
	zero, h := p.Graph.Const(0), p.Read(d.H)
	sum5, sum3, ends = zero, zero, zero
	for i, slope := range d.written(d.Slope[:len(tolerances)]) {
		if d.problem.Table.Has(slope) != inTable {
			continue
		}
		if i < len(d.Y) {
			ends = ends.Add(p.Read(d.Y1[i])).Add(p.Read(d.k[endStage][i]))
		}
		if tolerances[i] == nil {
			continue
		}
		weight := h.Div(tolerances[i])
		e5, e3 := d.combine(&error5, i).Mul(weight), d.meanRate(i).Sub(d.combine(&thirdOrder, i)).Mul(weight)
		if i >= len(d.Y) {
			// A passenger may be undefined where it is not in use.
			known := e5.Equal(e5)
			e5, e3 = known.Select(e5, zero), known.Select(e3, zero)
		}
		sum5, sum3 = sum5.Add(e5.Mul(e5)), sum3.Add(e3.Mul(e3))
	}
	return sum5, sum3, ends
}

// Stiffness compares the two stages at the end of the step.
func (d *dop853) Stiffness(c kernel.Lane, tolerances []float64) float64 {
	var rates, states float64
	for i, tolerance := range tolerances {
		apart := 0.0
		for stage := range endStage {
			apart += float64((coupling[endStage][stage] - coupling[endStage-1][stage]) * c[d.k[stage][i]])
		}
		states = max(states, math.Abs(apart)/tolerance)
		rates = max(rates, math.Abs(c[d.k[endStage][i]]-c[d.k[endStage-1][i]])/tolerance)
	}
	return rates / states
}
