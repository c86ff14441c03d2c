package hybrid

import "math"

// NoGuard is the Cause of an instant that happens at a fixed time.
const NoGuard = -1

// Instant is a moment at which the flow is interrupted.
type Instant struct {
	// Arrival is the time, and the state before anything happened.
	Arrival Point
	// Cause is the guard whose crossing sets the time, or NoGuard.
	Cause int
	// Firings lists the impulses that fired, in order. There are none at a mere switch.
	Firings []Firing
	// Blurred is set if a threshold that fired is on the rate of a stiff variable, and is lost in its error.
	Blurred bool
}

// Firing is one impulse at an instant.
type Firing struct {
	Impulse       int
	Before, After []float64
}

// GuardOf returns the Cause of instants at which an impulse fires of its own accord.
func (s *System) GuardOf(impulse int) int { return s.impulses[impulse].guard }

// passInstant applies whatever is due at the point, and restarts the flow from there.
func (r *Run) passInstant() Pause {
	c, now := r.cells, &r.Instant
	r.arrive()
	r.read(&now.Arrival, r.time, r.state)
	now.Firings = now.Firings[:0]
	r.noteBlur()
	if r.accumulates() {
		return r.end(Zeno, "Impulses or switches pile up at t = %.9g: infinitely many would happen before then, so the run stops there.", c[r.time])
	}
	r.enterInstant()
	if r.switches > 0 && !r.flipSwitches() {
		return r.undecided()
	}
	for i := r.nextDue(); i >= 0 && r.Outcome.Status == ""; i = r.nextDue() {
		r.fire(i)
	}
	if r.Outcome.Status == "" {
		r.depart()
	}
	switch {
	case len(now.Firings) == 0 && r.Outcome.Status != "":
		return AtEnd
	case now.Cause == NoGuard && len(now.Firings) == 0 && c[r.time] >= r.until:
		return r.prepare()
	}
	return AtInstant
}

// arrive finds all that happens at the point up to rounding, and removes that rounding.
func (r *Run) arrive() {
	c, d, now := r.cells, r.stepper, &r.Instant
	if stop := c[d.Stop]; stop-c[r.time] <= r.instantWidth() {
		c[r.time] = stop
	}
	now.Cause = NoGuard
	for i := range r.guards {
		if r.tracks[i].heading != 0 {
			r.pin(&r.guards[i])
		}
	}
	r.remeasure()
	t, ticked := c[r.time], false
	for i := range r.clocks {
		k := &r.clocks[i]
		if k.fired = false; k.next <= t+sameInstant(t)+sameInstant(k.origin) {
			k.due, ticked = true, true
			k.setCount(k.count + 1)
		}
	}
	for i := range r.guards {
		g, track := &r.guards[i], &r.tracks[i]
		track.value, track.slope = c[g.value], r.slope(g)
		if track.heading == 0 {
			r.coincide(g, track)
		}
		if track.heading == 0 {
			continue
		}
		if g.kind == threshold {
			r.cross(g, track.heading)
		}
		// A threshold is the cause in preference to a switch, and the first declared to the rest.
		if !ticked && g.acts(track.heading) && now.Cause < r.switches {
			now.Cause = i
		}
	}
}

// coincide deals with a guard whose crossing was not located at this instant, but may be due.
func (r *Run) coincide(g *guard, t *track) {
	c, heading := r.cells, sign(t.slope)
	switch {
	case r.onSurface(g):
		if heading != 0 && heading == -c[g.side] && r.arrives(g, heading) {
			t.heading = heading
		}
	case g.kind == threshold && !(t.settled && r.withinError(g, t.value)):
		c[g.side] = sign(t.value)
	}
}

// pin puts a variable exactly on the value that its guard was located at.
func (r *Run) pin(g *guard) {
	if g.pinned >= 0 && r.exponents[g.pinned] == 0 {
		r.cells[r.state[g.pinned]] = r.cells[g.root]
	}
}

// cross records that the flow has carried a threshold's guard to the given side.
func (r *Run) cross(g *guard, side float64) {
	r.cells[g.side] = side
	if g.acts(side) {
		r.clocks[g.impulse].due = true
	}
}

// zenoGap, times the length of the run so far, is a gap between crossings that counts as none.
const zenoGap = 1e-10

// accumulates reports whether some guard's crossings can no longer be told apart.
func (r *Run) accumulates() bool {
	t := r.cells[r.time]
	for i := range r.tracks {
		g, track := &r.guards[i], &r.tracks[i]
		if track.heading == 0 || !g.acts(track.heading) {
			continue
		}
		gap := t - r.cells[g.last]
		if track.hurried++; gap > float64(zenoGap*(t-r.began))+sameInstant(t) {
			track.hurried = 0
		}
		jumps := g.kind == threshold && len(r.impulses[g.impulse].jumps) > 0
		// A bounce too low to show above rounding.
		unseen := jumps && math.Abs(track.slope)*gap < 8*r.cells[g.noise] && gap < 1e-3*(t-r.began)
		if track.hurried > 2 || unseen {
			return true
		}
		r.cells[g.last] = t
	}
	return false
}

func (r *Run) nextDue() int {
	for i := range r.clocks {
		if k := &r.clocks[i]; k.due && !k.fired {
			return i
		}
	}
	return -1
}

// depart records on which side of each threshold the flow leaves, so that leaving is no crossing.
func (r *Run) depart() {
	c := r.cells
	for i := r.switches; i < len(r.guards); i++ {
		g, track := &r.guards[i], &r.tracks[i]
		slope := r.slope(g)
		touching := track.heading != 0 || r.onSurface(g)
		if touching && slope != track.slope {
			// A jump that leaves the flow tangent to a threshold grazes it too.
			if clearance := math.Abs(slope) * c[r.stepper.Next] * valueNoise / c[g.noise]; clearance < r.Clearance {
				r.Clearance = clearance
			}
		}
		if touching && slope != 0 && (c[g.side] == 0 || sign(slope) != sign(track.slope)) {
			c[g.side] = sign(slope)
		} else if (r.clocks[g.impulse].fired || r.Slides()) && touching && g.direction != 0 && slope == 0 {
			c[g.side] = g.direction
		}
	}
	for i := range r.clocks {
		r.clocks[i].due = false
	}
	if r.normalize() {
		r.remeasure()
	}
	r.leaveInstant()
	r.aim()
}
