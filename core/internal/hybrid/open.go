package hybrid

import "math"

// Entry says that a run's start is the Arrival of an instant, or close to one.
type Entry struct {
	// Cause is that instant's.
	Cause int
	// Pivot is moved to put the start on the guard's surface, in a system with tangents. It counts
	// the smooth variables and then time. If it is negative, the steepest variable is chosen.
	Pivot int
}

// Reenter is Start for a trajectory that is arriving at an instant, which it will pass first.
func (r *Run) Reenter(setting Setting, from *Point, entry *Entry) {
	r.Start(setting, from, Forever)
	r.entry = entry
}

// open passes the instant at the start of a run.
func (r *Run) open() Pause {
	c := r.cells
	for i, v := range r.Model.Variables {
		if !finite(c[r.state[i]]) {
			return r.end(Undefined, "The start value of %s is undefined.", v.Name)
		}
	}
	if !r.settleSwitches(true) {
		return r.undecided()
	}
	crossing := r.entry != nil && r.entry.Cause != NoGuard
	if crossing && r.linear != nil && !r.project(r.entry) {
		return r.end(Undefined, "There is no point of the section here.")
	}
	if r.entry != nil {
		r.backUpOntoSurface(r.entry.Cause)
		r.backUpSwitches()
	}
	r.chooseFirstStep()
	for i := r.switches; i < len(r.guards); i++ {
		g := &r.guards[i]
		// One that is on its surface is taken to be arriving.
		if c[g.side] = sign(c[g.value]); r.onSurface(g) {
			if c[g.side] = -sign(r.slope(g)); c[g.side] == 0 {
				c[g.side] = -g.direction
			}
		}
		if r.entry == nil {
			r.land(g, 0, "the motion starts beyond the threshold of “%s”, which fires only when the flow crosses it.")
		}
	}
	if crossing {
		g := &r.guards[r.entry.Cause]
		heading := sign(r.slope(g))
		if heading == 0 || !g.acts(heading) {
			return r.end(Undefined, "The flow does not cross the section in its direction here.")
		}
		r.tracks[r.entry.Cause].heading = heading
	}
	r.aim()
	return r.passInstant()
}

// project moves the point onto a guard's surface by Newton's method.
func (r *Run) project(entry *Entry) bool {
	c, g, gradient := r.cells, &r.guards[entry.Cause], r.linear.Gradient
	for range 30 {
		r.measureGradients()
		c.Load(gradient, r.tangents.gradients[entry.Cause])
		if entry.Pivot < 0 {
			entry.Pivot = r.Steepest(gradient)
		}
		if r.onSurface(g) {
			return true
		}
		step := c[g.value] / gradient[entry.Pivot]
		if !finite(step) {
			return false
		}
		if entry.Pivot == len(r.Smooth) {
			c[r.time] -= step
		} else {
			v := r.Smooth[entry.Pivot]
			c[r.state[v]] -= math.Ldexp(step, -r.exponents[v])
		}
		r.pin(g)
		r.normalize()
		r.remeasure()
		r.settleSwitches(true)
	}
	return false
}

// Steepest returns the smooth variable that changes a guard most, for the same relative change,
// given the guard's gradient. It returns time if none does.
func (r *Run) Steepest(gradient []float64) int {
	pivot, steepest := len(r.Smooth), 0.0
	carrier, carried, speed, carrierEffect := -1, 0.0, 0.0, 0.0
	for k, v := range r.Smooth {
		size := r.Scale(v) + math.Abs(math.Ldexp(r.cells[r.stepper.Y[v]], r.exponents[v]))
		if size == 0 {
			size = 1
		}
		effect := math.Abs(gradient[k]) * size
		if effect > steepest {
			pivot, steepest = k, effect
		}
		share := math.Abs(gradient[k] * math.Ldexp(r.cells[r.stepper.Slope[v]], r.exponents[v]))
		if speed += share; share > carried {
			carrier, carried, carrierEffect = k, share, effect
		}
	}
	// A variable that is passing through zero looks small, even if it alone carries the motion across.
	if carried > 0.99*speed && carrierEffect < steepest && !r.Density(r.Smooth[carrier]) {
		return carrier
	}
	return pivot
}
