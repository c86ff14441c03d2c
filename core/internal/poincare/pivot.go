package poincare

import "math"

// A pivot is replaced once it has less than this share of the best one's merit. On the section that
// is seldom needed. A waypoint's plane must stay well across the motion.
const sectionPivotShare, waypointPivotShare = 0.25, 0.5

// Repivoted returns the start of a return or a leg with a better pivot, if its own has become poor.
// Where a pivot has no merit left, the other coordinates no longer determine the point.
func (m *Map) Repivoted(ret *Return) (p Point, changed bool) {
	p = ret.From.Clone()
	switch {
	case p.IsWaypoint():
		rates := ret.start.rates
		if best := m.fastest(&p, rates); m.pace(&p, rates, p.Pivot) < waypointPivotShare*m.pace(&p, rates, best) {
			p.Pivot, p.Heading = best, math.Copysign(1, rates[best])
		}
	case p.Pivot < len(m.Run.Smooth):
		effect := func(k int) float64 { return math.Abs(ret.start.gradient[k]) * m.sizeAt(&p, k) }
		if best := m.best(effect); effect(p.Pivot) < sectionPivotShare*effect(best) {
			p.Pivot = best
		}
	}
	return p, p.Pivot != ret.From.Pivot
}

// sizeAt is the size against which changes of coordinate k are measured.
func (m *Map) sizeAt(p *Point, k int) float64 {
	return max(math.Abs(p.Value(m.Run.Smooth[k])), m.Scales[m.Run.Smooth[k]])
}

// pace is the relative rate of coordinate k.
func (m *Map) pace(p *Point, rates []float64, k int) float64 {
	if size := m.sizeAt(p, k); size > 0 {
		return math.Abs(rates[k]) / size
	}
	return 0
}

func (m *Map) fastest(p *Point, rates []float64) int {
	return m.best(func(k int) float64 { return m.pace(p, rates, k) })
}

// best returns the smooth coordinate with the most merit.
func (m *Map) best(merit func(k int) float64) (best int) {
	for k := range m.Run.Smooth {
		if merit(k) > merit(best) {
			best = k
		}
	}
	return best
}
