package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

// A narrow pulse, barrier or window can hide between the stages of a step, where the error estimate
// sees nothing. So the parts of the equations that could make one are bounded over each trial, and a
// trial that would leap one fails like any other that is too long.

// stepResolution counts exp(-40), which is below rounding, as nothing.
var stepResolution = expr.Resolution{Swing: 10, Tail: 40}

// A step of leapSteps shortest ones may leap anything, and so gets past a pole within a bounded rate.
const leapSteps = 100

// narrow watches the features of the rates and guards.
type narrow struct {
	features []feature
	// For the implicit method, gauge sets the features' value and live at the point, and judge sets
	// leapt from their courses.
	gauge, judge *kernel.Routine
	leapt        kernel.Cell
}

type feature struct {
	expr.Feature
	// component is the passenger that carries its slope.
	component int

	value, live, start, fall, rise kernel.Cell
}

// addFeatures appends their slopes to the stepper's rates. Along is the derivative along the flow.
func (c *compiler) addFeatures(rates []node, along func(node) node) []node {
	roots := slices.Concat(c.rates, c.guardValues)
	for i, root := range roots {
		roots[i] = c.gate(root)
	}
	p := c.program
	for _, f := range expr.Features(c.flows, roots...) {
		// Switches have guards.
		if f.Kind != expr.Switch && f.Kind != expr.Level && !c.followsDensities(f) {
			c.narrow.features = append(c.narrow.features, feature{f, len(rates), p.Cell(), p.Cell(), p.Cell(), p.Cell(), p.Cell()})
			rates = append(rates, c.place(along(f.Value)))
		}
	}
	return rates
}

// followsDensities recognises responses such as exp(-a*x) and x/(1 + h*x). They change only as their
// densities do by factors, which the error control follows, and so need not slow the step.
func (c *compiler) followsDensities(f expr.Feature) bool {
	if f.Kind == expr.Angle || f.Value.Uses&(expr.UsesTime|expr.UsesCell) != 0 {
		return false
	}
	used := expr.Variables(f.Value) &^ c.discrete
	for i, leaf := range c.leaves {
		if used>>i&1 == 0 {
			continue
		}
		proportional := func(n node) bool { return c.factorings[i].share(n) == allTerms }
		if !proportional(c.rates[i]) || f.Kind == expr.Argument && !proportional(f.Value) || c.flows(c.graph.Partial(leaf)(f.Value)) {
			return false
		}
	}
	return true
}

// resolved returns the truth that the explicit trial, with the point at its end, leaps no feature.
// It also builds the routines for the implicit one.
func (c *compiler) resolved() node {
	p, d, n := c.program, c.stepper, &c.narrow
	if len(n.features) == 0 {
		return c.graph.Const(1)
	}
	starts := map[node]node{p.Read(c.time): p.Read(d.T)}
	for i, v := range c.variables {
		starts[p.Read(v.mantissa)] = p.Read(d.Y[i])
	}
	atStart, h := c.graph.Substitute(starts), p.Read(d.H)
	explicit, implicit := c.graph.Const(0), c.graph.Const(0)
	var gauge kernel.Assignments
	for _, f := range n.features {
		value, live := c.place(f.Value), c.place(f.Live)
		low, high := d.StageRange(f.component)
		course := expr.Course{Start: atStart(value), End: value, Fall: low.Mul(h), Rise: high.Mul(h)}
		explicit = explicit.Or(atStart(live).And(f.Kind.Leaps(course, stepResolution)))

		gauge.Set(f.value, value)
		gauge.Set(f.live, live)
		course = expr.Course{Start: p.Read(f.start), End: p.Read(f.value), Fall: p.Read(f.fall), Rise: p.Read(f.rise)}
		implicit = implicit.Or(p.Read(f.live).And(f.Kind.Leaps(course, stepResolution)))
	}
	long := c.shortestStep().Times(leapSteps).Less(h)
	n.leapt = p.Cell()
	n.gauge = p.Routine(p.Block(func(a *kernel.Assignments) { *a = gauge }))
	n.judge = p.Routine(p.Block(func(a *kernel.Assignments) { a.Set(n.leapt, implicit.And(long)) }))
	return explicit.And(long).IsZero()
}

// leaping is infinite if the implicit trial leaps a feature, and else 0. The slopes are those of the
// polynomial through a feature's values, since the rates of stiff variables are mostly error.
func (m *implicit) leaping() float64 {
	c, n := m.cells, &m.narrow
	if m.switches > 0 && m.outgrows() {
		return math.Inf(1)
	}
	if len(n.features) == 0 {
		return 0
	}
	values := make([][ode.RadauStages]float64, len(n.features))
	for k, s := range ode.RadauNodes {
		m.Rates(s, m.method.Changes[k], m.shifted)
		m.call(n.gauge)
		for i := range n.features {
			values[i][k] = c[n.features[i].value]
		}
	}
	m.moveToStart()
	m.call(n.gauge)
	for i, changes := range values {
		f := &n.features[i]
		c[f.start], c[f.value] = c[f.value], changes[ode.RadauStages-1]
		for k := range changes {
			changes[k] -= c[f.start]
		}
		shape := ode.Through(changes)
		c[f.fall], c[f.rise] = shape[1], shape[1]
		for _, s := range ode.RadauNodes {
			_, slope := shape.At(s)
			c[f.fall], c[f.rise] = min(c[f.fall], slope), max(c[f.rise], slope)
		}
	}
	if m.call(n.judge); c[n.leapt] != 0 {
		return math.Inf(1)
	}
	return 0
}

// outgrows reports whether the implicit trial takes a variable far beyond its size so far. That
// happens past the end of a narrow window, and leaves the part before it lost in rounding.
func (m *implicit) outgrows() bool {
	const mostGrowth = 1e4
	for i, change := range m.method.Changes[ode.RadauStages-1][:len(m.variables)] {
		if size := m.Scale(i); size > 0 && math.Abs(change) > mostGrowth*size {
			return m.cells[m.stepper.H] > leapSteps*m.shortestStep()
		}
	}
	return false
}
