package poincare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/root"
)

// A flight that magnifies errors too much to be taken in one piece is cut into legs at waypoints.
// A waypoint lies on a plane of its own, on which its pivot is constant. A leg is a Return from one
// point to the next, with a Derivative like any other. Time must not enter the model.

// Way is what makes a Point a waypoint. It is zero for a point of the section.
type Way struct {
	// Heading is the sign of the pivot's rate, and Lead about the time from the point before.
	Heading, Lead float64
}

// IsWaypoint reports whether p lies within a flight.
func (p *Point) IsWaypoint() bool { return p.Heading != 0 }

const (
	// maxLegSteps bounds the solver's steps for a leg, which is short unless it has gone astray.
	maxLegSteps = 20_000
	// mostLateness is the share of a leg's time that a straight line can make up for.
	mostLateness = 1e-4
)

var errAstray = &hybrid.Outcome{Status: hybrid.Undefined, Message: "The flight misses a waypoint."}

// Leg follows a point to the plane of the next, or to the section if that is no waypoint.
func (m *Map) Leg(from, next *Point) (*Return, error) {
	if !next.IsWaypoint() {
		return m.Apply(from)
	}
	// The tangents can be read only at a time that is fixed beforehand.
	leg, err := m.flyFor(from, func(start *Point) float64 { return m.timeTo(start, next) })
	if err != nil {
		return nil, err
	}
	// The scout's error leaves the end a hair off the plane.
	rates, pivot := leg.end.rates, m.Run.Smooth[next.Pivot]
	late := (leg.To.Value(pivot) - next.Value(pivot)) / rates[next.Pivot]
	if !(math.Abs(late) < mostLateness*leg.Flight) {
		return nil, errAstray
	}
	for k, v := range m.Run.Smooth {
		leg.To.Mantissa[v] -= math.Ldexp(late*rates[k], -leg.To.Exponent[v])
	}
	leg.Flight -= late
	leg.To.Entry, leg.To.Way, leg.end = next.Entry, Way{next.Heading, leg.Flight}, plane(rates, next.Pivot)
	return leg, nil
}

// Halfway returns a waypoint in the middle of a leg.
func (m *Map) Halfway(leg *Return) (Point, error) {
	half, err := m.flyFor(&leg.From, func(*Point) float64 { return leg.Flight / 2 })
	if err != nil {
		return Point{}, err
	}
	p := half.To
	p.Cause, p.Lead = leg.From.Cause, half.Flight
	p.Pivot = m.best(m.pace(&p, half.end.rates, half))
	p.Heading = math.Copysign(1, half.end.rates[p.Pivot])
	return p, nil
}

func plane(rates []float64, pivot int) surface {
	s := surface{gradient: make([]float64, len(rates)+1), rates: rates, speed: rates[pivot]}
	s.gradient[pivot] = 1
	return s
}

// leaveWaypoint is leave for a waypoint.
func (m *Map) leaveWaypoint(p *Point) (leg *Return, began float64, err error) {
	arrival := m.Arrival(p)
	m.Run.Start(m.Setting, &arrival, hybrid.Forever)
	m.begin(m.Problem, &arrival)
	pause := m.Run.Advance()
	if pause != hybrid.AtInstant || len(m.Run.Instant.Firings) > 0 {
		return nil, 0, errAstray
	}
	return &Return{From: p.Clone(), Problem: m.Problem, start: plane(m.surface().rates, p.Pivot)}, arrival.T, nil
}

// flyFor follows a point for a time, which may depend on where on the section the point was put.
func (m *Map) flyFor(from *Point, duration func(start *Point) float64) (*Return, error) {
	leg, began, err := m.leave(from)
	if err != nil {
		return nil, err
	}
	r, until := m.Run, began+duration(&leg.From)
	if !(until > began) {
		return nil, errAstray
	}
	// Only a run that has ended takes a new end.
	r.Stop(hybrid.Outcome{Status: hybrid.OK})
	r.Extend(until)
	for pause := r.Advance(); pause != hybrid.AtEnd && r.Work < maxLegSteps; pause = r.Advance() {
		if pause == hybrid.AtInstant {
			m.record(leg, began)
		}
	}
	cancelled := m.cancelled()
	if cancelled || r.Outcome.Status != hybrid.OK || r.Waiting().Count() > 0 {
		return nil, errAstray
	}
	m.finish(leg, began)
	return leg, nil
}

