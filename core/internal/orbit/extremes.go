package orbit

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/root"
)

// Extremes gathers the least and the greatest value of each variable along a motion.
type Extremes struct {
	Least, Greatest []float64
	// samples has the state at each of stepShares, and then room for one more.
	samples [len(stepShares) + 1][]float64
}

// slopeShare is the part of a step over which a slope is taken.
const slopeShare = 1e-6

// A step is sampled at stepShares. The pair at each end shows a turn that lies next to it.
var stepShares = [...]float64{0, slopeShare, 0.25, 0.5, 0.75, 1 - slopeShare, 1}

// NewExtremes begins with a state.
func NewExtremes(state []float64) *Extremes {
	e := &Extremes{Least: slices.Clone(state), Greatest: slices.Clone(state)}
	for k := range e.samples {
		e.samples[k] = make([]float64, len(state))
	}
	return e
}

// Note takes in a state.
func (e *Extremes) Note(state []float64) {
	for v, x := range state {
		e.Least[v], e.Greatest[v] = min(e.Least[v], x), max(e.Greatest[v], x)
	}
}

// Instant takes in both sides of each jump.
func (e *Extremes) Instant(now *hybrid.Instant) {
	for _, firing := range now.Firings {
		e.Note(firing.Before)
		e.Note(firing.After)
	}
}

// Flow takes in a step, with the turns of its dense output.
func (e *Extremes) Flow(step hybrid.Step) {
	for k, share := range stepShares {
		step.At(share, e.samples[k])
		e.Note(e.samples[k])
	}
	for k := 1; k < len(stepShares)-1; k++ {
		for v, x := range e.samples[k] {
			rise, fall := x-e.samples[k-1][v], x-e.samples[k+1][v]
			// A turn that stays this far from the record cannot beat it.
			reach := math.Abs(rise) + math.Abs(fall)
			if rise > 0 && fall >= 0 && x+reach > e.Greatest[v] || rise < 0 && fall <= 0 && x-reach < e.Least[v] {
				e.turn(step, v, stepShares[k-1], stepShares[k+1], math.Copysign(1, rise))
			}
		}
	}
}

// turn takes in the state between two shares of a step at which sign times a variable is greatest.
func (e *Extremes) turn(step hybrid.Step, v int, from, to, sign float64) {
	// The value errs by the square of what is left of the bracket.
	const halvings = 20
	state := e.samples[len(stepShares)]
	at := func(share float64) float64 {
		step.At(share, state)
		return sign * state[v]
	}
	at(root.Bisect(from, to, halvings, func(share float64) bool { return at(min(share+slopeShare, 1)) < at(share) }).B)
	e.Note(state)
}

// Extremes returns those over the node's whole cycle.
func (n *Node) Extremes() *Extremes {
	switch {
	case n.Hopf != nil:
		return NewExtremes(n.Hopf.State)
	case n.Loop != nil:
		e := NewExtremes(n.Loop.Saddles[0])
		for _, saddle := range n.Loop.Saddles {
			e.Note(saddle)
		}
		n.Loop.Follow(e.Flow, e.Instant)
		return e
	}
	return n.station.extremes()
}

// extremes takes each leg from its own point, so that even a very unstable orbit closes.
func (s *shot) extremes() *Extremes {
	e := NewExtremes(s.point(0).State())
	for _, leg := range s.returns {
		s.m.Replay(leg, e.Flow, e.Instant)
	}
	return e
}
