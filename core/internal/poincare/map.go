package poincare

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

// Point is a point of the section: the state as the trajectory arrives at a return.
type Point struct {
	// T is the phase, as a fraction of the common period; 0 if there is none.
	hybrid.Point
	// Entry's pivot follows from the other coordinates. For a clock it is time.
	hybrid.Entry
	// Tick is the impulse whose clock sets the time, if no guard does.
	Tick int
	Way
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
	Dynamics *Dynamics
	// Scales holds a typical size for each variable, which measures its changes. It is 0 for a
	// density, whose changes are measured relative to itself.
	Scales []float64
	// Sizes holds a typical size for each variable, densities too.
	Sizes []float64
	// MaxSteps, if not 0, bounds the solver's steps for one return.
	MaxSteps int

	// signed is the set of variables that a jump can carry through zero, once FreeSigns has looked.
	signed uint64
	// pieces is nil unless the model is a map with borders.
	pieces *pieces
	// afterJumps is filled by jumps.
	afterJumps []*kernel.Function
	// scouts have no tangents, and time the legs of a flight. plain has no added section either.
	scouts map[*hybrid.System]*hybrid.Run
	plain  func() *hybrid.Run
	// onSaltation, if set, sees the matrix of each instant of a return.
	onSaltation func(*mat.Dense)
	// crews has the lanes that stand in for each of the map's runs, made when first needed.
	crews map[*hybrid.Run]*crew
}

// A map has less patience than a lone trajectory, since it is tried at many points.
const mapPatience, mapMaxPatience = 4000, 64_000

// NewMap returns a map that needs a problem, from Set.
func (d *Dynamics) NewMap() *Map {
	n := len(d.Model.Variables)
	m := &Map{Follower: NewFollower(d.Linear().NewSolver().Runs[0]), Scales: make([]float64, n), Sizes: make([]float64, n)}
	m.Patience, m.MaxPatience, m.pieces = mapPatience, mapMaxPatience, newPieces(d.Model)
	m.scouts = map[*hybrid.System]*hybrid.Run{}
	m.Dynamics, m.plain = d, sync.OnceValue(func() *hybrid.Run { return d.Flow().NewSolver().Runs[0] })
	return m
}

// runaway is the growth since its first returns beyond which a variable is taken to be unbounded,
// unless it has levelled off.
const runaway = 1e6

// Set chooses the problem, and takes the scales from a trajectory of it. It fails if the model has
// no return map, for want of a common period.
func (m *Map) Set(trajectory *Follower) error {
	for i := range m.Scales {
		m.Scales[i], m.Sizes[i] = trajectory.Run.Scale(i), trajectory.peaks[i]
		// A trajectory that runs away says nothing about usual sizes.
		usual := cmp.Or(trajectory.earlyPeaks[i], 1)
		if trajectory.Run.Outcome.Status == hybrid.Blowup || m.Scales[i] > runaway*usual && !trajectory.levelled(i) {
			m.Scales[i], m.Sizes[i] = min(m.Scales[i], usual), usual
		}
	}
	problem := trajectory.Problem
	problem.Rtol = cmp.Or(problem.TangentRtol, problem.Rtol)
	return m.Vary(problem)
}

// Vary is Set for a problem close to the last, with the same scales.
func (m *Map) Vary(problem Problem) error {
	m.Start(problem, &hybrid.Point{Mantissa: m.Sizes})
	if m.pieces != nil {
		m.pieces.findAngles(problem.Params, m.Sizes)
	}
	switch {
	case m.Run.Outcome.Status != "":
		return new(m.Run.Outcome)
	case m.Calendar.Trouble != "":
		return errors.New(m.Calendar.Trouble)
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
	p.T = 0
	if m.Calendar.Period > 0 {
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

// WithPivot returns p on the section, with its pivot chosen, as far as that can be done.
func (m *Map) WithPivot(p Point) Point {
	arrival := m.Arrival(&p)
	m.Reenter(m.Problem, &arrival, &p.Entry)
	pause := m.Run.Advance()
	if pause == hybrid.AtInstant {
		p.Point = m.At(&m.Run.Instant.Arrival, p.Cause).Point
	}
	p.Pivot = max(p.Pivot, 0)
	return p
}

// nearestTick is NaN for an impulse that is not a repeating clock.
func (m *Map) nearestTick(impulse int, t float64) float64 {
	s := m.Run.Schedule(impulse)
	return s.Steady + float64(math.Round((t-s.Steady)/s.Every)*s.Every)
}

// periodsAhead leaves a whole period after the clocks are steady, for a phase that strays below 0.
const periodsAhead = 2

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
		arrival.T = m.nearestTick(p.Tick, (math.Floor(c.Steady/c.Period)+periodsAhead+p.T)*c.Period)
	default:
		arrival.T = (math.Floor(c.Steady/c.Period) + periodsAhead + p.T) * c.Period
	}
	return arrival
}
