package study

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/floquet"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// The work that may go into multipliers and exponents that are hard to resolve: for one of many
// cycles, for a lone cycle, and where the exponents are what is asked for. They take up to about
// 0.02, 0.4 and 10 seconds for each block of variables.
const briefEffort, usualEffort, fullEffort floquet.Effort = 1e5, 2e6, 5e7

// spectrumOf returns the multipliers of a cycle, and warns of what is doubtful about them.
func (s *setting) spectrumOf(o *orbit.Orbit, effort floquet.Effort) orbit.Spectrum {
	spectrum := o.Spectrum(effort)
	s.warnOfDisagreement(spectrum.Disagreement)
	if boundsOf(spectrum) != nil {
		s.warn("bound: A cycle contracts too strongly for all its multipliers to be resolved, so the smallest are only upper bounds.")
	}
	return spectrum
}

// warnOfDisagreement passes on the first only, since a branch could have hundreds.
func (s *setting) warnOfDisagreement(sentence string) {
	const kind = "disagree: "
	if sentence != "" && !slices.ContainsFunc(s.header.Warnings, func(w string) bool { return strings.HasPrefix(w, kind) }) {
		s.warn(kind + sentence)
	}
}

// boundsOf marks the multipliers that are only bounds. It is nil if none is.
func boundsOf(spectrum orbit.Spectrum) []bool {
	return marks(spectrum.Multipliers, func(m floquet.Multiplier) bool { return m.Bound })
}

// marks says of each item whether it is marked, or is nil if none is.
func marks[T any](items []T, marked func(T) bool) (list []bool) {
	if slices.ContainsFunc(items, marked) {
		for _, item := range items {
			list = append(list, marked(item))
		}
	}
	return list
}

// orbitOf describes an orbit of the map m.
func (s *setting) orbitOf(m *poincare.Map, o *orbit.Orbit, withPath bool) Orbit {
	spectrum := s.spectrumOf(o, usualEffort)
	result := Orbit{
		Order: o.Order(), Section: s.sectionOf(o.Section), Period: o.Period,
		Multipliers: complexes(spectrum.Values), Bounds: boundsOf(spectrum),
		Stable: o.Stable(), Neutral: o.Stability() == orbit.Neutral, Absent: s.namesOf(o.Absent),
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
	}
	if withPath {
		result.Path = s.pathOf(m, o)
	}
	return result
}