// scouting returns the system that has the map's present section, and no tangents.
func (m *Map) scouting() *hybrid.System {
	if m.Maxima != nil {
		return m.Maxima.plain()
	}
	return m.Dynamics.Returning()
}

func (m *Map) scout() *hybrid.Run {
	system := m.scouting()
	if m.scouts[system] == nil {
		m.scouts[system] = system.NewSolver().Runs[0]
	}
	return m.scouts[system]
}

// timeTo returns when the flight from a point crosses the plane of a waypoint, or NaN unless that is
// within a factor of leadReach of the waypoint's Lead.
func (m *Map) timeTo(from, to *Point) float64 {
	// The scout goes on by the factor extension at a time, so as not to fly far past the plane.
	const leadReach, extension = 4, 1.2
	r, start := m.scout(), m.Arrival(from)
	v, state, lead := r.Smooth[to.Pivot], to.State(), math.NaN()
	r.OnStep = func(step hybrid.Step) {
		if step.To-start.T < to.Lead/leadReach {
			return
		}
		beyond := func(s float64) float64 {
			step.At(s, state)
			return (state[v] - to.Value(v)) * to.Heading
		}
		if atEnd := beyond(1); atEnd >= 0 {
			if atStart := beyond(0); atStart < 0 {
				lead = step.At(crossing(beyond, atStart, atEnd), state) - start.T
			}
		}
	}
	snapshot := hybrid.Snapshot{Point: start}
	if !from.IsWaypoint() {
		snapshot.Entry = &from.Entry
	}
	r.Resume(m.Setting, &snapshot, hybrid.Forever)
	r.Advance()
	if r.Outcome.Status == "" {
		r.Stop(hybrid.Outcome{Status: hybrid.OK})
	}
	for reach := extension; math.IsNaN(lead) && reach < leadReach && r.Outcome.Status == hybrid.OK; reach *= extension {
		r.Extend(start.T + float64(reach*to.Lead))
		for r.Outcome.Status == "" && r.Work < maxLegSteps {
			r.Advance()
		}
	}
	return lead
}

// crossing returns the share of a step at which a function is zero, far within mostLateness.
func crossing(f func(share float64) float64, atStart, atEnd float64) float64 {
	const trials, settled = 40, 1e-9
	share, _ := root.Illinois[float64]{
		Trials: trials,
		Between: func(a, b, share float64) (float64, float64, bool) {
			s := a + float64(share*(b-a))
			return s, f(s), true
		},
		Settled: func(_, _, value float64) bool { return math.Abs(value) <= settled*(atEnd-atStart) },
	}.Find(root.Bracket[float64]{B: 1, AtA: atStart, AtB: atEnd})
	return share
}

// Join returns the whole return that consecutive legs make up.
func Join(legs []*Return) *Return {
	whole := Return{From: legs[0].From, Problem: legs[0].Problem, began: legs[0].began, start: legs[0].start, Clearance: math.Inf(1)}
	for _, leg := range legs {
		for _, event := range leg.Events {
			whole.Events = append(whole.Events, Event{whole.Flight + event.T, event.Firing})
		}
		for _, speed := range leg.Speeds {
			whole.Speeds = append(whole.Speeds, speed/leg.Flight)
		}
		flow := leg.flowOntoPlane()
		if whole.flow != nil {
			flow.Mul(flow, whole.flow)
		}
		whole.To, whole.end, whole.Moves, whole.flow = leg.To, leg.end, leg.Moves, flow
		whole.Flight, whole.Steps, whole.Divergence = whole.Flight+leg.Flight, whole.Steps+leg.Steps, whole.Divergence+leg.Divergence
		whole.Unfactored = whole.Unfactored || leg.Unfactored
		whole.Saltations, whole.Clearance = slices.Concat(whole.Saltations, leg.Saltations), min(whole.Clearance, leg.Clearance)
	}
	for i := range whole.Speeds {
		whole.Speeds[i] *= whole.Flight
	}
	return &whole
}

// flowOntoPlane returns a leg's flow. At a waypoint it takes out the part along the motion, whose
// error would swamp what is left across it.
func (ret *Return) flowOntoPlane() *mat.Dense {
	flow := mat.DenseCopyOf(ret.flow)
	if !ret.To.IsWaypoint() {
		return flow
	}
	for i, rate := range ret.end.rates {
		for j, entry := range ret.flow.RawRowView(ret.To.Pivot) {
			flow.RawRowView(i)[j] -= float64(rate / ret.end.speed * entry)
		}
	}
	return flow
}
