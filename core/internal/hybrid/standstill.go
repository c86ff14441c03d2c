package hybrid

import (
	"math"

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

// standstill asks those questions. It may move the point, and evaluates the field there.
type standstill struct {
	lane
	sizes   *magnitudes
	field   *field
	stretch *stretch
	report  *report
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

// arrives reports whether a guard that is zero at the point up to rounding, and whose rate has the
// sign heading, is passing zero.
func (ss *standstill) arrives(g *guard, heading float64) bool {
	c, d := ss.cells, ss.trial
	if !g.doubtsArrival || c[d.H] == 0 {
		return true
	}
	moves := math.Abs(ss.slope(g))*max(c[d.H], c[d.Next]) > errorReach*c[g.noise]
	return moves && !ss.standsStill(g, stopsShort(heading))
}

// runsAground reports whether the last step, which ends exactly on a guard's surface, has reached it
// in a finite time though the flow stops there, as that of x' = sqrt(1 - x) does.
func (ss *standstill) runsAground(g *guard) bool {
	if ss.noisy() {
		// Noise with a root does reach zero, but a density that underflows has not.
		return g.pinned < 0 || ss.exponents[g.pinned] == 0
	}
	if !g.doubtsArrival {
		return false
	}
	ss.stretch.moveTo(1)
	return ss.holds(g, func(at *response) bool { return !at.smooth && at.levels[len(at.sizes)] == 0 })
}

// withinError reports whether a value of a guard, near the point, may be the solver's error.
func (ss *standstill) withinError(g *guard, value float64) bool {
	if !g.doubtsArrival {
		return false
	}
	if g.pinned >= 0 {
		// The usual case is spared a call of the kernel.
		return math.Abs(value) <= ss.pinnedMargin(g)
	}
	ss.call(g.setMargin)
	return math.Abs(value) <= ss.cells[g.margin]
}

// dismisses reports whether a crossing at the fraction s of the last step is the solver's error.
// The ends of the step are asked too, since the state errs least there.
func (ss *standstill) dismisses(g *guard, s, heading float64) bool {
	restsAt := func(s float64, value kernel.Cell) bool {
		ss.stretch.moveTo(s)
		return ss.withinError(g, ss.cells[value]) && ss.standsStill(g, (*response).atRest)
	}
	ss.stretch.moveTo(s)
	return ss.standsStill(g, stopsShort(heading)) || restsAt(0, g.start) || restsAt(1, g.end)
}

// stopsShort is the test that the flow is at rest, or at least does not head to the given side.
func stopsShort(heading float64) func(*response) bool {
	return func(at *response) bool {
		rate := len(at.sizes)
		return at.levels[rate]*heading <= at.rounding[rate] || at.atRest()
	}
}

// standsStill reports whether the flow is smooth and passes a test, and if so warns.
func (ss *standstill) standsStill(g *guard, test func(*response) bool) bool {
	passes := func(at *response) bool { return at.smooth && test(at) }
	still := ss.holds(g, passes) || ss.remembers() && ss.holdsUndelayed(g, passes)
	if still {
		ss.report.warn("grazing", g,
			"the motion settles on the threshold of “%s” without crossing it, as far as the solver can tell, so it does not fire.")
	}
	return still
}

// restReach, in tolerances, is how far the error of a past at rest may carry it.
const restReach = 10 * errorReach

// holdsUndelayed is holds for a past that has hardly moved, which the present then stands in for. The
// rates would otherwise read the past's error, and never be at rest.
func (ss *standstill) holdsUndelayed(g *guard, test func(*response) bool) bool {
	if !ss.memory.staysWithin(restReach) {
		return false
	}
	for _, cell := range ss.delayed.lengths {
		ss.cells[cell] = 0
	}
	holds := ss.holds(g, test)
	for i, cell := range ss.delayed.lengths {
		ss.cells[cell] = ss.memory.readers[i].Delay
	}
	ss.field.evaluatePoint()
	return holds
}

// holds applies a test to the flow on a guard's surface, next to the point, which stays as it was.
func (ss *standstill) holds(g *guard, test func(*response) bool) bool {
	state := make([]float64, len(ss.variables))
	ss.cells.Load(state, ss.state[:len(state)])
	holds := test(ss.respondOnSurface(g))
	ss.cells.Store(ss.state[:len(state)], state)
	ss.field.evaluatePoint()
	return holds
}
