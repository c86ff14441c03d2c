// Package gauge reads a run's variables and named quantities within its steps: their integrals and their extremes.
package gauge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// gaussPoints integrates the dense output exactly, with room for nonlinear quantities.
const gaussPoints = 6

// Gauge has an entry for each variable and then each named quantity. It is not for concurrent use.
type Gauge struct {
	// Quantities reads the past of the run, unless its Outside is changed.
	Quantities *kernel.Function
	variables  int
	params     []float64

	step           hybrid.Step
	nodes, weights []float64
	values         []float64
	samples        [gaussPoints + 2][]float64
}

// New returns a gauge for a run of m.
func New(m *model.Model, run *hybrid.Run) *Gauge {
	g := &Gauge{variables: len(m.Variables), nodes: make([]float64, gaussPoints), weights: make([]float64, gaussPoints)}
	quad.Legendre{}.FixedLocations(g.nodes, g.weights, 0, 1)
	if g.nodes[0] > g.nodes[1] {
		slices.Reverse(g.nodes)
	}
	g.nodes, g.weights = slices.Concat([]float64{0}, g.nodes, []float64{1}), slices.Concat([]float64{0}, g.weights, []float64{0})
	var quantities []*expr.Node
	for _, q := range m.Quantities {
		quantities = append(quantities, q.Value)
	}
	g.Quantities, g.values = kernel.NewFunction(quantities), make([]float64, g.variables+len(quantities))
	g.Quantities.Outside = run.Recall
	return g
}

// Use sets the parameters.
func (g *Gauge) Use(params []float64) { g.params = params }

// Complete appends the named quantities to a state, in a slice that the gauge's next reading overwrites.
func (g *Gauge) Complete(t float64, state []float64) []float64 {
	if copy(g.values, state[:g.variables]); len(g.values) > g.variables {
		copy(g.values[g.variables:], g.Quantities.At(t, g.values, g.params))
	}
	return g.values
}

// At is Complete at the fraction s of a step.
func (g *Gauge) At(step hybrid.Step, s float64) []float64 {
	return g.Complete(step.At(s, g.values), g.values)
}

// Sample reads a step, for Integrate, Highest and Lowest.
func (g *Gauge) Sample(step hybrid.Step) {
	g.step = step
	for j, s := range g.nodes {
		g.samples[j] = append(g.samples[j][:0], g.At(step, s)...)
	}
}

// Integrate adds each entry's integral over the step.
func (g *Gauge) Integrate(integrals []float64) {
	for j, sample := range g.samples {
		for k, value := range sample {
			integrals[k] += float64((g.step.To - g.step.From) * g.weights[j] * value)
		}
	}
}

// Highest returns the maximum of entry k over the step, or the record if that is higher.
func (g *Gauge) Highest(k int, record float64) float64 { return g.extreme(k, 1, record) }

// Lowest returns the minimum of entry k over the step, or the record if that is lower.
func (g *Gauge) Lowest(k int, record float64) float64 { return -g.extreme(k, -1, -record) }

func (g *Gauge) extreme(k int, sign, record float64) float64 {
	best, highest, lowest := 0, math.Inf(-1), math.Inf(1)
	for j, sample := range g.samples {
		value := sign * sample[k]
		if value > highest {
			best = j
		}
		highest, lowest = max(highest, value), min(lowest, value)
	}
	if highest+(highest-lowest)/2 <= record {
		return record
	}
	low, high := g.nodes[max(best-1, 0)], g.nodes[min(best+1, len(g.nodes)-1)]
	return max(record, highest, g.summit(k, sign, low, high))
}

// summit maximises sign times entry k between two fractions of the step, by golden section.
func (g *Gauge) summit(k int, sign, a, b float64) float64 {
	// These leave a few millionths of the bracket, and the error of a maximum is the square of that.
	const narrowings = 26
	x := a + (b-a)/math.Phi
	best := sign * g.At(g.step, x)[k]
	for range narrowings {
		other := a + b - x
		value := sign * g.At(g.step, other)[k]
		if value > best {
			x, other, best = other, x, value
		}
		if other < x {
			a = other
		} else {
			b = other
		}
	}
	return best
}
