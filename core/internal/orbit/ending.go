package orbit

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/poincare"
)

const (
	// A branch has met that of half its order when its halves are within mergedHalves, and has
	// reached a face when a density is below faintShare of its usual size.
	mergedHalves = 1e-3
	faintShare   = 3e-6
	// It must then stay below scarceShare all along.
	scarceShare = 1e-2
	// An orbit is shrinking to a point when its period is below collapsedShare of what it was.
	collapsedShare = 1e-5
	// A branch heads for a face when the faint densities make up more than fadingShare of its
	// tangent, and the parameter less than stillSlide.
	fadingShare, stillSlide = 0.9, 1e-3
	// An orbit that vanishes within nearEdge units of an end of the range does so because of that end.
	nearEdge = 1e-3
	// A branch's first nodes are still near its start, and near the branch that it forked from. So it
	// needs more than shortestLoop of them to close, and more than shortestJoin to join another.
	shortestLoop, shortestJoin = 6, 3
)

// ending returns why the branch stops at next, if its orbit becomes a simpler one or none.
func (f *Family) ending(b *Branch, here, next *station) End {
	halves := f.halves(next)
	if halves != nil && next.Length(halves) < min(mergedHalves, here.Length(f.halves(here))) {
		if next.straddles() {
			return End(Grazing)
		}
		if next.nearFork() || next.Length(halves) < mergedHalves/(forkRatio*forkRatio) {
			return End(Flip)
		}
	}
	fades := math.Abs(next.slide()) < stillSlide && f.fades(next)
	longest := slices.MaxFunc(b.Nodes, func(m, n *Node) int { return cmp.Compare(m.Period, n.Period) }).Period
	collapses := b.Nodes[len(b.Nodes)-1].Period < collapsedShare*longest
	switch {
	case (fades || collapses) && min(next.value()-f.Low, f.High-next.value()) < nearEdge*f.unit():
		return EndOfRange
	case fades:
		return End(Transcritical)
	case collapses:
		return Lost
	}
	return ""
}

// straddles reports whether the halves of a map's cycle lie on unlike sides of a border. They then merge
// on it, and not at a flip.
func (s *station) straddles() bool {
	half := len(s.returns) / 2
	sameSide := func(a, b poincare.Encounter) bool { return a.Distance < 0 == (b.Distance < 0) }
	for i, ret := range s.returns[:half] {
		if !slices.EqualFunc(s.m.Encounters(ret), s.m.Encounters(s.returns[half+i]), sameSide) {
			return true
		}
	}
	return false
}

// joins reports whether a step runs along a known branch. Branches cross at a transcritical point,
// but share no two stations unless they are the same.
func (f *Family) joins(b *Branch, here, next *station, known []*Branch) bool {
	return len(b.Nodes) > shortestJoin && slices.ContainsFunc(known, func(other *Branch) bool {
		return f.holds(other, next) && f.holds(other, here) && f.holdsExactly(other, next)
	})
}

// faint returns the set of densities that are all but zero throughout the orbit.
func (f *Family) faint(s *station) uint64 {
	var small, large uint64
	for _, u := range s.unknowns {
		if !s.logarithmic(u) {
			continue
		}
		if math.Abs(s.point(u.point).Value(u.variable)) < faintShare*f.Map.Sizes[u.variable] {
			small |= 1 << u.variable
		} else {
			large |= 1 << u.variable
		}
	}
	return small &^ large
}

// fades reports whether the branch heads straight for a face, along a density that is faint.
func (f *Family) fades(s *station) bool {
	faint, falling := f.faint(s), 0.0
	for k, u := range s.unknowns {
		if u.variable >= 0 && faint>>u.variable&1 == 1 {
			falling -= s.Tangent[k] / float64(len(s.returns))
		}
	}
	if falling <= fadingShare {
		return false
	}
	// One that is faint only at the section may well be plentiful elsewhere on the cycle.
	e := s.extremes()
	return slices.ContainsFunc(members(faint), func(v int) bool { return max(e.Greatest[v], -e.Least[v]) < scarceShare*f.Map.Sizes[v] })
}
