package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// In a chain nothing moves between instants, so a run can leap from one random impulse to the next with one
// call of the kernel: Gillespie's algorithm. Like an express routine, a leap decides nothing. If any other
// rule could come into play it changes nothing, and the usual step gives the same bits.

func (c *compiler) isChain() bool {
	flows := func(v model.Variable) bool { return v.Rate != nil }
	return c.Model.Kinds() == model.Chance && !slices.ContainsFunc(c.Model.Variables, flows) && c.switches == 0 &&
		!slices.ContainsFunc(c.guardValues, c.flows)
}

func (c *compiler) addLeaps(rates *kernel.Block, guards guardBlocks) {
	p := c.program
	for _, h := range c.random.hazards {
		declared := &c.Impulses[h.impulse]
		jump := p.Block(func(a *kernel.Assignments) {
			allowed := c.graph.Const(1)
			if declared.Condition != nil {
				allowed = c.place(c.adopt(declared.Condition))
			}
			a.Set(c.impulses[h.impulse].allowed, allowed)
			for _, jump := range declared.Jumps {
				a.Set(c.state[jump.Variable], c.place(c.adopt(jump.Value)))
			}
		})
		c.random.leaps = append(c.random.leaps, p.Routine(jump, rates, guards.atPoint))
	}
}

// leap passes the next instant of a chain if it is uneventful, and reports whether it was.
func (r *Run) leap() bool {
	c, d, l := r.cells, r.trial, r.luck
	first, due := l.soonest()
	if c[d.Accepted] != 0 || !(due+2*agenda.Rounding(due) < min(r.passage.until, r.passage.agenda.Next())) {
		return false
	}
	impulse := r.random.hazards[first].impulse
	c[r.time] = due
	for i, cell := range r.state {
		c[cell] = c[d.Y[i]]
	}
	l.draw(impulse, onOccasion)
	r.call(r.random.leaps[first])
	if !r.landsClear(impulse) {
		l.counts[impulse][onOccasion]--
		r.passage.aim()
		return false
	}
	now := &r.Instant
	now.Arrival.T, now.Cause, now.Firings = due, NoGuard, now.Firings[:0]
	firing := now.addFiring(impulse, r.shown)
	for i, cell := range r.state {
		now.Arrival.Mantissa[i], firing.Before[i], firing.After[i] = c[d.Y[i]], c[d.Y[i]], c[cell]
	}
	for i := range r.guards {
		c[r.guards[i].start] = c[r.guards[i].value]
	}
	if r.OnStep != nil {
		c[d.T1], c[d.H] = due, due-c[d.T]
		c.Store(d.Y1, firing.Before)
		r.showStep(1)
	}
	c[d.T], c[r.time] = due, due
	c.Store(d.Y, firing.After)
	c[r.countdown]--
	l.renew(first)
	for i, cell := range r.state {
		c[cell] = firing.After[i]
	}
	l.reschedule(&r.diagnosis)
	r.passage.aim()
	return true
}

// landsClear reports whether an impulse has fired, and left the point finite and each guard well on its side.
func (r *Run) landsClear(impulse int) bool {
	c := r.cells
	for _, cell := range r.state {
		if !(math.Abs(c[cell]) <= hugeValue) {
			return false
		}
	}
	for i := range r.guards {
		g := &r.guards[i]
		side := c[g.side]
		if !(c[g.value]*side > c[g.noise]) || side == g.direction && r.Impulses[g.impulse].Threshold.Closed {
			return false
		}
	}
	return c[r.impulses[impulse].allowed] != 0 && !r.Impulses[impulse].Stops
}
