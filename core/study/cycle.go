package study

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// orbitOf describes an orbit of the map m.
func (s *setting) orbitOf(m *poincare.Map, o *orbit.Orbit, withPath bool) Orbit {
	result := Orbit{
		Order: o.Order(), Section: s.sectionOf(o.Section), Period: o.Period,
		Multipliers: complexes(o.Multipliers), Stable: o.Stable(), Absent: s.namesOf(o.Absent),
	}
	var events []poincare.Event
	var sections []int
	elapsed, lowest := 0.0, 0
	for _, ret := range o.Returns {
		for _, event := range ret.Events {
			if event.Impulse == o.Section {
				sections = append(sections, len(events))
			}
			event.T += elapsed
			events = append(events, event)
		}
		elapsed += ret.Flight
	}
	last := len(s.start) - 1
	for k, i := range sections {
		if events[i].Before[last] < events[sections[lowest]].Before[last] {
			lowest = k
		}
	}
	previous := sections[(lowest+len(sections)-1)%len(sections)]
	for range events {
		i := (previous + 1) % len(events)
		flight := events[i].T - events[previous].T
		if i == 0 {
			flight += o.Period
		}
		result.Impulses, result.FlightTimes = append(result.Impulses, s.sectionOf(events[i].Impulse)), append(result.FlightTimes, flight)
		result.Before, result.After = append(result.Before, events[i].Before), append(result.After, events[i].After)
		previous = i
	}
	if factors, divergence, planar := o.Criterion(); planar {
		product := floats.Prod(factors) * math.Exp(divergence)
		result.Criterion = &Criterion{factors, Number(divergence), Number(product), Number(math.Abs(product - real(o.Multipliers[0])))}
		// Tangents cannot resolve a contraction this strong, but the criterion can.
		if math.Abs(product) < 1e-8 && result.Criterion.Difference < 1e-3 {
			result.Multipliers[0][0] = Number(product)
		}
	}
	if withPath {
		result.Path = s.pathOf(m, o)
	}
	return result
}
