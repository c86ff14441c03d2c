package hybrid

import (
	"math"

	"saltus/core/internal/model"
)

// iterates reports whether a system is a map and nothing more, so that its generations need no rules.
func (s *System) iterates() bool {
	return len(s.Impulses) == 1 && len(s.guards) == 0 && s.tangents == nil && !s.hasColumns() && s.Model.Kinds() == model.Map
}

// iterate passes the next generation of such a map in one call of the kernel. Like an express routine, it
// changes nothing and reports false if a value needs a closer look.
func (r *Run) iterate() bool {
	c, d, step := r.cells, r.trial, &r.impulses[0]
	t := c[d.T]
	if r.OnStep != nil || c[d.Accepted] != 0 || c[d.Stop] != t+1 || t != math.Floor(t) || t < 0 || r.Work >= MaxSteps {
		return false
	}
	c[r.time] = t + 1
	r.call(step.apply)
	for i := range step.jumps {
		j := &step.jumps[i]
		v, size := &r.variables[j.variable], math.Abs(c[j.plain])
		if !(c[v.low] <= size && size <= c[v.high]) || c[j.shift] != 0 || r.exponents[j.variable] != 0 {
			c[r.time] = t
			return false
		}
	}
	now := &r.Instant
	r.read(&now.Arrival, r.time, r.state)
	now.Firings, now.Cause, now.Blurred = now.Firings[:0], NoGuard, false
	firing := now.addFiring(0, len(r.variables))
	r.values(firing.Before)
	for i := range step.jumps {
		j := &step.jumps[i]
		value := c[j.plain]
		c[r.state[j.variable]], c[d.Y[j.variable]] = value, value
		if m := &r.sizes.of[j.variable]; !m.density && math.Abs(value) > m.peak {
			r.sizes.setLimits(j.variable, math.Abs(value))
		}
	}
	r.values(firing.After)
	c[d.T], r.Steps, r.Work = t+1, r.Steps+1, r.Work+1
	r.passage.ticks = r.passage.agenda.Take(t+1, r.passage.ticks[:0])
	r.passage.aim()
	return true
}

// Nudge multiplies a variable, just after an instant, by a factor so close to 1 that it crosses no threshold.
func (r *Run) Nudge(variable int, factor float64) {
	r.cells[r.state[variable]] *= factor
	r.field.remeasure()
}
