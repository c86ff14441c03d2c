package continuation

import (
	"errors"
	"math"
)

var (
	errLeap  = errors.New("each step leaps to another curve")
	errRough = errors.New("the curve changes abruptly")
)

// bound is the end of a range, which the tangent reaches after the length room.
type bound struct {
	index       int
	value, room float64
}

// walk is the state of one call of Follow.
type walk[P Point] struct {
	Tracer[P]
	here  P
	step  float64
	steps int
	// behind has the last solutions before here that guesses may go by, the latest first.
	behind []P
	// stuck is set once the point has been reviewed for that.
	stuck bool
	// crawled counts the steps since crawlStart, where the last progress was made.
	crawlStart P
	crawled    int
}

func (w *walk[P]) exhausted() bool {
	if w.Exhausted != nil {
		return w.Exhausted()
	}
	return w.steps >= MaxSteps
}

// boundAhead returns the first that the tangent meets. Its room is infinite if there is none.
func (w *walk[P]) boundAhead() bound {
	place, first := w.here.place(), bound{room: math.Inf(1)}
	for k, slide := range place.ranged(place.Tangent) {
		r := w.Ranges[k]
		edge := r.High
		if slide < 0 {
			edge = r.Low
		}
		room := (edge - place.Values[k]) / r.Unit / slide
		if room < first.room && math.Abs(slide) > slideNoise {
			first = bound{k, edge, room}
		}
	}
	return first
}

// try returns the next solution and the cosine of the turn to it, or why the step is too long.
func (w *walk[P]) try(ahead bound) (next P, turn float64, err error) {
	place := w.here.place()
	for k, slide := range place.ranged(place.Tangent) {
		if r := w.Ranges[k]; r.High-r.Low < math.Inf(1) {
			w.step = min(w.step, longestSlide/math.Abs(slide))
		}
	}
	step := min(w.step, ahead.room)
	if step == ahead.room {
		next, err = w.land(ahead)
	} else {
		next, err = w.reach(w.here, w.guess(step), place.Tangent)
	}
	if err == nil && w.Refuses != nil {
		err = w.Refuses(w.here, next, step)
	}
	if err != nil {
		return next, 0, err
	}
	turn = place.Dot(place.Tangent, next.place().Tangent)
	smooth := turn > w.Gait(w.here).Sharpest && (w.Smooth == nil || w.Smooth(w.here, next))
	switch {
	case !(place.Length(w.Curve.Offset(w.here, next)) < overshoot*step+chordNoise):
		err = errLeap
	case !smooth && step > cornerStep:
		err = errRough
	}
	return next, turn, err
}

// land returns the solution that is exactly on a bound.
func (w *walk[P]) land(on bound) (P, error) {
	tangent := w.here.place().Tangent
	move, entry := w.along(w.here, tangent, on.room), len(tangent)-len(w.Ranges)+on.index
	move.Values[on.index] = on.value
	return w.reach(w.here, move, axis(len(tangent), entry, math.Copysign(1, tangent[entry])))
}

func (w *walk[P]) shorten() {
	w.step /= 2
	if w.step < crawlStep && !w.stuck {
		w.here, w.stuck = w.Review(w.here, true), true
	}
	if w.step < cornerStep && w.Cornered != nil {
		w.Cornered(w.here)
	}
}

func (w *walk[P]) moveOn(next P, turn float64) {
	w.steps++
	w.crawled++
	if w.step > w.Gait(w.here).Crawl || w.Gains != nil && w.Gains(w.crawlStart, next) {
		w.crawlStart, w.crawled = next, 0
	}
	w.leave(w.here, turn)
	w.here, w.stuck = w.Review(next, false), false
	if turn > w.Gait(w.here).Gentle {
		w.step = min(growth*w.step, longestStep)
	}
}
