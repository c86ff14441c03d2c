package poincare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
)

// Return is one application of the return map.
type Return struct {
	// From is the given point, put exactly on the section.
	From, To Point
	Flight   float64
	// Problem is the map's at the time.
	Problem Problem
	// Steps is what it cost the solver.
	Steps int
	// Events are the impulses from the instant at From up to, but without, that at To.
	Events []Event
	// Saltations has the matrix of each of those instants, and of each switch.
	Saltations []*mat.Dense
	// Unfactored is set if one of those could not be found. The return's derivative holds all the same.
	Unfactored bool
	// Speeds has how fast each of them crosses its guard, in the guard's size per flight, or 0 where
	// the state plays no part. Clearance is how close the flight comes to a threshold that it turns
	// away from, or a map to a border, relative to its size.
	Speeds    []float64
	Clearance float64
	// Moves is the set of smooth variables whose rate is not zero on arrival at To.
	Moves uint64
	// Divergence is the integral of the flow's divergence over the flight.
	Divergence float64

	// began is the time at From.
	began      float64
	start, end surface
	// flow carries perturbations at a fixed time from just before From to just before To.
	flow *mat.Dense
}

// Event is a firing at a time after the start of its return.
type Event struct {
	T float64
	hybrid.Firing
}

// surface is the section near one of its points: its gradient by the smooth variables and time,
// the variables' rates, and the speed at which the flow crosses.
type surface struct {
	gradient, rates []float64
	speed           float64
}

func isClock(impulse model.Impulse) bool { return impulse.Clock != nil }

func (m *Map) record(ret *Return, began float64) {
	r := m.Run
	for _, firing := range r.Instant.Firings {
		firing.Before, firing.After = slices.Clone(firing.Before), slices.Clone(firing.After)
		ret.Events = append(ret.Events, Event{r.Instant.Arrival.T - began, firing})
	}
	if tangents := r.Linear(); tangents != nil {
		saltation := mat.DenseCopyOf(tangents.Saltation)
		if tangents.Kicked {
			whole := m.saltationWithKick(ret, tangents)
			saltation, ret.Unfactored = cmp.Or(whole, saltation), ret.Unfactored || whole == nil
		}
		ret.Saltations = append(ret.Saltations, saltation)
		if m.onSaltation != nil {
			m.onSaltation(saltation)
		}
		size, speed := 0.0, 0.0
		for k, v := range r.Smooth {
			size += math.Abs(tangents.Gradient[k]) * (math.Abs(r.Instant.Arrival.Value(v)) + m.Scales[v])
		}
		if size > 0 {
			speed = math.Abs(tangents.Speed) / size
		}
		ret.Speeds = append(ret.Speeds, speed)
	}
}

// Derivative returns that of a return, from the coordinates of its From to those of target, which
// is its To or a point close by. It is nil for a map without coordinates.
func (m *Map) Derivative(ret *Return, target *Point) *mat.Dense {
	n, d := len(m.Run.Smooth), m.Dimension()
	if d == 0 {
		return nil
	}
	derivative := mat.NewDense(d, d, nil)
	rows := m.Coordinates(target)
	along, moved := make([]float64, n+1), make([]float64, n+1)
	for column, k := range m.Coordinates(&ret.From) {
		clear(along)
		along[k], along[ret.From.Pivot] = 1, -ret.start.gradient[k]/ret.start.gradient[ret.From.Pivot]
		delay := 0.0
		clear(moved)
		for j := range n {
			// Arriving later is, at a fixed time, being further back. Most variables are not shifted at all.
			shift := along[j] - ret.start.rates[j]*along[n]
			for i := 0; shift != 0 && i < n; i++ {
				moved[i] += ret.flow.At(i, j) * shift
			}
		}
		for i := range n {
			delay -= ret.end.gradient[i] * moved[i] / ret.end.speed
		}
		for i := range n {
			moved[i] += ret.end.rates[i] * delay
		}
		moved[n] = delay
		for row, l := range rows {
			derivative.Set(row, column, moved[l]*m.unit(k)/m.unit(l))
		}
	}
	return derivative
}

// unit converts the phase, which counts periods, to time.
func (m *Map) unit(coordinate int) float64 {
	if m.Variable(coordinate) < 0 {
		return m.Calendar.Period
	}
	return 1
}

// LogDeterminant returns the logarithm of the size of the determinant of Derivative(ret, &ret.To),
// by Liouville's formula. It stays accurate where contraction is too strong for the matrix to show.
func (m *Map) LogDeterminant(ret *Return) float64 {
	sum, _ := m.Volume(ret)
	volume := func(s surface, pivot int) float64 {
		return math.Log(math.Abs(s.speed / s.gradient[pivot] / m.unit(pivot)))
	}
	return sum + volume(ret.start, ret.From.Pivot) - volume(ret.end, ret.To.Pivot)
}

// Firing returns an impulse's first. The section's is at the start, or after its lag.
func (ret *Return) Firing(impulse int) hybrid.Firing {
	return ret.Events[slices.IndexFunc(ret.Events, func(e Event) bool { return e.Impulse == impulse })].Firing
}

// Departure returns the state after all jumps of the instant at which the section's impulse fires.
func (ret *Return) Departure() (state []float64) {
	fired := 0.0
	if k := slices.IndexFunc(ret.Events, func(e Event) bool { return e.Impulse == ret.Problem.Section }); k >= 0 {
		fired = ret.Events[k].T
	}
	for _, event := range ret.Events {
		if event.T == fired {
			state = event.After
		}
	}
	return state
}

// Travel estimates how far a smooth variable moves in a return, from its jump and its rate.
func (m *Map) Travel(ret *Return, variable int) float64 {
	rate := ret.start.rates[slices.Index(m.Run.Smooth, variable)]
	return math.Abs(ret.Departure()[variable]-ret.From.Value(variable)) + math.Abs(rate)*ret.Flight
}
