package orbit

import (
	"math"
	"slices"

	"saltus/core/internal/poincare"
)

// A canard follows a repelling slow manifold, which magnifies errors by far more than the arithmetic
// can bear, though the whole cycle attracts. Its branch is followed with waypoints among the shot's
// points, so that no leg magnifies much, and the branch's length counts the whole orbit's change.

const (
	// Waypoints come in when some stretch magnifies by e^troublesomeGrowth, and go below
	// e^harmlessGrowth.
	troublesomeGrowth, harmlessGrowth = 7, 4
	// A leg may magnify by e^legGrowth, and shrink volumes by e^-legShrinkage. Beyond that the
	// solver's error would hide the contraction, and the multipliers would be wrong.
	legGrowth, legShrinkage = 6, 12
	// Growth could hide in a leg beside the contraction that undoes it. Both cost the solver steps,
	// so a leg may take legSteps, and a flight has leastLegs.
	legSteps, leastLegs = 80, 2
	// Two legs become one if it would have less than slackStrain, or if one has less than stubShare
	// of the other's time. An impulse is kept as far from a waypoint.
	slackStrain, stubShare = 0.7, 0.1
	// maxUnknowns bounds the size of the linear systems.
	maxUnknowns = 240
)

// order counts the points on the section.
func (s *shot) order() int { return len(s.starts()) }

// starts lists the points on the section, of which point 0 is always one.
func (s *shot) starts() (starts []int) {
	for i := range s.returns {
		if !s.point(i).IsWaypoint() {
			starts = append(starts, i)
		}
	}
	return starts
}

func (s *shot) hasWaypoints() bool {
	return slices.ContainsFunc(s.returns, func(leg *poincare.Return) bool { return leg.From.IsWaypoint() })
}

func (s *shot) period() (period float64) {
	for _, leg := range s.returns {
		period += leg.Flight
	}
	return period
}

// joined returns the shot with whole returns in place of legs.
func (s *shot) joined() *shot {
	if !s.hasWaypoints() {
		return s
	}
	var returns []*poincare.Return
	starts := append(s.starts(), len(s.returns))
	for k, end := range starts[1:] {
		returns = append(returns, poincare.Join(s.returns[starts[k]:end]))
	}
	return equate(s.m, returns)
}

// counterparts returns, for each of s's points, the index of the one in other that is on the same plane,
// shift returns later. It is -1 for a waypoint that other lacks.
func (s *shot) counterparts(other *shot, shift int) []int {
	indices, starts, at := make([]int, len(s.returns)), other.starts(), 0
	for i := range indices {
		p := s.point(i)
		if !p.IsWaypoint() {
			at, shift = starts[shift%len(starts)], shift+1
			indices[i] = at
			continue
		}
		indices[i] = -1
		for j := at + 1; other.point(j).IsWaypoint(); j++ {
			if s.samePlane(p, other.point(j)) {
				indices[i] = j
			}
		}
	}
	return indices
}

func (s *shot) samePlane(p, q *poincare.Point) bool {
	return p.Pivot == q.Pivot && p.Heading == q.Heading && (!p.IsWaypoint() || p.Value(s.m.Variable(p.Pivot)) == q.Value(s.m.Variable(p.Pivot)))
}

// reshot is shoot for points of which many are the shot's own. The map must have the shot's parameters.
func (s *shot) reshot(points []poincare.Point) (*shot, error) {
	legs := make([]*poincare.Return, len(points))
	for i := range points {
		from, next := &points[i], &points[(i+1)%len(points)]
		for j, leg := range s.returns {
			if slices.Equal(from.Mantissa, leg.From.Mantissa) && from.T == leg.From.T && s.samePlane(from, &leg.From) &&
				s.samePlane(next, s.point(j+1)) && leg.Problem.Rtol == s.m.Rtol {
				// A copy, since its Lead may change.
				legs[i] = new(*leg)
			}
		}
	}
	if err := s.m.Complete(legs, points); err != nil {
		return nil, err
	}
	return shotOf(s.m, legs)
}

// magnification is the logarithm of the most by which leg i stretches an error. Cutting a leg does
// nothing about a jump or a slow crossing, so a leg with one counts for no more than its divergence.
func (s *shot) magnification(i int) float64 {
	growth := math.Log(s.slope(i))
	if leg := s.returns[i]; len(leg.Saltations) > 0 || !leg.To.IsWaypoint() {
		return min(leg.Divergence, max(growth, 0))
	}
	return growth
}

