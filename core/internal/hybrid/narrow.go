package hybrid

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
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
	// refused counts the explicit trials that have leapt since stiffness was last looked for.
	leapt, refused kernel.Cell
}

type feature struct {
	expr.Feature
	// component is the passenger that carries its slope.
	component int

	value, live, start, fall, rise kernel.Cell
}

// addFeatures appends their slopes to the trial's rates. Along is the derivative along the flow.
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
	if whole && f.Value.Uses&expr.UsesPast != 0 {
		f.Value = c.undelay(func(int) float64 { return 1 })(f.Value)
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

// screenFeatures adds to a block that follows the explicit trial, and returns the truth, after that
// block, that the trial leaps no feature. It also builds the routines for the implicit one.
func (c *compiler) screenFeatures(screen *kernel.Assignments) node {
	p, d, n := c.program, c.trial, &c.narrow
	n.leapt, n.refused = p.Cell(), p.Cell()
	if len(n.features) == 0 {
		return c.graph.Const(1)
	}
	starts := map[node]node{p.Read(c.time): p.Read(d.T)}
	for i, v := range c.variables {
		starts[p.Read(v.mantissa)] = p.Read(d.Y[i])
	}
	for i, cell := range c.problem.Inputs {
		starts[p.Read(cell)] = p.Read(d.Samples[0][i])
	}
	atStart, h := c.graph.Substitute(starts), p.Read(d.H)
	explicit, implicit := c.graph.Const(0), c.graph.Const(0)
	var gauge kernel.Assignments
	for _, f := range n.features {
		value, live := c.place(f.Value), c.place(f.Live)
		low, high := c.method.StageRange(f.component)
		course := expr.Course{Start: atStart(value), End: value, Fall: low.Mul(h), Rise: high.Mul(h)}
		explicit = explicit.Or(atStart(live).And(f.Kind.Leaps(course, stepResolution)))

		gauge.Set(f.value, value)
		gauge.Set(f.live, live)
		course = expr.Course{Start: p.Read(f.start), End: p.Read(f.value), Fall: p.Read(f.fall), Rise: p.Read(f.rise)}
		implicit = implicit.Or(p.Read(f.live).And(f.Kind.Leaps(course, stepResolution)))
	}
	long := c.shortestStep().Times(leapSteps).Less(h)
	screen.Set(n.leapt, explicit.And(long))
	screen.Set(n.refused, p.Read(n.refused).Add(explicit.And(long)))
	n.gauge = p.Routine(p.Block(func(a *kernel.Assignments) { *a = gauge }))
	n.judge = p.Routine(p.Block(func(a *kernel.Assignments) { a.Set(n.leapt, implicit.And(long)) }))
	return p.Read(n.leapt).IsZero()
}

// tighten returns the tolerances of the implicit method, which must also resolve each Argument at
// the point. Within a front that is thinner than they are, Newton's method would stop too soon.
func (c *compiler) tighten(tolerances []node) []node {
	// An exponential then errs by a thousandth, which keeps Newton's method on the front.
	const mostArgumentError = 1e-3
	tolerances = slices.Clone(tolerances)
	for _, f := range c.narrow.features {
		used, active := expr.Variables(f.Value)&^c.discrete, f.Live.And(f.Value.Abs().Below(stepResolution.Tail))
		for i, leaf := range c.leaves {
			if f.Kind == expr.Argument && used>>i&1 == 1 {
				steepness := active.Select(c.graph.Partial(leaf)(f.Value).Abs(), leaf.Const(0))
				steepness = steepness.Mul(c.program.Read(c.variables[i].scale))
				tolerances[i] = tolerances[i].Min(c.place(leaf.Const(mostArgumentError).Div(steepness)))
			}
		}
	}
	return tolerances
}
