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
		pace := m.pace(&p, ret.start.rates, ret)
		if best := m.best(pace); pace(p.Pivot) < waypointPivotShare*pace(best) {
			p.Pivot, p.Heading = best, math.Copysign(1, ret.start.rates[best])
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

// pace returns the merit of each coordinate as a waypoint's pivot: its relative rate. One that has no
// effect on others in a leg, such as a filter, is avoided. As a pivot it would pass its error on to them.
func (m *Map) pace(p *Point, rates []float64, leg *Return) func(k int) float64 {
	// It is still chosen where nothing else moves to speak of.
	const passiveShare = 1e-3
	return func(k int) float64 {
		if rates[k] == 0 {
			return 0
		}
		pace := math.Abs(rates[k]) / m.sizeAt(p, k)
		for i, rate := range rates {
			if rate != 0 && leg.flow.At(i, k) == 0 {
				pace *= passiveShare
			}
		}
		return pace
	}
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