// magnifications has, for each flight, the largest over any run of its legs.
func (s *shot) magnifications() (worst []float64) {
	run := 0.0
	for i := range s.returns {
		if !s.point(i).IsWaypoint() {
			run, worst = 0, append(worst, 0)
		}
		run = max(0, run+s.magnification(i))
		worst[len(worst)-1] = max(worst[len(worst)-1], run)
	}
	return worst
}

// cutFlights says of each flight whether it has waypoints.
func (s *shot) cutFlights() (cut []bool) {
	for _, i := range s.starts() {
		cut = append(cut, s.point(i+1).IsWaypoint())
	}
	return cut
}

// withShrinking adds, to any flights that must be cut, those that shrink volumes greatly. Their error would
// be magnified by the others, and spoil the multipliers.
func (s *shot) withShrinking(cut []bool) []bool {
	if !slices.Contains(cut, true) {
		return cut
	}
	cut = slices.Clone(cut)
	flight, shrinkage := -1, 0.0
	for _, leg := range s.returns {
		if !leg.From.IsWaypoint() {
			flight, shrinkage = flight+1, 0
		}
		shrinkage += max(0, -leg.Divergence)
		cut[flight] = cut[flight] || shrinkage > legShrinkage
	}
	return cut
}

// withWaypointsIn drops those of all other flights.
func withWaypointsIn(cut []bool, points []poincare.Point) (kept []poincare.Point) {
	flight := -1
	for _, p := range points {
		if !p.IsWaypoint() {
			flight++
		}
		if !p.IsWaypoint() || cut[flight] {
			kept = append(kept, p)
		}
	}
	return kept
}

func (s *shot) maxLegs() int { return maxUnknowns / s.m.Dimension() }

// strains returns how much of its allowance each leg uses, or 0 in a flight that is not to be cut.
func (s *shot) strains(cut []bool) []float64 {
	shrinkage, steps := 0.0, 0.0
	for _, leg := range s.returns {
		shrinkage, steps = shrinkage+max(0, -leg.Divergence), steps+float64(leg.Steps)
	}
	// However stiff the model, most legs are kept for where errors grow.
	const stiffShare = 0.25
	spare := stiffShare * float64(s.maxLegs())
	shrinkage, steps = max(legShrinkage, shrinkage/spare), max(legSteps, steps/spare)
	longest := s.period() / float64(leastLegs*s.order())
	strains, flight := make([]float64, len(s.returns)), -1
	for i, leg := range s.returns {
		if !leg.From.IsWaypoint() {
			flight++
		}
		if cut[flight] {
			strains[i] = max(s.magnification(i)/legGrowth, -leg.Divergence/shrinkage, float64(leg.Steps)/steps, leg.Flight/longest)
		}
	}
	return strains
}

// thinned returns the points without the waypoints that are needless or in the way.
func (s *shot) thinned(points []poincare.Point) []poincare.Point {
	strains := s.strains(s.cutFlights())
	for i := len(points) - 1; i > 0; i-- {
		before, after := s.returns[i-1], s.returns[i]
		if !points[i].IsWaypoint() || strains[i-1]+strains[i] > slackStrain && !cramped(before, after) {
			continue
		}
		points = slices.Delete(points, i, i+1)
		if i < len(points) && points[i].IsWaypoint() {
			points[i].Lead = before.Flight + after.Flight
		}
		// The strain of the joint leg is not known yet.
		i--
	}
	return points
}

// cramped reports whether the waypoint between two legs is about to run into a point or an impulse.
func cramped(before, after *poincare.Return) bool {
	since, until := before.Flight, after.Flight
	if n := len(before.Events); n > 0 {
		since -= before.Events[n-1].T
	}
	if len(after.Events) > 0 {
		until = after.Events[0].T
	}
	return min(since, until) < stubShare*max(before.Flight, after.Flight)
}

// relieved halves the legs of some flights until none is strained, as far as that can be done.
func (s *shot) relieved(cut []bool) *shot {
	for len(s.returns) < s.maxLegs() {
		points, strains := s.points(), s.strains(cut)
		for i, leg := range slices.Backward(s.returns) {
			if strains[i] <= 1 || len(points) == s.maxLegs() {
				continue
			}
			middle, err := s.m.Halfway(leg)
			if err != nil {
				return s
			}
			if i+1 < len(points) && points[i+1].IsWaypoint() {
				points[i+1].Lead = middle.Lead
			}
			points = slices.Insert(points, i+1, middle)
		}
		if len(points) == len(s.returns) {
			break
		}
		finer, err := s.reshot(points)
		if err != nil {
			break
		}
		s = finer
	}
	return s
}
