package cyclelocus

import (
	"errors"
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// A cycle is carried between a model and its variant by following a trajectory from one of its states.

// course has a point within each of the solver's steps on a cycle.
type course []hybrid.Point

func (s *system) courseOf(from *seed) (c course, err error) {
	err = s.m.Vary(s.problem)
	if err != nil {
		return nil, err
	}
	s.m.Run.OnStep = func(step hybrid.Step) {
		p := hybrid.Point{Mantissa: make([]float64, len(s.m.Scales))}
		p.T = step.At(0.5, p.Mantissa)
		c = append(c, p)
	}
	defer func() { s.m.Run.OnStep = nil }()
	for _, p := range from.Points() {
		// A cycle on the brink may go astray when it is followed again, but only after its touch.
		_, err = s.m.Apply(&p)
	}
	if len(c) == 0 {
		return nil, errors.Join(err, errNoTouch)
	}
	return c, nil
}

// reach returns the largest distance from a threshold.
func (c course) reach(left, right *expr.Node, params []float64) (reach float64) {
	sides := kernel.NewFunction([]*expr.Node{left, right})
	for _, p := range c {
		values := sides.At(p.T, p.Mantissa, params)
		reach = max(reach, math.Abs(values[0]-values[1]))
	}
	return reach
}

// returnsFrom returns the first points of the section on a trajectory, or nil if they take too long.
func (s *system) returnsFrom(start hybrid.Point, at [2]float64, count int, duration float64) (points []poincare.Point) {
	if s.visit(at) != nil {
		return nil
	}
	m := s.m
	m.Start(m.Problem, &start)
	for m.Run.Work < m.MaxSteps {
		pause := m.Run.Advance()
		news, now := m.Hear(pause), &m.Run.Instant
		if news == poincare.Ended || news == poincare.Rerouted || pause == hybrid.AtInstant && now.Arrival.T > start.T+duration {
			break
		}
		if news == poincare.Returned {
			points = append(points, m.At(&now.Arrival, now.Cause))
		}
		if len(points) == count {
			return points
		}
	}
	return nil
}

// attractsBeside reports whether the model's own cycle is stable next to a node at which it fires. Its
// multiplier has no bound at the grazing itself, but may be small as near to it as a picture can show.
func (s *system) attractsBeside(n *node) bool {
	own := s.touch.own
	for _, side := range [...]float64{1, -1} {
		at := s.box.moved(n.at(), n.across.times(side*besideGrazing))
		near := s.cycleNear(n.Points(), at)
		if near == nil {
			continue
		}
		ret := near.Returns[0]
		start := hybrid.Point{T: s.m.Arrival(&ret.From).T, Mantissa: ret.Departure()}
		o := own.cycleNear(own.returnsFrom(start, at, s.touch.order, 2*n.Period()), at)
		if o != nil && o.Stable() && math.Abs(o.Period/n.Period()-1) < hugPeriod {
			return true
		}
	}
	return false
}

// cycleNear returns nil if there is none.
func (s *system) cycleNear(points []poincare.Point, at [2]float64) *orbit.Orbit {
	defer func(steps int) { s.m.MaxSteps = steps }(s.m.MaxSteps)
	if points == nil || s.visit(at) != nil {
		return nil
	}
	o, _ := orbit.Refine(s.m, points)
	return o
}
