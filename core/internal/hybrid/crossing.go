package hybrid

import (
	"math"

	"saltus/core/internal/ode"
)

// track is what a run knows about a guard, besides its cells.
type track struct {
	// root is the fraction of the step at which it next acts, if heading is not 0.
	root float64
	// heading is the side that it crosses to at the present instant, or 0.
	heading float64
	// Its value and slope as the instant began, and its value before the latest jump.
	value, slope, beforeJump float64
	// denseSlope is its rate at the root by the dense output of a stiff step, or 0.
	denseSlope float64
	// hurried is how often in a row it has acted very soon after the time before.
	hurried int
	// settled is set while its latest crossing has been dismissed as the solver's error.
	settled bool
}

func sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// acts reports whether crossing to the given side does anything.
func (g *guard) acts(heading float64) bool { return g.direction == 0 || g.direction == heading }

// firstCrossing returns the fraction of the last step at which a guard first acts, or 1 if none
// does. It leaves a heading on each guard that acts then.
func (r *Run) firstCrossing() (first float64, found bool) {
	first = 1
	for i := range r.guards {
		t := &r.tracks[i]
		if t.heading = 0; r.cells[r.guards[i].doubt] != 0 {
			r.search(&r.guards[i], t)
		}
		if t.heading != 0 {
			first, found = min(first, t.root), true
		}
	}
	if found && len(r.tracks) > 1 {
		reach := first + r.instantWidth()/r.cells[r.stepper.H]
		for i := range r.tracks {
			if r.tracks[i].root > reach {
				r.tracks[i].heading = 0
			}
		}
	}
	return first, found
}

// search looks for a guard's first crossing that acts. The dense output of its rate splits the
// step into pieces on which it is monotone; the guard itself is evaluated at their ends.
func (r *Run) search(g *guard, t *track) {
	c := r.cells
	side := c[g.side]
	var shape ode.Polynomial
	r.turns = r.turns[:0]
	if c[g.turns] != 0 {
		r.loadShape(g, &shape)
		r.turns = shape.Turns(r.turns)
	}
	r.turns = append(r.turns, 1)

	a, atA := 0.0, c[g.start]
	for _, b := range r.turns {
		atB, noise := c[g.end], c[g.endNoise]
		if b < 1 {
			r.probeAt(b)
			atB, noise = c[g.value], c[g.noise]
			r.noteGrazing(g, atB, noise)
		}
		if atB > 0 && g.kind == threshold && r.isProbe(g.impulse) {
			// A rise within the error of the rate, which stiffness magnifies, leads to no new maximum.
			noise *= min(30*r.setting.Rtol, 1e-4) / valueNoise
		}
		switch heading := sign(atB); {
		case atB == 0 && b == 1 && c[g.start]*side > 0 && g.acts(-side) && r.runsAground(g):
			t.root, t.heading = 1, -side
			return
		case heading == side || !(math.Abs(atB) > noise):
		case !g.acts(heading) || side == 0 && g.kind == threshold:
			side = heading
		case r.crosses(g, t, a, b, atA, atB):
			return
		}
		a, atA = b, atB
	}
	// An instant earlier in the step sets the side anew.
	c[g.side] = side
}

// crosses reports whether the flow, and not its error, has carried a guard to the side of atB
// between the fractions a and b. If so, it sets the track's root and heading.
func (r *Run) crosses(g *guard, t *track, a, b, atA, atB float64) bool {
	root, witness := a, b
	if atA*atB < 0 {
		var shape ode.Polynomial
		r.loadShape(g, &shape)
		root = r.locate(g, &shape, a, b, atA, atB)
		witness = root
	}
	if t.settled = r.withinError(g, atB) && r.dismisses(g, witness, sign(atB)); !t.settled {
		t.root, t.heading = root, sign(atB)
	}
	return !t.settled
}

func (r *Run) loadShape(g *guard, shape *ode.Polynomial) {
	r.needDense()
	shape[0] = r.cells[g.start]
	factor := r.componentFactor(g)
	for k, cell := range r.stepper.Dense[g.component] {
		shape[k+1] = factor * r.cells[cell]
	}
}

// componentFactor turns a rate or a change of a guard's component into the guard's own.
func (r *Run) componentFactor(g *guard) float64 {
	if g.pinned < 0 {
		return 1
	}
	return g.orientation * r.cells[r.variables[g.pinned].scale]
}

// locate finds the zero of a guard between a and b. The shape gives a first guess and the slope.
func (r *Run) locate(g *guard, shape *ode.Polynomial, a, b, atA, atB float64) float64 {
	s := shape.Root(a, b, atA, atB)
	if g.pinned >= 0 {
		return s
	}
	for attempt := range 100 {
		r.probeAt(s)
		value := r.cells[g.value]
		if math.Abs(value) <= r.cells[g.noise]/8 {
			break
		}
		if (value < 0) == (atA < 0) {
			a = s
		} else {
			b = s
		}
		_, slope := shape.At(s)
		next := s - value/slope
		if math.Abs(next-s) <= 2*epsilon*s || b-a <= 2*epsilon*s {
			break
		}
		if s = next; !(a < s && s < b) || attempt > 8 {
			s = float64((a + b) / 2)
		}
	}
	return s
}

// noteGrazing warns if a threshold's guard turns within the solver's tolerance of zero.
func (r *Run) noteGrazing(g *guard, value, noise float64) {
	if g.kind != threshold {
		return
	}
	size := noise / valueNoise
	if g.pinned >= 0 {
		size = max(size, r.Scale(g.pinned))
	}
	if clearance := math.Abs(value) / size; clearance < r.Clearance {
		r.Clearance = clearance
	}
	// A guard that acted within the last step may be near zero because it has hardly left.
	bouncing := r.cells[r.time]-r.cells[g.last] < r.cells[r.stepper.H]
	if math.Abs(value) <= 10*r.setting.Rtol*size && !bouncing && !r.isProbe(g.impulse) {
		r.warn("grazing", g.impulse, r.cells[r.time],
			"the motion just touches the threshold of “%s”, so whether it fires there is beyond the solver's accuracy.")
	}
}

func (r *Run) isProbe(impulse int) bool { return impulse >= len(r.Model.Impulses) }

// instantWidth is how far apart two located times can be through rounding alone.
func (r *Run) instantWidth() float64 {
	c, d := r.cells, r.stepper
	return float64(timeNoise*math.Abs(c[d.T])) + float64(stepNoise*c[d.H])
}

// slope is a guard's rate at the point, after measure.
func (r *Run) slope(g *guard) float64 {
	return float64(r.componentFactor(g) * r.cells[r.stepper.Slope[g.component]])
}

// onSurface reports whether a guard is zero at the point up to rounding, after measure.
func (r *Run) onSurface(g *guard) bool {
	size := math.Abs(r.cells[g.value])
	return size < math.Inf(1) && (size <= r.cells[g.noise] || size <= math.Abs(r.slope(g))*r.instantWidth())
}

// Distance returns how far a threshold's two sides are apart, as of the last pause.
func (r *Run) Distance(impulse int) float64 {
	return math.Abs(r.cells[r.guards[r.GuardOf(impulse)].start])
}
