package poincare

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
)

// Point is a point of the section: the state as the trajectory arrives at a return.
type Point struct {
	// T is the phase, as a fraction of the common period; 0 if there is none.
	hybrid.Point
	// Entry's pivot follows from the other coordinates. For a clock it is time.
	hybrid.Entry
	// Tick is the impulse whose clock sets the time, if no guard does.
	Tick int
}

// Clone returns a copy that shares no memory with p.
func (p Point) Clone() Point {
	var state hybrid.Point
	state.Set(&p.Point)
	p.Point = state
	return p
}

// Map is the return map of one problem. It is not for concurrent use.
//
// Coordinates are numbered like the system's smooth variables, with the phase after them. A point
// has all but its pivot, and the phase only if time enters the model.
type Map struct {
	*Follower
	// Scales holds a typical size for each variable, which measures its changes. It is 0 for a
	// density, whose changes are measured relative to itself.
	Scales []float64
}

// mapPatience is lower than a lone trajectory's, since a map is tried at many points.
const mapPatience = 4000

// NewMap returns a map that needs a problem, from Set.
func (d *Dynamics) NewMap() *Map {
	m := &Map{Follower: NewFollower(d.Linear().NewSolver().Runs[0]), Scales: make([]float64, len(d.Model.Variables))}
	m.Patience = mapPatience
	return m
}

// Set chooses the problem, and takes the scales from a typical state. It fails if the model has no
// return map, for want of a common period.
func (m *Map) Set(problem Problem, typical *hybrid.Point) error {
	m.Start(problem, typical)
	if m.Run.Outcome.Status != "" {
		return new(m.Run.Outcome)
	}
	if m.Calendar.Trouble != "" {
		return errors.New(m.Calendar.Trouble)
	}
	for i := range m.Scales {
		m.Scales[i] = m.Run.Scale(i)
	}
	return nil
}

// Dimension is the number of coordinates of a point.
func (m *Map) Dimension() int {
	if m.Calendar.Period > 0 {
		return len(m.Run.Smooth)
	}
	return max(0, len(m.Run.Smooth)-1)
}

// Coordinates lists those of p.
func (m *Map) Coordinates(p *Point) []int {
	coordinates := make([]int, 0, m.Dimension())
	for k := 0; len(coordinates) < m.Dimension(); k++ {
		if k != p.Pivot {
			coordinates = append(coordinates, k)
		}
	}
	return coordinates
}

// Variable returns the variable that is coordinate k, or -1 for the phase.
func (m *Map) Variable(k int) int {
	if k == len(m.Run.Smooth) {
		return -1
	}
	return m.Run.Smooth[k]
}

// At returns the point of the section for a trajectory's arrival at a return with the given cause.
// A guard's pivot is left for Apply to choose.
func (m *Map) At(arrival *hybrid.Point, cause int) Point {
	p := Point{Point: *arrival, Entry: hybrid.Entry{Cause: cause, Pivot: -1}, Tick: m.Section}.Clone()
	if p.T = 0; m.Calendar.Period > 0 {
		p.T = arrival.T/m.Calendar.Period - math.Floor(arrival.T/m.Calendar.Period)
	}
	if cause == hybrid.NoGuard {
		p.Pivot = len(m.Run.Smooth)
		nearest := math.Inf(1)
		for i := range m.Run.Impulses {
			if miss := math.Abs(m.nearestTick(i, arrival.T) - arrival.T); miss < nearest {
				p.Tick, nearest = i, miss
			}
		}
	}
	return p
}

// Near returns a point of the section close to a state, at the section's first tick or at phase 0.
func (m *Map) Near(state []float64) Point {
	arrival := hybrid.Point{Mantissa: state}
	if schedule := m.Run.Schedule(m.Section); schedule.Every > 0 {
		arrival.T = schedule.Steady + schedule.Every
	}
	return m.At(&arrival, m.Run.GuardOf(m.Section))
}

// nearestTick is NaN for an impulse that is not a repeating clock.
func (m *Map) nearestTick(impulse int, t float64) float64 {
	s := m.Run.Schedule(impulse)
	return s.Steady + float64(math.Round((t-s.Steady)/s.Every)*s.Every)
}

// Arrival returns p at a time when all clocks run steadily.
func (m *Map) Arrival(p *Point) hybrid.Point {
	arrival, c := p.Point, m.Calendar
	switch {
	case c.Period == 0:
		arrival.T = 2 * c.Steady
		if c.Steady == 0 && slices.ContainsFunc(m.Run.Impulses, isClock) {
			arrival.T = 1
		}
	case p.Cause == hybrid.NoGuard:
		arrival.T = m.nearestTick(p.Tick, (math.Floor(c.Steady/c.Period)+2+p.T)*c.Period)
	default:
		arrival.T = (math.Floor(c.Steady/c.Period) + 2 + p.T) * c.Period
	}
	return arrival
}

// Apply follows a point to its next return. The error is a *hybrid.Outcome that says why there is
// none.
func (m *Map) Apply(p *Point) (*Return, error) {
	r, section := m.Run, m.Section
	entry, arrival := p.Entry, m.Arrival(p)
	m.Reenter(m.Problem, &arrival, &entry)
	var ret Return
	for first := true; ; first = false {
		pause := r.Advance()
		news := m.Hear(pause)
		switch {
		case news == Ended:
			return nil, new(r.Outcome)
		case news == Rerouted:
			m.Section = section
			m.Calendar = m.almanac.calendar(r, m.Problem, p.State())
			return nil, &hybrid.Outcome{Status: hybrid.Limit, Message: Silence(r.System, section, true) + ", while other impulses go on."}
		case first && news != Returned:
			return nil, &hybrid.Outcome{Status: hybrid.Undefined, Message: "The section's impulse does not fire here."}
		case first:
			ret.From, ret.start = m.At(&r.Instant.Arrival, p.Cause), m.surface()
			ret.From.Pivot, arrival.T = entry.Pivot, r.Instant.Arrival.T
		case news == Returned:
			m.finish(&ret, arrival.T)
			return &ret, nil
		}
		if pause == hybrid.AtInstant {
			ret.record(r, arrival.T)
		}
	}
}

func (m *Map) finish(ret *Return, began float64) {
	now := &m.Run.Instant
	ret.To, ret.end, ret.Flight = m.At(&now.Arrival, now.Cause), m.surface(), now.Arrival.T-began
	for i := range m.Scales {
		m.Scales[i] = max(m.Scales[i], m.Run.Scale(i))
	}
	if linear := m.Run.Linear(); linear != nil {
		ret.flow, ret.Divergence = mat.DenseCopyOf(linear.Flow), linear.Divergence
		ret.To.Pivot = m.Run.Steepest(ret.end.gradient)
	}
}

func (m *Map) surface() surface {
	linear := m.Run.Linear()
	if linear == nil {
		return surface{}
	}
	s := surface{slices.Clone(linear.Gradient), slices.Clone(linear.Rates), linear.Speed}
	if m.Run.Instant.Cause == hybrid.NoGuard {
		s.gradient[len(s.rates)], s.speed = 1, 1
	}
	return s
}
