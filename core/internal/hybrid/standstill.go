package hybrid

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Motion that tends to a threshold and never arrives, as toward an equilibrium on it, is sooner or
// later carried across by the solver's error. So where a guard has passed zero by no more than
// that, the equations are asked whether the flow really leads through. A crossing that is wrongly
// dismissed is only put off until the guard is clearly beyond.

const (
	// The state is taken to err by up to errorReach tolerances, and by at most mostError of its size.
	errorReach, mostError = 30, 1e-2
	// Within a step at the limit of stability it errs by more, but never by clearReach tolerances.
	clearReach = 1e4
)

// clearlyBeyond is how far a guard's value must be from zero not to be the solver's error.
func (c *compiler) clearlyBeyond(value node) node {
	p, sum, used := c.program, c.graph.Const(0), expr.Variables(value)&^c.discrete
	for i, v := range c.variables {
		if used>>i&1 == 1 {
			tolerance := c.leaves[i].Abs().Mul(p.Read(c.rtol)).Add(p.Read(v.floor))
			sum = sum.Add(c.graph.Partial(c.leaves[i])(value).Abs().Mul(tolerance))
		}
	}
	return c.place(sum.Times(clearReach))
}

// addMargins builds the routines that set each threshold's margin at the point.
func (c *compiler) addMargins() {
	p := c.program
	for i := c.switches; i < len(c.guards); i++ {
		g := &c.guards[i]
		g.margin = p.Cell()
		g.setMargin = p.Routine(p.Block(func(a *kernel.Assignments) { a.Set(g.margin, c.clearlyBeyond(c.guardValues[i])) }))
	}
}

func (r *Run) isDeclared(g *guard) bool { return g.kind == threshold && !r.isProbe(g.impulse) }

// arrives reports whether a guard that is zero at the point up to rounding, and whose rate has the
// sign heading, is passing zero.
func (r *Run) arrives(g *guard, heading float64) bool {
	c, d := r.cells, r.stepper
	if !r.isDeclared(g) || c[d.H] == 0 {
		return true
	}
	moves := math.Abs(r.slope(g))*max(c[d.H], c[d.Next]) > errorReach*c[g.noise]
	return moves && !r.standsStill(g, stopsShort(heading))
}

// runsAground reports whether the last step, which ends exactly on a guard's surface, has reached it
// in a finite time though the flow stops there, as that of x' = sqrt(1 - x) does.
func (r *Run) runsAground(g *guard) bool {
	if !r.isDeclared(g) {
		return false
	}
	r.moveTo(1)
	return r.holds(g, func(at *response) bool { return !at.smooth && at.levels[len(at.sizes)] == 0 })
}

// withinError reports whether a value of a guard, near the point, may be the solver's error.
func (r *Run) withinError(g *guard, value float64) bool {
	if !r.isDeclared(g) {
		return false
	}
	if c := r.cells; g.pinned >= 0 {
		// The usual case is spared a call of the kernel.
		return math.Abs(value) <= clearReach*(float64(r.setting.Rtol*math.Abs(c[g.root]))+c[r.variables[g.pinned].floor])
	}
	r.call(g.setMargin)
	return math.Abs(value) <= r.cells[g.margin]
}

// dismisses reports whether a crossing at the fraction s of the last step is the solver's error.
// The ends of the step are asked too, since the state errs least there.
func (r *Run) dismisses(g *guard, s, heading float64) bool {
	restsAt := func(s float64, value kernel.Cell) bool {
		r.moveTo(s)
		return r.withinError(g, r.cells[value]) && r.standsStill(g, (*response).atRest)
	}
	r.moveTo(s)
	return r.standsStill(g, stopsShort(heading)) || restsAt(0, g.start) || restsAt(1, g.end)
}

// stopsShort is the test that the flow is at rest, or at least does not head to the given side.
func stopsShort(heading float64) func(*response) bool {
	return func(at *response) bool {
		rate := len(at.sizes)
		return at.levels[rate]*heading <= at.rounding[rate] || at.atRest()
	}
}

// standsStill reports whether the flow is smooth and passes a test, and if so warns.
func (r *Run) standsStill(g *guard, test func(*response) bool) bool {
	still := r.holds(g, func(at *response) bool { return at.smooth && test(at) })
	if still {
		r.warn("grazing", g.impulse, r.cells[r.time],
			"the motion settles on the threshold of “%s” without crossing it, as far as the solver can tell, so it does not fire.")
	}
	return still
}

// holds applies a test to the flow on a guard's surface, next to the point, which stays as it was.
func (r *Run) holds(g *guard, test func(*response) bool) bool {
	state := make([]float64, len(r.variables))
	r.cells.Load(state, r.state[:len(state)])
	holds := test(r.respondOnSurface(g))
	r.cells.Store(r.state[:len(state)], state)
	r.evaluatePoint()
	return holds
}
