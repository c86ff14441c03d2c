package poincare

import (
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

// The returns of one cycle do not depend on each other, and four abreast cost little more than one.

// Legs is Leg from each point of a cycle to the next. The error is that of the first to fail.
//
// With a nearby problem, it may also take the start of each leg to its return under that, as Apply would
// after Vary. Those come as beside, which is nil if one of them fails or they would not come cheap.
func (m *Map) Legs(points []Point, nearby *Problem) (legs, beside []*Return, err error) {
	if (len(points) > 1 || nearby != nil) && m.goesAbreast(points) {
		return m.crew().fly(m, points, nearby)
	}
	legs = make([]*Return, len(points))
	for i := range points {
		if legs[i], err = m.Leg(&points[i], &points[(i+1)%len(points)]); err != nil {
			return nil, nil, err
		}
	}
	return legs, nil, nil
}

// goesAbreast reports whether there are steps to share, and no return has to tell the next of a scale.
func (m *Map) goesAbreast(points []Point) bool {
	for i := range m.Scales {
		if m.lacksScale(i) {
			return false
		}
	}
	return m.Run.Model.Generation() < 0 && m.Run.OnStep == nil && !slices.ContainsFunc(points, func(p Point) bool { return p.IsWaypoint() })
}

// crew has a map for each lane of one solver.
type crew struct {
	solver *hybrid.Solver
	maps   [kernel.Lanes]Map
}

func (m *Map) crew() *crew {
	if m.crews == nil {
		m.crews = map[*hybrid.Run]*crew{}
	}
	c := m.crews[m.Run]
	if c == nil {
		c = &crew{solver: m.Run.NewSolver()}
		for lane, run := range c.solver.Runs {
			c.maps[lane].Follower = NewFollower(run)
			c.maps[lane].almanac = m.almanac
		}
		m.crews[m.Run] = c
	}
	for lane, run := range c.solver.Runs {
		own := &c.maps[lane]
		own.Scales, own.Sizes, own.MaxSteps, own.signed = m.Scales, m.Sizes, m.MaxSteps, m.signed
		own.Patience, own.MaxPatience, own.Rests = m.Patience, m.MaxPatience, m.Rests
		if m.Maxima != nil {
			own.section.others[m.Maxima] = run
		}
	}
	return c
}

// sortie is one call of fly. Its returns are numbered with those under the nearby problem last.
type sortie struct {
	*crew
	leader  *Map
	points  []Point
	nearby  *Problem
	returns []*Return
	// next is the first return that has not begun. failed is the first that has failed, with err.
	next, failed int
	err          error
	lanes        [kernel.Lanes]struct {
		flight
		index int
	}
}

func (c *crew) fly(leader *Map, points []Point, nearby *Problem) (legs, beside []*Return, err error) {
	n, total := len(points), len(points)
	if nearby != nil {
		total *= 2
	}
	s := sortie{crew: c, leader: leader, points: points, nearby: nearby, returns: make([]*Return, total), failed: total}
	lanes := 0
	for lanes < kernel.Lanes && s.begin(lanes, true) {
		lanes++
	}
	c.solver.Drive(lanes, s.paused)
	switch {
	case s.failed < n:
		return nil, nil, s.err
	case s.failed < total || nearby == nil:
		return s.returns[:n:n], nil, nil
	}
	return s.returns[:n:n], s.returns[n:], nil
}

// begin starts the next return in a lane, and reports whether there was one.
func (s *sortie) begin(lane int, fresh bool) bool {
	if s.next >= s.failed {
		return false
	}
	m, own, n := &s.maps[lane], &s.lanes[lane], len(s.points)
	before, from := own.index, &s.points[s.next%n]
	own.index, s.next = s.next, s.next+1
	var err error
	if own.index >= n {
		from = &s.returns[own.index-n].From
		if fresh || before < n {
			err = m.Vary(*s.nearby)
		}
	} else if fresh {
		// It cannot fail where the leader's has not.
		_ = m.Vary(s.leader.Problem)
		m.Calendar = s.leader.Calendar
	}
	if err == nil {
		own.flight, err = m.takeOff(from)
	}
	if err != nil {
		s.failed, s.err = own.index, err
		return false
	}
	s.returns[own.index] = own.ret
	return true
}

func (s *sortie) paused(lane int, pause hybrid.Pause) (goesOn bool) {
	own := &s.lanes[lane]
	if own.index > s.failed {
		return false
	}
	over, err := s.maps[lane].attend(&own.flight, pause)
	if err != nil {
		s.failed, s.err = own.index, err
		return false
	}
	return !over || s.begin(lane, false)
}
