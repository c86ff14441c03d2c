package orbit

import (
	"math"
	"slices"

	"saltus/core/internal/continuation"
	"saltus/core/internal/poincare"
)

// foldSlack is how far, in units, the parameter may bulge beyond both ends of a step over a fold.
const foldSlack = 0.02

// periodSlack is the factor by which the period may bulge likewise.
const periodSlack = 1.2

// Covers reports whether an orbit at the given value lies on a branch.
func (f *Family) Covers(b *Branch, o *Orbit, value float64) bool {
	return f.covers(b, o.shot, o.Section, value, false)
}

// holds is Covers for a station, whose multipliers it has no need of.
func (f *Family) holds(b *Branch, s *station) bool {
	return f.covers(b, s.joined(), s.m.Section, s.value(), false)
}

// holdsExactly is holds at the cost of a correction, which tells apart branches that run side by side.
func (f *Family) holdsExactly(b *Branch, s *station) bool {
	return f.covers(b, s.joined(), s.m.Section, s.value(), true)
}

func (f *Family) covers(b *Branch, s *shot, section int, value float64, exactly bool) bool {
	last := b.Nodes[len(b.Nodes)-1]
	if last.Order() != len(s.returns) || last.Section != section || last.Absent != s.absent() {
		return false
	}
	for i := 1; i < len(b.Nodes); i++ {
		a, c := b.Nodes[i-1].station, b.Nodes[i].station
		if a == c {
			continue
		}
		slack := math.Abs(a.value()-c.value()) + foldSlack*f.unit()
		if value > min(a.value(), c.value())-slack && value < max(a.value(), c.value())+slack && f.between(a, c, s, value) &&
			(!exactly || f.meets(a, c, s, value)) {
			return true
		}
	}
	return false
}

// atOrigin reports whether a map's orbit is the state in which all is zero, as where a species with stages is extinct.
func (s *shot) atOrigin() bool {
	// Newton's method leaves less than this, in units.
	const zero = 1e-11
	return s.m.Run.Model.Generation() >= 0 && !slices.ContainsFunc(s.unknowns, func(u unknown) bool {
		if u.variable < 0 {
			return false
		}
		p := s.point(u.point)
		value := p.Value(u.variable)
		if turn := s.m.Turn(u.variable); turn > 0 {
			value = math.Remainder(value, turn)
		}
		return s.logarithmic(u) || math.Abs(value) > zero*s.unit(u, p)
	})
}

// between reports whether an orbit lies along the chord from a to b, counted from any of its points.
func (f *Family) between(a, b *station, s *shot, value float64) bool {
	// Two orbits may all but share a point of the section, as they do next to a homoclinic loop.
	if s.period()*periodSlack < min(a.period(), b.period()) || s.period() > periodSlack*max(a.period(), b.period()) {
		return false
	}
	// Two branches that cross at the origin are close on both sides, and no density tells them apart.
	if s.atOrigin() != (a.atOrigin() && b.atOrigin()) {
		return false
	}
	if a.hasWaypoints() {
		// The section and the parameter may both stand still here, while the period does not.
		if first, last := a.period(), b.period(); math.Abs(s.period()-(first+last)/2) > math.Abs(last-first) {
			return false
		}
		a = a.joined().at(a.value())
	}
	chord := f.offset(a, b.shot, b.value(), 0)
	length := a.Length(chord)
	if math.Abs(value-a.value()) > continuation.Reach(length)*f.unit() {
		return false
	}
	for shift := range s.returns {
		if !a.mayReach(s.point(shift), length) {
			continue
		}
		_, near := a.Beside(chord, f.offset(a, s, value, shift))
		if near && a.sameModes(a.point(0), s.point(shift)) {
			return s.resembles(a.shot) || s.resembles(b.shot)
		}
	}
	return false
}

// resembles reports whether the multipliers of two orbits are as alike as they are within a step. Where all
// trajectories share a slow manifold, the section alone hardly tells one branch from the next.
func (s *shot) resembles(other *shot) bool {
	own, others := s.tests(), other.tests()
	differs := func(test int) bool { return math.Abs(own[test]-others[test]) > 2*mostTestChange }
	return !differs(flipTest) && !differs(unityTest)
}

// mayReach is a cheap test, by the first point alone, of whether an orbit can be beside a chord of the given length.
func (s *station) mayReach(p *poincare.Point, length float64) bool {
	reach := continuation.Reach(length) * math.Sqrt(float64(len(s.returns)))
	return !slices.ContainsFunc(s.unknownsOf(0), func(u unknown) bool { return math.Abs(s.difference(u, p, s.point(0))) > reach })
}

// meets reports whether the branch from a to b goes through an orbit that is beside its chord. In doubt it does.
func (f *Family) meets(a, b *station, s *shot, value float64) bool {
	// Two solutions of the same equations may differ by this much where those are nearly singular.
	const same = 1e-5
	if a.Tangent == nil || a.hasWaypoints() || b.hasWaypoints() {
		return true
	}
	// Most are told apart by their periods, which within a step bulge by far less than they change over a few.
	const bulge = 2e-4
	if first, last := a.period(), b.period(); math.Abs(s.period()-(first+last)/2) > math.Abs(last-first)+bulge*first {
		return false
	}
	chord := f.offset(a, b.shot, b.value(), 0)
	for shift := range s.returns {
		share, near := a.Beside(chord, f.offset(a, s, value, shift))
		if !near {
			continue
		}
		met, err := f.tracer().Between(a, b, share)
		if err != nil || met.Length(f.offset(met, s, value, shift)) < same {
			return true
		}
	}
	return false
}
