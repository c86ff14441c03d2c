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
	if (len(points) > 1 || nearby != nil) && m.goesAbreast() {
		if !slices.ContainsFunc(points, func(p Point) bool { return p.IsWaypoint() }) {
			return m.crew().fly(m, points, nearby)
		} else if hybrid.Whole {
			return m.crew().flyInConvoy(m, points, nearby)
		}
	}
	legs = make([]*Return, len(points))
	if err = m.Complete(legs, points); err != nil {
		return nil, nil, err
	}
	return legs, nil, nil
}

// Complete sets those of a cycle's legs that are nil.
func (m *Map) Complete(legs []*Return, points []Point) (err error) {
	for i := range points {
		if legs[i] != nil {
			continue
		}
		if legs[i], err = m.Leg(&points[i], &points[(i+1)%len(points)]); err != nil {
			return err
		}
	}
	return nil
}

// goesAbreast reports whether there are steps to share, and no return has to tell the next of a scale.
func (m *Map) goesAbreast() bool {
	for i := range m.Scales {
		if m.lacksScale(i) {
			return false
		}
	}
	return m.Run.Model.Generation() < 0 && m.Run.OnStep == nil
}

// crew has a map for each lane of one solver.
type crew struct {
	solver *hybrid.Solver
	// scouts has those of the maps, once there have been waypoints.
	scouts *hybrid.Solver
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
	s, lanes := c.sortie(leader, points, nearby), 0
	for lanes < kernel.Lanes && s.begin(lanes, true) {
		lanes++
	}
	c.solver.Drive(lanes, s.paused)
	return s.results()
}

// flyInConvoy is fly for points among which are waypoints, whose legs take turns with their scouts.
func (c *crew) flyInConvoy(leader *Map, points []Point, nearby *Problem) (legs, beside []*Return, err error) {
	if c.scouts == nil {
		c.scouts = leader.scouting().NewSolver()
		for lane, run := range c.scouts.Runs {
			c.maps[lane].Dynamics, c.maps[lane].scouts = leader.Dynamics, map[*hybrid.System]*hybrid.Run{run.System: run}
		}
	}
	s := c.sortie(leader, points, nearby)
	hybrid.Convoy([]*hybrid.Solver{c.solver, c.scouts}, kernel.Lanes, func(lane int) {
		for fresh := true; s.next < s.failed; fresh = false {
			index := s.next
			failure := s.assign(lane, fresh)
			if failure == nil {
				s.returns[index], failure = c.maps[lane].Leg(&points[index%len(points)], &points[(index+1)%len(points)])
			}
			if failure != nil && index < s.failed {
				s.failed, s.err = index, failure
			}
		}
	})
	return s.results()
}

func (c *crew) sortie(leader *Map, points []Point, nearby *Problem) *sortie {
	total := len(points)
	if nearby != nil {
		total *= 2
	}
	return &sortie{crew: c, leader: leader, points: points, nearby: nearby, returns: make([]*Return, total), failed: total}
}

func (s *sortie) results() (legs, beside []*Return, err error) {
	n := len(s.points)
	switch {
	case s.failed < n:
		return nil, nil, s.err
	case s.failed < len(s.returns) || s.nearby == nil:
		return s.returns[:n:n], nil, nil
	}
	return s.returns[:n:n], s.returns[n:], nil
}

// assign gives the next return to a lane, and sets its map to the problem for that.
func (s *sortie) assign(lane int, fresh bool) error {
	m, own, n := &s.maps[lane], &s.lanes[lane], len(s.points)
	before := own.index
	own.index, s.next = s.next, s.next+1
	switch {
	case own.index >= n && (fresh || before < n):
		return m.Vary(*s.nearby)
	case fresh:
		m.imitate(s.leader)
	}
	return nil
}

// imitate takes on the leader's problem, which cannot fail where it has not for the leader.
func (m *Map) imitate(leader *Map) {
	_ = m.Vary(leader.Problem)
	m.Calendar = leader.Calendar
}

// begin starts the next return in a lane, and reports whether there was one.
func (s *sortie) begin(lane int, fresh bool) bool {
	if s.next >= s.failed {
		return false
	}
	own, n := &s.lanes[lane], len(s.points)
	from := &s.points[s.next%n]
	if s.next >= n {
		from = &s.returns[s.next-n].From
	}
	err := s.assign(lane, fresh)
	if err == nil {
		own.flight, err = s.maps[lane].takeOff(from)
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
