package hybrid

import (
	"math"
	"slices"
)

// fire applies one impulse, if its condition holds.
func (r *Run) fire(index int) {
	c, compiled := r.cells, &r.impulses[index]
	r.clocks[index].fired = true
	r.call(compiled.apply)
	if c[compiled.allowed] == 0 {
		return
	}
	for i := range compiled.jumps {
		if j := &compiled.jumps[i]; !(math.Abs(c[j.plain]) <= hugeValue) {
			r.failJump(index, j)
			return
		}
	}
	r.flowOverLag(index, 1)
	firing := r.addFiring(index)
	r.values(firing.Before)
	for i := range compiled.jumps {
		j := &compiled.jumps[i]
		value := c[j.plain]
		if shift := c[j.shift]; shift < 0 && r.Density(j.variable) && c[j.scaled] != 0 {
			value = c[j.scaled]
			r.setExponent(j.variable, r.exponents[j.variable]+int(shift))
		} else if r.exponents[j.variable] != 0 {
			// A term that is not proportional to the tiny density makes the scaled value huge.
			if scaled := c[j.scaled]; math.Abs(scaled) < 1<<(scaleBits/2) && scaled != 0 {
				value = scaled
			} else {
				r.setExponent(j.variable, 0)
			}
		}
		c[r.state[j.variable]] = value
	}
	r.values(firing.After)
	if len(compiled.jumps) > 0 {
		r.jumpTangents(index)
		r.afterJump(index)
	}
	r.flowOverLag(index, -1)
}

func (r *Run) addFiring(impulse int) *Firing {
	now := &r.Instant
	n := len(now.Firings)
	if n == cap(now.Firings) {
		now.Firings = slices.Grow(now.Firings, 1)
	}
	now.Firings = now.Firings[:n+1]
	firing := &now.Firings[n]
	if firing.Impulse = impulse; firing.Before == nil {
		firing.Before, firing.After = make([]float64, len(r.variables)), make([]float64, len(r.variables))
	}
	return firing
}

// afterJump sees where a jump has put the state, relative to each guard.
func (r *Run) afterJump(impulse int) {
	c := r.cells
	for i := range r.guards {
		r.tracks[i].beforeJump = c[r.guards[i].value]
		if i < r.switches {
			r.tracks[i].heading = 0
		}
	}
	r.surfaces = r.surfaces[:0]
	r.normalize()
	r.remeasure()
	if r.switches > 0 && !r.settleSwitches(true) {
		r.undecided()
		return
	}
	for i := r.switches; i < len(r.guards); i++ {
		g, track := &r.guards[i], &r.tracks[i]
		if c[g.value] == track.beforeJump {
			continue
		}
		from := c[g.side]
		if c[g.side] = sign(c[g.value]); r.onSurface(g) {
			c[g.side] = 0
		}
		if track.heading = 0; g.impulse != impulse {
			r.land(g, from, "a jump skips the threshold of “%s”, which fires only when the flow crosses it.")
		}
	}
}

// land deals with a threshold's guard that has come to its side by other means than the flow:
// by a jump from the given side, or at the start if that is 0.
func (r *Run) land(g *guard, from float64, skipped string) {
	side, on := r.cells[g.side], r.onSurface(g)
	switch {
	case r.Impulses[g.impulse].Threshold.Closed:
		if on || side == g.direction {
			r.clocks[g.impulse].due = true
		}
	case r.isProbe(g.impulse) || r.clocks[g.impulse].due:
	case from == 0 && !on && side == g.direction, from != 0 && side != from && g.acts(-from):
		r.warn("skipped", g.impulse, r.cells[r.time], skipped)
	}
}
