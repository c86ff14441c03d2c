package cyclelocus

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/continuation"
	"saltus/core/internal/orbit"
)

const (
	// mostSag is how far the line may stray from the curve, in units: 1/20,000 of the box.
	mostSag = 4e-4
	// A test, whose range is about 2, may change by mostSwing in a step. Then a multiplier cannot
	// cross the unit circle and come back unseen.
	mostSwing = 0.4
	// glance is the length of the step that shows new pivots which way the curve was going.
	glance = 1e-6
)

// walk follows a curve one way from its seed.
type walk struct {
	*system
	nodes []*node
	end   End
	// merger is where the cycle has been seen to merge with a simpler one, a step ahead.
	merger *node
	// still counts the latest steps in which the parameters have all but stood still, and short those
	// that were short.
	still, short int
}

func (s *system) walk(ctx context.Context, start *node) *walk {
	w := &walk{system: s, nodes: []*node{start}}
	t := s.tracer()
	t.Refuses, t.Smooth, t.Review = w.refuses, smooth, w.repivoted
	t.Closes = func(_, _, _ *node) bool { return false }
	for {
		end := t.Follow(ctx, w.last(), continuation.FirstStep, w.take)
		if !end.Lost() || s.touch == nil || !s.narrow(w.last()) {
			w.conclude(end)
			return w
		}
	}
}

func (w *walk) last() *node { return w.nodes[len(w.nodes)-1] }

func smooth(here, next *node) bool {
	return slices.EqualFunc(here.Tests, next.Tests, func(a, b float64) bool { return !(math.Abs(a-b) > mostSwing) })
}

// take adds a step, and reports whether the curve goes on.
func (w *walk) take(here, next *node) bool {
	// A few steps from the start are still too near to it.
	const shortestLoop = 4
	start := w.nodes[0]
	if len(w.nodes) > shortestLoop && here.slide().dot(start.slide()) > 0 {
		if met := w.passage(here, next, start.at()); met != nil {
			met.Values = start.Values
			next, w.end = met, End{Name: Loop}
		}
	}
	for _, n := range append(w.specials(here, next), next) {
		w.nodes = append(append(w.nodes, w.filling(here, n)...), n)
		here = n
		if w.kind == orbit.Torus && n.special != nil && n.special.Kinds == nil {
			// Beyond a resonance the multipliers are real, and their product of 1 means nothing.
			w.end = End{Name: n.special.Type}
			return false
		}
	}
	if w.end.Name == "" {
		w.end.Name = w.ending()
	}
	return w.end.Name == ""
}

// filling returns the nodes that a step needs for its line to stay within mostSag of the curve.
func (s *system) filling(a, b *node) (nodes []*node) {
	pieces := piecesFor(s.box.shift(a.at(), b.at()), a.Length(s.Offset(a, b)), a.slide(), b.slide())
	for k := 1.0; k < pieces; k++ {
		n, err := s.tracer().Between(a, b, k/pieces)
		if err == nil {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// piecesFor returns into how many a step must be cut, given its whole length and the slides at its ends.
func piecesFor(chord plane, length float64, a, b plane) float64 {
	// A cubic strays from its chord by at most bulge times the sum of its ends' slopes against that.
	const bulge, mostPieces = 4.0 / 27, 16
	if chord.length() < mostSag {
		return 1
	}
	sag := bulge * length * (math.Abs(a.dot(chord.across())) + math.Abs(b.dot(chord.across())))
	return min(math.Ceil(math.Sqrt(sag/mostSag)), mostPieces)
}

// passage returns the node at which a step goes through a place, or nil. Cycles that differ only by
// a symmetry, or in which return comes first, have one line, so it looks at the parameters alone.
func (s *system) passage(a, b *node, at [2]float64) *node {
	// A step strays from its chord by less than reach times its length. Seeds are exact to sameLine.
	const reach, sameLine = 0.25, 1e-5
	chord, offset := s.box.shift(a.at(), b.at()), s.box.shift(a.at(), at)
	share := offset.dot(chord) / chord.dot(chord)
	if slack := sameLine / chord.length(); !(share > -slack && share < 1+slack) {
		return nil
	}
	aside := offset.minus(chord.times(share))
	if aside.length() > reach*chord.length()+sameLine {
		return nil
	}
	guess, err := s.Move(a, continuation.Move{Direction: s.Offset(a, b), Distance: share, Values: at[:]})
	if err == nil {
		guess, err = s.tracer().Correct(guess, a.along(chord.times(1/chord.length())))
	}
	switch {
	case err != nil && aside.length() < mostSag:
		// The line must do, where the equations are too near to being singular.
		return new(*b)
	case err != nil || s.box.shift(guess.at(), at).length() > sameLine:
		return nil
	}
	return guess
}

// repivoted returns the same cycle with better pivots, if its own have become poor.
func (s *system) repivoted(here *node, _ bool) *node {
	points, changed := here.Points(), false
	for i, ret := range here.Returns() {
		p, moved := s.m.Repivoted(ret)
		points[i], changed = p, changed || moved
	}
	if !changed {
		return here
	}
	ahead, err := s.evaluate(here.Moved(here.Tangent, glance), here.at())
	if err != nil {
		return here
	}
	e, err := s.evaluate(points, here.at())
	if err != nil || !here.SameRoute(e) {
		return here
	}
	n, err := s.linearized(e, here.at(), here.across)
	if err != nil {
		return here
	}
	heading, slide := e.Offset(ahead, 0), here.slide()
	floats.Scale(1/glance, heading)
	n, err = s.tracer().Orient(n, append(heading, slide[:]...))
	if err != nil {
		return here
	}
	return n
}
