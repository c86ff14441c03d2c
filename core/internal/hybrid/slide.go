package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/kernel"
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
	return slices.IndexFunc(r.surfaces, func(s surface) bool {
		return slices.ContainsFunc(s.levers, func(l lever) bool { return l.guard == guard })
	})
}

// leverOf returns that of switch i, whose surface the point is on.
func (r *Run) leverOf(i int) lever {
	if r.guards[i].kind == floorTop {
		i--
	}
	g := &r.guards[i]
	if g.kind == floorBottom {
		level := r.cells[g.level] + math.Round(r.cells[g.value])
		return lever{i, g.level, level, level - 1}
	}
	return lever{i, g.side, 1, -1}
}

// capture begins to slide on switch i, whose surface the point is on, if both sides push into it.
func (r *Run) capture(i int) bool {
	c, own := r.cells, r.leverOf(i)
	var others []lever
	for j := range r.switches {
		if g := &r.guards[j]; r.onSurface(g) && !r.slidesOn(j) && r.leverOf(j).guard != own.guard {
			others = append(others, r.leverOf(j))
		}
	}
	before := map[kernel.Cell]float64{}
	for _, l := range append(others, own) {
		before[l.cell] = c[l.cell]
	}
	r.surfaces = append(r.surfaces, surface{guard: own.guard, levers: []lever{own}})
	s := &r.surfaces[len(r.surfaces)-1]
	if r.mixSides(); r.tie(s, others) {
		r.mixSides()
	}
	attracts := s.holds() && r.push(&r.guards[s.guard], s.change) > 0
	for _, l := range s.levers {
		if !attracts {
			c[l.cell] = before[l.cell]
		} else if r.tracks[l.guard].heading = 0; r.guards[l.guard].kind == floorBottom {
			r.tracks[l.guard+1].heading = 0
		}
	}
	if !attracts {
		r.surfaces = r.surfaces[:len(r.surfaces)-1]
	}
	r.remeasure()
	return attracts
}

// tie gives a surface those of the levers whose guards move in proportion to its own on both sides,
// as x/h - 1 does with x - h.
func (r *Run) tie(s *surface, levers []lever) bool {
	own := &r.guards[s.guard]
	for _, l := range levers {
		g := &r.guards[l.guard]
		ratio, upper := r.push(g, s.change)/r.push(own, s.change), r.push(g, r.upper)
		if !finite(ratio) || ratio == 0 || math.Abs(upper-float64(ratio*r.push(own, r.upper))) > 1e-9*math.Abs(r.push(g, s.change)) {
			continue
		}
		if ratio < 0 {
			l.above, l.below = l.below, l.above
		}
		s.levers = append(s.levers, l)
	}
	return len(s.levers) > 1
}

// release leaves surface k, for the side that its share is nearer to.
func (r *Run) release(k int) {
	if s := &r.surfaces[k]; s.share > 0.5 {
		s.setBelow(r.cells)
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

// backUpOntoSurface undoes the sliding on a switch that the motion is only just arriving at, with
// the crossing of the given guard. Both sides lead there, so it came the way that crosses the
// guard. If the guard is the switch, the return is a maximum, so it came the way that rises more.
func (r *Run) backUpOntoSurface(guard int) {
	if guard == NoGuard || !r.Slides() {
		return
	}
	g, k := &r.guards[guard], r.surfaceOf(guard)
	switch {
	case k >= 0:
		r.surfaces[k].share = max(0, sign(r.surfaces[k].change[0]))
	case r.slope(g) == 0:
		k = len(r.surfaces) - 1
		r.surfaces[k].share = max(0, sign(g.direction*r.push(g, r.surfaces[k].change)))
	default:
		return
	}
	r.release(k)
}

func (r *Run) undecided() Pause {
	return r.end(Sliding, "At t = %.6g the flow pushes into several switching surfaces at once, "+
		"and Filippov's rule does not decide how it would slide along them.", r.cells[r.time])
}
