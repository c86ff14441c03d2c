package cycle

import (
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/poincare"
)

// DescribeCircuit describes the cycle of a trail that remembers, by going once around it.
func DescribeCircuit(s *lab.Setting, t *attractor.Trail, c *attractor.Circuit, order int, withPath bool) Orbit {
	result := Orbit{
		Order: order, Section: s.SectionOf(t.Section), Period: c.Period, Multipliers: lab.Complexes(c.Multipliers), OnlyLargest: true,
		Stable: c.Stable(), Neutral: c.Neutral(), Absent: s.NamesOf(c.Absent),
	}
	if c.Bound {
		result.Bounds = []bool{true}
	}
	follower := poincare.NewFollower(s.Dynamics.Returning().NewSolver().Runs[0])
	follower.Calendar, follower.Rests = t.Calendar, func(*hybrid.Point) bool { return false }
	follower.Restore(c.Problem, &c.From)
	var path *course.Sampler
	if withPath {
		path = course.NewSampler(s, 0, c.From.State(), 4*c.Period)
		path.Shift = -c.From.T
		path.Recall(follower.Run, c.From.State())
		follower.Run.Watch(path.Flow)
		result.Path = &path.Path
	}
	var events []poincare.Event
	for {
		pause, now := follower.Run.Advance(), &follower.Run.Instant
		if news := follower.Hear(pause); news == poincare.Ended || news == poincare.Rerouted || follower.Returns > order {
			break
		}
		if pause != hybrid.AtInstant {
			continue
		}
		for _, firing := range now.Firings {
			firing.Before, firing.After = slices.Clone(firing.Before), slices.Clone(firing.After)
			events = append(events, poincare.Event{T: now.Arrival.T - c.From.T, Firing: firing})
		}
		if withPath && follower.Watched() < 0 {
			path.Instant(now)
		}
	}
	result.list(s, events, t.Section)
	return result
}
