package slope

import (
	"cmp"
	"math"

	"saltus/core/internal/hybrid"
)

// extreme finds the highest value of sign times an output, with its derivatives. Within a flight those are the
// derivatives at a fixed time, since the output's rate is 0 there. At an instant they move with it.
type extreme struct {
	*trip
	output int
	sign   float64

	best float64
	// bestSlopes are the output's there. tied marks the columns in which an equal value has other ones.
	bestSlopes     []float64
	tied           []bool
	values, slopes []float64
}

const (
	// Values within tieShare are equal, and their slopes are unless they differ by tiedSlopeShare.
	tieShare, tiedSlopeShare = 1e-10, 1e-6
	// A step is first looked at in so many parts. It is level if they differ by less than levelShare.
	parts, levelShare = 8, 1e-14
	// A summit belongs to a step if it is within stepSlack of it.
	stepSlack = 1e-7
)

func newExtreme(t *trip, output int, sign float64) *extreme {
	width := len(t.by)
	return &extreme{
		trip: t, output: output, sign: sign, best: math.Inf(-1), bestSlopes: make([]float64, width), tied: make([]bool, width),
		values: make([]float64, t.outputs()), slopes: make([]float64, t.outputs()*width),
	}
}

func (e *extreme) offer(time float64, state, columns, timing []float64) {
	e.read(time, state, columns, timing, e.values, e.slopes)
	value, slopes := e.sign*e.values[e.output], e.slopes[e.output*len(e.by):][:len(e.by)]
	equal := math.Abs(value-e.best) <= tieShare*math.Abs(value)
	for j := 0; equal && j < len(slopes); j++ {
		scale := math.Abs(slopes[j]) + math.Abs(value)/e.sizes[j]
		e.tied[j] = e.tied[j] || math.Abs(slopes[j]-e.bestSlopes[j]) > tiedSlopeShare*scale
	}
	if value > e.best {
		if e.best = value; !equal {
			clear(e.tied)
		}
		copy(e.bestSlopes, slopes)
	}
}

// offerPresent is for the start and the end, which do not move.
func (e *extreme) offerPresent() { e.offer(e.load(), e.state, e.columns, e.still) }

func (e *extreme) instant() {
	moves, _ := e.Moves()
	time, firings := e.Instant.Arrival.T, e.Instant.Firings
	for _, move := range moves {
		if move.Impulse == hybrid.Switched {
			e.offer(time, e.Instant.Arrival.State(), move.Before, move.Timing)
			continue
		}
		if !e.Impulses[move.Impulse].Generation {
			e.offer(time, firings[0].Before, move.Before, move.Timing)
		}
		e.offer(time, firings[0].After, move.After, move.Timing)
		firings = firings[1:]
	}
}

func (e *extreme) heightAt(step hybrid.Step, s float64) float64 {
	time := step.At(s, e.state)
	if e.output < len(e.setting.Model.Variables) {
		return e.sign * e.state[e.output]
	}
	e.read(time, e.state, e.columns, e.still, e.values, e.slopes)
	return e.sign * e.values[e.output]
}

// flow offers a step's summit. Its ends belong to instants, or lie on the way to a higher point.
func (e *extreme) flow(step hybrid.Step) {
	s, highest, lowest := 0.0, math.Inf(-1), math.Inf(1)
	for k := range parts + 1 {
		height := e.heightAt(step, float64(k)/parts)
		if lowest = min(lowest, height); height > highest {
			s, highest = float64(k)/parts, height
		}
	}
	found := s > 0 && s < 1
	switch {
	case highest+(highest-lowest)/2 < e.best-float64(tieShare*math.Abs(highest)):
		return
	case highest-lowest <= levelShare*math.Abs(highest):
		s, found = 0.5, true
	default:
		if summit := e.summit(step, s); summit >= -stepSlack && summit <= 1+stepSlack {
			s, found = min(max(summit, 0), 1), true
		}
	}
	if found {
		e.offer(e.loadAt(step, s), e.state, e.columns, e.still)
	}
}

// summit fits ever narrower parabolas around s, and returns the vertex of the last, or NaN. Comparing heights
// would find only half the digits of the place, and the slopes need them all.
func (e *extreme) summit(step hybrid.Step, s float64) (vertex float64) {
	for _, reach := range [...]float64{1.0 / parts, 1e-2, 1e-3, 1e-4, 1e-4} {
		centre := min(max(s, reach), 1-reach)
		left, middle, right := e.heightAt(step, centre-reach), e.heightAt(step, centre), e.heightAt(step, centre+reach)
		vertex = math.NaN()
		if bend := (middle - left) + (middle - right); bend > 0 {
			vertex = centre + reach*(right-left)/(2*bend)
			s = min(max(vertex, s-1.0/parts), s+1.0/parts)
		}
	}
	return vertex
}

// fill writes what was found to a reading, and forgets it.
func (e *extreme) fill(r *reading) {
	r.value = e.sign * e.best
	copy(r.slopes, e.bestSlopes)
	for j, tied := range e.tied {
		if tied {
			r.doubts[j] = cmp.Or(r.doubts[j], "The extreme is reached more than once, and a change would favour either place.")
		}
	}
	e.best = math.Inf(-1)
	clear(e.tied)
}
