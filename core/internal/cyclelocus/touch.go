package cyclelocus

import (
	"errors"
	"math"
	"slices"

	"saltus/core/internal/kernel"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// touch is the condition of a grazing curve.
type touch struct {
	manner
	guard *kernel.Function
	// border is set for a map, whose guard is the distance from that.
	border *poincare.Encounter
	// reach is the range of the guard on the seed's cycle, and period that cycle's.
	reach, period float64
	// leg and event say which jump departs.
	leg, event int
	// own has the model's own map, on which the cycle has so many returns.
	own   *system
	order int
}

const (
	// The window is widestWindow of the guard's range, which leaves room for the predictor's error. It is
	// narrowed by the factor narrowing when another turn may have come into it, down to narrowestWindow.
	widestWindow, narrowing, narrowestWindow = 1e-2, 0.1, 5e-5
	// A variant has the seed's own cycle if the period agrees within samePeriod, and the place within
	// samePlace units. A seed that fires is only near to the touch.
	samePeriod, samePlace = 0.02, 1e-3
	// besideGrazing is about a pixel, in units.
	besideGrazing = 4e-3
)

var errNoTouch = errors.New("what it touches is a switch or a condition, and only thresholds are followed")

// miss is zero where the cycle grazes.
func (t *touch) miss(m *poincare.Map, e orbit.Equations) float64 {
	ret := e.Returns()[t.leg]
	began := m.Arrival(&ret.From).T
	if !t.departs && t.border == nil {
		return t.guard.At(began, ret.From.State(), ret.Problem.Params)[0] / t.reach
	}
	if t.event >= len(ret.Events) {
		return math.NaN()
	}
	event := ret.Events[t.event]
	if t.border != nil {
		return t.guard.At(began+event.T, t.border.State(event), ret.Problem.Params)[0] / t.reach
	}
	return t.guard.At(began+event.T, event.After, ret.Problem.Params)[1] * t.period / t.reach
}

// narrow makes the window narrower, and reports whether a node is still a solution.
func (s *system) narrow(n *node) bool {
	window := &s.problem.Params[len(s.problem.Params)-1]
	if *window*narrowing < narrowestWindow*s.touch.reach {
		return false
	}
	*window *= narrowing
	_, err := s.evaluate(n.Points(), n.at())
	return err == nil
}

// beginTouch finds out how a seed's cycle grazes, by trying each manner that its passes suggest.
func beginTouch(box *Box, d *poincare.Dynamics, from *seed) (*system, *node, error) {
	if d.Model.Generation() >= 0 {
		return beginBorder(box, d, from)
	}
	own := newSystem(box, d, from)
	course, err := own.courseOf(from)
	if err != nil {
		return nil, nil, err
	}
	for i, impulse := range d.Model.Impulses {
		if impulse.Threshold == nil || !impulse.Acts() {
			continue
		}
		reach := course.reach(impulse.Threshold.Left, impulse.Threshold.Right, from.Returns[0].Problem.Params)
		for _, how := range manners(i) {
			changed, guard := variant(d.Model, how)
			s := newSystem(box, poincare.New(changed), from)
			s.touch = &touch{manner: how, guard: guard, reach: reach, period: from.Period, own: own, order: from.Order()}
			for share := widestWindow; share > narrowestWindow; share *= narrowing {
				s.problem.Params = append(slices.Clone(from.Returns[0].Problem.Params), share*reach)
				if start := s.touching(from, course); start != nil {
					return s, start, nil
				}
			}
		}
	}
	return nil, nil, errNoTouch
}

func manners(impulse int) (all []manner) {
	for _, how := range [...]manner{{}, {fires: true}, {departs: true}} {
		for _, side := range [...]float64{1, -1} {
			how.impulse, how.side = impulse, side
			all = append(all, how)
		}
	}
	return all
}

// touching returns the node for a seed's cycle in a variant, or nil if that is not how it grazes.
func (s *system) touching(from *seed, c course) *node {
	points := from.Points()
	if s.touch.departs {
		s.findDeparture(from)
	} else {
		s.problem.Section, s.problem.Maxima = s.m.Dynamics.Model.Section, nil
		points = s.returnsFrom(c[len(c)/2], from.at, 1, 2*from.Period)
	}
	if points == nil {
		return nil
	}
	start, err := s.start(points, from.at, from.direction)
	if err != nil || math.Abs(start.Period()/from.Period-1) > samePeriod || s.box.shift(start.at(), from.at).length() > samePlace {
		return nil
	}
	return start
}

// findDeparture chooses the jump that leaves the flow most nearly tangent to the threshold.
func (s *system) findDeparture(from *seed) {
	t, least := s.touch, math.Inf(1)
	t.event = math.MaxInt
	if s.visit(from.at) != nil {
		return
	}
	for leg, ret := range from.Returns {
		for i, event := range ret.Events {
			values := t.guard.At(s.m.Arrival(&ret.From).T+event.T, event.After, s.m.Params)
			if miss := (math.Abs(values[0]) + math.Abs(values[1])*t.period) / t.reach; miss < min(least, widestWindow) {
				t.leg, t.event, least = leg, i, miss
			}
		}
	}
}
