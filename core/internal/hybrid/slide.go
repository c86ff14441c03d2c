package hybrid

import (
	"math"
	"slices"
)

// shareSlack is how far a share must be beyond 0 or 1 for the motion to leave. The flow then
// clearly points away from the surface.
const shareSlack = 1e-11

func (s *surface) holds() bool { return s.share >= -shareSlack && s.share <= 1+shareSlack }

// Slides reports whether the motion is sliding along a switch.
func (r *Run) Slides() bool { return len(r.surfaces) > 0 }

// slidesOn reports whether guard i belongs to a switch that the motion slides on.
func (r *Run) slidesOn(i int) bool {
	if r.guards[i].kind == floorTop {
		i--
	}
	return r.surfaceOf(i) >= 0
}

func (r *Run) surfaceOf(guard int) int {
	return slices.IndexFunc(r.surfaces, func(s surface) bool { return s.guard == guard })
}

// capture begins to slide on switch i, whose surface the point is on, if both sides push into it.
func (r *Run) capture(i int) bool {
	c := r.cells
	if r.guards[i].kind == floorTop {
		i--
	}
	g := &r.guards[i]
	s := surface{guard: i, cell: g.side, above: 1, below: -1}
	if g.kind == floorBottom {
		s.cell, s.above = g.level, c[g.level]+math.Round(c[g.value])
		s.below = s.above - 1
	}
	before := c[s.cell]
	r.surfaces = append(r.surfaces, s)
	r.mixSides()
	last := &r.surfaces[len(r.surfaces)-1]
	attracts := last.holds() && r.push(g, last.change) > 0
	if attracts {
		r.tracks[i].heading = 0
		if g.kind == floorBottom {
			r.tracks[i+1].heading = 0
		}
	} else {
		r.surfaces, c[s.cell] = r.surfaces[:len(r.surfaces)-1], before
	}
	r.remeasure()
	return attracts
}

// release leaves surface k, for the side that its share is nearer to.
func (r *Run) release(k int) {
	if s := &r.surfaces[k]; s.share > 0.5 {
		r.cells[s.cell] = s.below
	}
	r.surfaces = slices.Delete(r.surfaces, k, k+1)
	r.remeasure()
}

// releaseLoose leaves the surfaces that no longer hold the motion, after a switch has turned.
func (r *Run) releaseLoose() {
	for k := 0; k < len(r.surfaces); k++ {
		if s := &r.surfaces[k]; !s.holds() || r.push(&r.guards[s.guard], s.change) <= 0 {
			// Where a side has turned round, the share says little, but the upper side's push does.
			if g := &r.guards[s.guard]; r.push(g, s.change) <= 0 {
				s.share = max(0, -sign(r.push(g, r.upper)))
			}
			r.release(k)
			k = -1
		}
	}
}

// leaveSurfaceIfDue follows a step that stopAtExit has cut.
func (r *Run) leaveSurfaceIfDue() {
	if k := r.surfaceOf(r.exitGuard); k >= 0 && r.cells[r.stepper.T] == r.exit {
		r.exit = math.NaN()
		r.moveToStart()
		r.release(k)
	}
}

// stopAtExit cuts the accepted step short where a surface first stops holding the motion. The
// rates are continuous there, so it is no instant.
func (m *implicit) stopAtExit() {
	c, d := m.cells, m.stepper
	m.keptShare = 1
	for k := range m.surfaces {
		if s, found := m.exitFrom(k); found && s <= m.keptShare {
			m.keptShare, m.exitGuard = s, m.surfaces[k].guard
			m.exit = c[d.T] + float64(s*c[d.H])
		}
	}
	if m.keptShare == 1 {
		return
	}
	m.probeAt(m.keptShare)
	c[d.T1], c[d.H] = m.exit, m.keptShare*c[d.H]
	for i, cell := range m.state {
		c[d.Y1[i]] = c[cell]
	}
	for i := range m.guards {
		c[m.guards[i].end], c[m.guards[i].endNoise] = c[m.guards[i].value], c[m.guards[i].noise]
	}
	for _, cells := range d.Dense {
		power := 1.0
		for _, cell := range cells {
			power *= m.keptShare
			c[cell] *= power
		}
	}
}

// exitFrom finds the first fraction of the step at which surface k no longer holds.
func (m *implicit) exitFrom(k int) (s float64, found bool) {
	holdsAt := func(s float64) bool {
		m.probeAt(s)
		return m.surfaces[k].holds()
	}
	shape, _ := m.passenger(len(m.guards)+k, m.surfaces[k].startShare)
	a := 0.0
	for _, b := range append(shape.Turns(nil), 1) {
		if holdsAt(b) {
			a = b
			continue
		}
		for range 50 {
			if middle := float64((a + b) / 2); holdsAt(middle) {
				a = middle
			} else {
				b = middle
			}
		}
		return b, true
	}
	return 1, false
}

// backUpOntoSurface undoes the sliding on a switch that the motion is only just arriving at. Both
// sides lead there; a return that it causes is a maximum, so it came the way that rises more.
func (r *Run) backUpOntoSurface(guard int) {
	if k := r.surfaceOf(guard); k >= 0 {
		r.surfaces[k].share = max(0, sign(r.surfaces[k].change[0]))
		r.release(k)
	}
}

func (r *Run) undecided() Pause {
	return r.end(Sliding, "At t = %.6g the flow pushes into several switching surfaces at once, "+
		"and Filippov's rule does not decide how it would slide along them.", r.cells[r.time])
}
