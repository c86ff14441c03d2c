package orbit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/poincare"
)

// The chart of a station is its choice of unknowns: the pivots, and the waypoints if any. No one
// chart serves a whole branch, so it is reviewed at every station.

const (
	// touchyGain is the response to a relative change of the parameter that hints at a need for waypoints.
	touchyGain = 1e3
	// A new chart is refused if the orbit misses by more than chartMiss in it.
	chartMiss = 1e-4
	// glance is the length of the step that shows a new chart which way the branch was going.
	// It is needed only if less than leastShared of the tangent lies in unknowns that both charts have.
	glance, leastShared = 1e-6, 0.1
	// Errors take time to grow, so a harmless flight stays so until its length has changed by this share.
	// One that was far from needing waypoints stays so while the branch takes steps beyond easyStep.
	freshFlight, easyStep = 0.02, 0.05
)

// charter reviews the charts along one branch.
type charter struct {
	*Family
	// examined has the last finding for each flight, and before is the station of the last review.
	examined []finding
	before   *station
}

// finding is how much a flight of some length has magnified errors, as a logarithm.
type finding struct{ flight, growth float64 }

// recharted returns a station with the unknowns that suit it now.
func (c *charter) recharted(here *station, stuck bool) *station {
	points, changed := make([]poincare.Point, len(here.returns)), false
	for i, ret := range here.returns {
		p, moved := c.Map.Repivoted(ret)
		points[i], changed = p, changed || moved
	}
	cut, doubtful := here.cutFlights(), c.doubtful(here, stuck)
	c.before = here
	if here.hasWaypoints() {
		for k, growth := range here.magnifications() {
			cut[k] = cut[k] && growth >= harmlessGrowth
		}
		points = withWaypointsIn(here.withShrinking(cut), here.thinned(points))
	}
	changed = changed || len(points) < len(here.returns)
	if !changed && doubtful == nil && (!here.hasWaypoints() || slices.Max(here.strains(here.withShrinking(cut))) <= 1) || c.Select(here.value()) != nil {
		return here
	}
	s, err := here.reshot(points)
	if err != nil {
		return here
	}
	if doubtful != nil {
		c.examine(s, doubtful, cut)
	}
	finer := s.relieved(here.withShrinking(cut))
	if !changed && finer == s || finer.size() > chartMiss || !sameImpulses(here.shot, finer) {
		return here
	}
	return c.carriedOver(here, finer)
}

// doubtful lists the flights that may have come to need waypoints. That is costly to find out, and is
// asked only if the branch is stuck or very sensitive.
func (c *charter) doubtful(here *station, stuck bool) (flights []int) {
	touchy := largest(here.sensitivity)*max(1, math.Abs(here.value())/c.unit()) > touchyGain
	if !stuck && !touchy || c.Map.Calendar.Period > 0 || len(here.unknowns) == 0 {
		return nil
	}
	if c.examined == nil {
		c.examined = make([]finding, here.order())
	}
	strides := !stuck && c.before != nil && here.Length(c.offset(here, c.before.shot, c.before.value(), 0)) > easyStep
	for k, i := range here.starts() {
		flight, last := here.returns[i].Flight, c.examined[k]
		harmless := math.Abs(flight-last.flight) <= freshFlight*flight || strides && last.flight > 0 && last.growth < harmlessGrowth
		if !harmless && !here.point(i+1).IsWaypoint() {
			flights = append(flights, k)
		}
	}
	return flights
}

// examine cuts each of some flights on trial, and marks those that should stay so.
func (c *charter) examine(s *shot, flights []int, cut []bool) {
	starts := s.starts()
	for _, k := range flights {
		only := make([]bool, len(cut))
		only[k] = true
		c.examined[k] = finding{s.returns[starts[k]].Flight, s.relieved(only).magnifications()[k]}
		cut[k] = c.examined[k].growth > troublesomeGrowth
	}
}

// carriedOver returns the station for the same orbit in another chart, heading the same way. If that
// fails it returns the old one.
func (f *Family) carriedOver(here *station, s *shot) *station {
	carried, err := f.withSensitivity(s, here.value(), nil)
	if err != nil {
		return here
	}
	heading := here.tangentIn(s)
	if carried.Length(heading) < leastShared {
		value := here.value() + glance*here.slide()*f.unit()
		ahead, failure := f.shoot(here.moved(here.Tangent, glance), value)
		if failure != nil {
			return here
		}
		heading = f.offset(carried, ahead, value, 0)
		floats.Scale(1/glance, heading)
	}
	carried, err = f.tracer().Orient(carried, heading)
	if err != nil {
		return here
	}
	return carried
}

// tangentIn returns the tangent's entries for the unknowns of another chart, and 0 for those that it lacks.
func (s *station) tangentIn(other *shot) []float64 {
	tangent, own := make([]float64, len(other.unknowns), len(other.unknowns)+1), other.counterparts(s.shot, 0)
	for k, u := range other.unknowns {
		if i := own[u.point]; i >= 0 {
			if slot := slices.IndexFunc(s.unknownsOf(i), func(w unknown) bool { return w.variable == u.variable }); slot >= 0 {
				tangent[k] = s.Tangent[s.firsts[i]+slot]
			}
		}
	}
	return append(tangent, s.slide())
}
