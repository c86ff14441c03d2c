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
	glance = 1e-6
)

// recharted returns a station with the unknowns that suit it now. Whether it needs waypoints is
// costly to find out, and is asked only if the branch is stuck or very sensitive.
func (f *Family) recharted(here *station, stuck bool) *station {
	points, changed := make([]poincare.Point, len(here.returns)), false
	for i, ret := range here.returns {
		p, moved := f.Map.Repivoted(ret)
		points[i], changed = p, changed || moved
	}
	touchy := largest(here.sensitivity)*max(1, math.Abs(here.value())/f.unit()) > touchyGain
	cut := here.hasWaypoints() || (stuck || touchy) && f.Map.Calendar.Period == 0 && len(here.unknowns) > 0
	if here.hasWaypoints() {
		if here.worstMagnification() < harmlessGrowth {
			points, cut = slices.DeleteFunc(points, func(p poincare.Point) bool { return p.IsWaypoint() }), false
		} else {
			points = here.thinned(points)
		}
	}
	changed = changed || len(points) < len(here.returns)
	if !changed && (!cut || slices.Max(here.strains()) <= 1) {
		return here
	}
	s, err := f.shoot(points, here.value())
	if err != nil {
		return here
	}
	if cut {
		finer := s.relieved()
		if here.hasWaypoints() || finer.worstMagnification() > troublesomeGrowth {
			s, changed = finer, true
		}
	}
	if !changed || s.size() > chartMiss || !sameImpulses(here.shot, s) {
		return here
	}
	return f.carriedOver(here, s)
}

// carriedOver returns the station for the same orbit in another chart, heading the same way. If that
// fails it returns the old one.
func (f *Family) carriedOver(here *station, s *shot) *station {
	value := here.value() + glance*here.slide()*f.unit()
	ahead, err := f.shoot(here.moved(here.Tangent, glance), value)
	if err != nil {
		return here
	}
	carried, err := f.withSensitivity(s, here.value(), nil)
	if err != nil {
		return here
	}
	heading := f.offset(carried, ahead, value, 0)
	floats.Scale(1/glance, heading)
	carried, err = f.tracer().Orient(carried, heading)
	if err != nil {
		return here
	}
	return carried
}
