package hybrid

import (
	"math"

	"saltus/core/internal/ode"
	"saltus/core/internal/root"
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

// watch follows the guards. It finds the first crossing in a step, and leaves a heading on the track
// of each guard that is crossed at the present instant.
type watch struct {
	lane
	sizes      *magnitudes
	stretch    *stretch
	standstill *standstill
	report     *report

	tracks []track
	// turns is work space for a guard's extrema.
	turns []float64
}

const (
	// A value is located to 1/wellWithin of its rounding, so that it surely counts as on the surface.
	wellWithin = 8
	// Newton's method has locatePatience trials, since its slope is only the dense output's. Bisection
	// then reaches rounding within locateTrials.
	locatePatience, locateTrials = 10, 100
	// A turn within grazingReach tolerances of a threshold might have been a crossing.
	grazingReach = 10
)

func (w *watch) reset() {
	clear(w.tracks)
	for i := range w.guards {
		w.cells[w.guards[i].last] = math.Inf(-1)
	}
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
func (w *watch) firstCrossing() (first float64, found bool) {
	first = 1
	for i := range w.guards {
		t := &w.tracks[i]
		t.heading = 0
		if w.cells[w.guards[i].doubt] != 0 {
			w.search(&w.guards[i], t)
		}
		if t.heading != 0 {
			first, found = min(first, t.root), true
		}
	}
	if found && len(w.tracks) > 1 {
		reach := first + w.instantWidth()/w.cells[w.trial.H]
		for i := range w.tracks {
			if w.tracks[i].root > reach {
				w.tracks[i].heading = 0
			}
		}
	}
	return first, found
}

// search looks for a guard's first crossing that acts. The dense output of its rate splits the
// step into pieces on which it is monotone; the guard itself is evaluated at their ends.
func (w *watch) search(g *guard, t *track) {
	c := w.cells
	side := c[g.side]
	var shape ode.Polynomial
	w.turns = w.turns[:0]
	if c[g.turns] != 0 {
		w.stretch.loadShape(g, &shape)
		w.turns = shape.Turns(w.turns)
	}
	w.turns = append(w.turns, 1)

	a, atA := 0.0, c[g.start]
	for _, b := range w.turns {
		atB, noise := c[g.end], c[g.endNoise]
		if b < 1 {
			w.stretch.probeAt(b)
			atB, noise = c[g.value], c[g.noise]
			w.noteGrazing(g, atB, noise)
		}
		switch heading := sign(atB); {
		case atB == 0 && b == 1 && c[g.start]*side > 0 && g.acts(-side) && w.standstill.runsAground(g):
			t.root, t.heading = 1, -side
			return
		case heading == side || !(math.Abs(atB) > g.blindness(atB, noise, w.tolerance())):
		case !g.acts(heading) || side == 0 && g.kind == threshold:
			side = heading
		default:
			w.markCrossing(g, t, a, b, atA, atB)
			if t.heading != 0 {
				return
			}
		}
		a, atA = b, atB
	}
	// An instant earlier in the step sets the side anew.
	c[g.side] = side
}

// markCrossing sets a track's root and heading if the flow, and not its error, has carried its guard
// to the side of atB between the fractions a and b.
func (w *watch) markCrossing(g *guard, t *track, a, b, atA, atB float64) {
	at, witness := a, b
	if atA*atB < 0 {
		var shape ode.Polynomial
		w.stretch.loadShape(g, &shape)
		at = w.locate(g, &shape, a, b, atA, atB)
		witness = at
	}
	t.settled = w.standstill.withinError(g, atB) && w.standstill.dismisses(g, witness, sign(atB))
	if !t.settled {
		t.root, t.heading = at, sign(atB)
	}
}

// locate finds the zero of a guard between a and b. The shape gives a first guess and the slope.
func (w *watch) locate(g *guard, shape *ode.Polynomial, a, b, atA, atB float64) float64 {
	s := shape.Root(a, b, atA, atB)
	if g.pinned >= 0 {
		return s
	}
	settled := func(s, step, a, b float64) (float64, bool) {
		return s, math.Abs(s-step-s) <= 2*epsilon*s || b-a <= 2*epsilon*s
	}
	newton := root.Newton{Trials: locateTrials, Patience: locatePatience, Settled: settled}
	return newton.Find(root.Bracket[float64]{A: a, B: b, AtA: atA, AtB: atB}, s, func(s float64) (value, slope float64) {
		w.stretch.probeAt(s)
		if math.Abs(w.cells[g.value]) <= w.cells[g.noise]/wellWithin {
			return 0, 0
		}
		_, slope = shape.At(s)
		return w.cells[g.value], slope
	})
}

// noteGrazing warns if a threshold's guard turns within the solver's tolerance of zero.
func (w *watch) noteGrazing(g *guard, value, noise float64) {
	if g.kind != threshold {
		return
	}
	size := noise / valueNoise
	if g.pinned >= 0 {
		size = max(size, w.sizes.scale(g.pinned))
	}
	w.report.noteClearance(math.Abs(value) / size)
	// A guard that acted within the last step may be near zero because it has hardly left.
	bouncing := w.cells[w.time]-w.cells[g.last] < w.cells[w.trial.H]
	if math.Abs(value) <= grazingReach*w.tolerance()*size && !bouncing {
		w.report.warn("grazing", g,
			"the motion just touches the threshold of “%s”, so whether it fires there is beyond the solver's accuracy.")
	}
}

// reached lists the guards that have a heading.
func (w *watch) reached() (guards []*guard) {
	for i := range w.tracks {
		if w.tracks[i].heading != 0 {
			guards = append(guards, &w.guards[i])
		}
	}
	return guards
}
