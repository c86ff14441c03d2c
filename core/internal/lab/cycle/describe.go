package cycle

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/floquet"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// The work that may go into multipliers and exponents that are hard to resolve: for one of many
// cycles, for a lone cycle, and where the exponents are what is asked for. They take up to about
// 0.02, 0.4 and 10 seconds for each block of variables.
const (
	BriefEffort floquet.Effort = 1e5
	UsualEffort floquet.Effort = 2e6
	FullEffort  floquet.Effort = 5e7
)

// SpectrumOf returns the multipliers of a cycle, and warns of what is doubtful about them.
func SpectrumOf(s *lab.Setting, o *orbit.Orbit, effort floquet.Effort) orbit.Spectrum {
	spectrum := o.Spectrum(effort)
	WarnOf(s, spectrum)
	return spectrum
}

// WarnOf warns of what is doubtful about a cycle's multipliers.
func WarnOf(s *lab.Setting, spectrum orbit.Spectrum) {
	WarnOfDisagreement(s, spectrum.Disagreement)
	if BoundsOf(spectrum) != nil {
		s.Warn("bound: A cycle contracts too strongly for all its multipliers to be resolved, so the smallest are only upper bounds.")
	}
}

// WarnOfDisagreement passes on the first only, since a branch could have hundreds.
func WarnOfDisagreement(s *lab.Setting, sentence string) {
	const kind = "disagree: "
	if sentence != "" && !slices.ContainsFunc(s.Warnings, func(w string) bool { return strings.HasPrefix(w, kind) }) {
		s.Warn(kind + sentence)
	}
}

// BoundsOf marks the multipliers that are only bounds. It is nil if none is.
func BoundsOf(spectrum orbit.Spectrum) []bool {
	return lab.Marks(spectrum.Multipliers, func(m floquet.Multiplier) bool { return m.Bound })
}

// Describe describes an orbit of the map m.
func Describe(s *lab.Setting, m *poincare.Map, o *orbit.Orbit, withPath bool) Orbit {
	spectrum := SpectrumOf(s, o, UsualEffort)
	result := Orbit{
		Order: o.Order(), Section: s.SectionOf(o.Section), Period: o.Period,
		Multipliers: lab.Complexes(spectrum.Values), Bounds: BoundsOf(spectrum),
		Stable: o.Stable(), Neutral: o.Stability() == orbit.Neutral, Absent: s.NamesOf(o.Absent),
	}
	var events []poincare.Event
	elapsed := 0.0
	for _, ret := range o.Returns {
		for _, event := range ret.Events {
			event.T += elapsed
			events = append(events, event)
		}
		elapsed += ret.Flight
	}
	result.list(s, events, o.Section)
	if factors, divergence, planar := o.Criterion(); planar {
		product := floats.Prod(factors) * math.Exp(divergence)
		result.Criterion = &Criterion{factors, lab.Number(divergence), lab.Number(product), lab.Number(math.Abs(product - real(o.Multipliers[0])))}
	}
	if withPath {
		result.Path = pathOf(s, m, o)
	}
	return result
}

// list enters the impulses of one cycle.
func (o *Orbit) list(s *lab.Setting, events []poincare.Event, section int) {
	var sections []int
	for i, event := range events {
		if event.Impulse == section {
			sections = append(sections, i)
		}
	}
	if sections == nil {
		return
	}
	last, lowest := len(s.Start)-1, 0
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
		o.Impulses, o.FlightTimes = append(o.Impulses, s.SectionOf(events[i].Impulse)), append(o.FlightTimes, flight)
		o.Before, o.After = append(o.Before, events[i].Before), append(o.After, events[i].After)
		previous = i
	}
}

// pathOf draws each return from its own point, so that even a very unstable orbit closes.
func pathOf(s *lab.Setting, m *poincare.Map, o *orbit.Orbit) *course.Path {
	follower := poincare.NewFollower(s.Dynamics.Returning().NewSolver().Runs[0])
	follower.Calendar = m.Calendar
	path := course.NewSampler(s, 0, o.Returns[0].From.State(), 4*o.Period)
	follower.Run.OnStep = path.Flow
	elapsed := 0.0
	for _, ret := range o.Returns {
		arrival := m.Arrival(&ret.From)
		if path.Shift = elapsed - arrival.T; path.Points {
			// The state before a generation is that of the one before.
			path.Shift++
		}
		follower.Reenter(m.Problem, &arrival, &ret.From.Entry)
		for {
			pause := follower.Run.Advance()
			if news := follower.Hear(pause); news == poincare.Ended || news == poincare.Rerouted || follower.Returns > 1 {
				break
			}
			if pause == hybrid.AtInstant && follower.Watched() < 0 {
				path.Instant(&follower.Run.Instant)
			}
		}
		elapsed += ret.Flight
	}
	return &path.Path
}
