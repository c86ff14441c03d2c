package hybrid

import "math"

func (r *Run) resetSwitches() {
	for i := range r.switches {
		g := &r.guards[i]
		switch r.cells[g.side] = 0; g.kind {
		case floorBottom:
			r.cells[g.side], r.cells[g.level] = 1, 0
		case floorTop:
			r.cells[g.side] = -1
		}
	}
}

// turn sets a switch for the given side of its guard. A floor moves by as many levels as it is
// off, and keeps its guards' sides.
func (r *Run) turn(g *guard, side float64) {
	c := r.cells
	levels := math.Floor(c[g.value])
	if r.onSurface(g) {
		levels = min(side, 0)
	}
	switch g.kind {
	case floorBottom:
		c[g.level] += min(levels, -1)
	case floorTop:
		c[g.level] += max(levels+1, 1)
	default:
		c[g.side] = side
	}
}

// wantedSide is the side that a switch belongs on: that of its guard, or on the surface the one
// that the flow heads for. After a start or a jump, one that rests on the surface takes the value
// that it has exactly there.
func (r *Run) wantedSide(i int, jumped bool) float64 {
	g := &r.guards[i]
	value, slope := r.cells[g.value], r.slope(g)
	switch {
	case math.IsNaN(value):
	case !r.onSurface(g):
		return sign(value)
	case sign(slope) != 0:
		return sign(slope)
	case jumped && g.kind != signSwitch && value == 0:
		return 1
	case jumped && g.kind == signSwitch && r.tracks[i].beforeJump != value:
		return sign(value)
	}
	return r.cells[g.side]
}

// settleSwitches brings all switches to agree with the point, leaving out those that the flow is
// crossing. One that never does, since the flow pushes into it from both sides, begins to slide.
// It fails where that does not decide the motion.
func (r *Run) settleSwitches(jumped bool) bool {
	for range 2*r.switches + 1 {
		if r.turnSwitches(jumped) {
			return r.effectsAdd()
		}
		jumped = false
		captured := false
		for i := 0; i < r.switches && !captured; i++ {
			captured = r.onSurface(&r.guards[i]) && !r.slidesOn(i) && r.capture(i)
		}
		if !captured {
			break
		}
	}
	return false
}

// turnSwitches reports whether the switches come to rest.
func (r *Run) turnSwitches(jumped bool) bool {
	for range 2*r.switches + 2 {
		r.releaseLoose()
		turned := false
		for i := range r.switches {
			g := &r.guards[i]
			if side := r.wantedSide(i, jumped); side != r.cells[g.side] && !r.crossing(i) && !r.slidesOn(i) {
				r.turn(g, side)
				turned = true
			}
		}
		if !turned {
			return true
		}
		r.remeasure()
		jumped = false
	}
	return false
}

// crossing reports whether the flow is crossing switch i, or for a floor either of its guards.
func (r *Run) crossing(i int) bool {
	partner := i
	switch r.guards[i].kind {
	case floorBottom:
		partner++
	case floorTop:
		partner--
	}
	return r.tracks[i].heading != 0 || r.tracks[partner].heading != 0
}

// backUpSwitches puts the switches whose surface the point is on to the side it came from.
func (r *Run) backUpSwitches() {
	for i := range r.switches {
		g := &r.guards[i]
		if from := -sign(r.slope(g)); r.onSurface(g) && from != 0 && from != r.cells[g.side] {
			r.turn(g, from)
			r.remeasure()
		}
	}
}

// flipSwitches turns the switches that the flow is crossing, and reports whether it can go on.
// A threshold that this carries past zero counts as crossed by the flow.
func (r *Run) flipSwitches() bool {
	c := r.cells
	for i := range r.switches {
		if heading := r.tracks[i].heading; heading != 0 {
			r.turn(&r.guards[i], heading)
		}
	}
	r.remeasure()
	if !r.settleSwitches(false) {
		return false
	}
	for i := range r.switches {
		if track := &r.tracks[i]; track.heading*r.slope(&r.guards[i]) < 0 {
			// The other side pushes back, or the guard has only touched zero.
			track.heading = 0
			if r.capture(i); !r.settleSwitches(false) {
				return false
			}
		}
	}
	for i := r.switches; i < len(r.guards); i++ {
		g, track := &r.guards[i], &r.tracks[i]
		if side := sign(c[g.value]); c[g.value] != track.value && track.heading == 0 && side != c[g.side] {
			if side == 0 {
				side = -c[g.side]
			}
			r.cross(g, side)
		}
	}
	return true
}
