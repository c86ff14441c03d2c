package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

// exactProblem is problem at the tighter default tolerance of the studies that solve for orbits.
func (s *setting) exactProblem(params []float64) poincare.Problem {
	problem := s.problem(params)
	if s.request.Rtol == nil {
		problem.Rtol = orbitRtol
	}
	return problem
}

// finder follows the start, and refuses a model that has no return map.
func (s *setting) finder(ctx context.Context, problem poincare.Problem) (*search.Finder, error) {
	finder, err := search.NewFinder(ctx, s.dynamics, s.dynamics.NewMap(), problem, s.start)
	if err != nil {
		return nil, badInput("%v", err)
	}
	if finder.Trail.NoReturns && finder.Fate.Regime == attractor.None {
		return nil, badInput("No variable has maxima that can be located, so there are no returns. Add a section such as “every 1”.")
	}
	s.warn(s.warningsOf(finder.Trail)...)
	return finder, nil
}

func solveOrbit(ctx context.Context, s *setting) (*Orbits, error) {
	order, err := option("order", s.request.Order, 0, 1, attractor.MaxOrder)
	if err != nil {
		return nil, err
	}
	near, err := byName(s.request.Near, s.header.Variables, "variable")
	if err != nil {
		return nil, err
	}
	finder, err := s.finder(ctx, s.exactProblem(s.params))
	if err != nil {
		return nil, err
	}
	if order == 0 {
		order = max(1, finder.Fate.Order)
	}

	result := &Orbits{Status: "ok", Order: order, MaximaOf: s.maximaOf(finder.Trail.Watched()), Orbits: []Orbit{}}
	var found search.Findings
	// Where the section has no such orbit, one of the other impulses may.
	for i, section := range s.sectionsToTry(finder) {
		if i > 0 && (len(result.Orbits) > 0 && section != s.section || finder.UseSection(section) != nil) {
			continue
		}
		these := s.findOrbits(ctx, finder, order, near)
		for _, o := range these.Orbits {
			result.Orbits = append(result.Orbits, s.orbitOf(finder.Map, o, s.request.Path))
		}
		if i == 0 || len(found.Orbits) == 0 && len(these.Orbits) > 0 {
			if found = these; i > 0 && section != s.section {
				s.warn(fmt.Sprintf("section: “%s” has no such orbit, so the returns are those of “%s”.",
					s.model.Impulses[s.section].Text, s.model.Impulses[section].Text))
			}
		}
	}
	if len(result.Orbits) == 0 {
		result.Status = "notfound"
	}
	result.Complete = found.Complete()
	result.Header, result.Message = s.header, searchSentence(found, len(result.Orbits), order, finder.Fate.Outcome)
	return result, ctx.Err()
}

// sectionsToTry lists the section that the trajectory keeps meeting, the one asked for, and unless
// that was chosen by the request the other thresholds that jump.
func (s *setting) sectionsToTry(finder *search.Finder) []int {
	sections := []int{finder.Map.Section}
	if s.section >= 0 && s.section != sections[0] && finder.Trail.Watched() < 0 {
		sections = append(sections, s.section)
	}
	for i, impulse := range s.model.Impulses {
		if s.request.Section == nil && finder.Trail.Run.Outcome.Status != "" && impulse.Threshold != nil &&
			len(impulse.Jumps) > 0 && !slices.Contains(sections, i) {
			sections = append(sections, i)
		}
	}
	return sections
}

func (s *setting) findOrbits(ctx context.Context, finder *search.Finder, order int, near map[int]float64) search.Findings {
	found := finder.AllWithSaddles(ctx, order)
	slices.SortStableFunc(found.Orbits, func(a, b *orbit.Orbit) int {
		rank := func(o *orbit.Orbit) int {
			if o.Stable() {
				return bits.OnesCount64(o.Absent)
			}
			return 100 + bits.OnesCount64(o.Absent)
		}
		return cmp.Compare(rank(a), rank(b))
	})
	if len(near) > 0 {
		anchor := finder.Anchor()
		guessed := finder.Near(override(anchor.State(), near), order)
		if len(guessed.Orbits) == 0 {
			s.warn(fmt.Sprintf("near: The guess led to no orbit of order %d: %s.", order, reason(guessed.Failure)))
			found.Failure = guessed.Failure
		} else {
			found.Orbits = slices.Concat(guessed.Orbits, slices.DeleteFunc(found.Orbits, guessed.Orbits[0].Same))
		}
	}
	if slices.ContainsFunc(found.Orbits, (*orbit.Orbit).Neutral) {
		s.warn("neutral: An orbit has the multiplier 1, so it may be one of a continuum, of which only one is listed.")
	}
	return found
}

func reason(failure error) string {
	text := strings.TrimSuffix(failure.Error(), ".")
	if strings.HasPrefix(text, "The ") || strings.HasPrefix(text, "There ") || strings.HasPrefix(text, "At ") {
		return strings.ToLower(text[:1]) + text[1:]
	}
	return text
}

func searchSentence(found search.Findings, count, order int, start hybrid.Outcome) string {
	switch {
	case count > 0 && found.Thorough:
		return fmt.Sprintf("A scan of the whole return map found %s of order %d.", plural(count, "orbit"), order)
	case count > 0:
		return fmt.Sprintf("The search found %s of order %d; there may be others.", plural(count, "orbit"), order)
	case errors.Is(found.Failure, search.ErrOrderAgainstCalendar):
		return fmt.Sprintf("There is no orbit of order %d, since %v.", order, found.Failure)
	case found.Thorough:
		return strings.TrimSpace(fmt.Sprintf("A scan of the whole return map found no orbit of order %d. %s", order, start.Message))
	case found.Failure != nil:
		return fmt.Sprintf("No orbit of order %d was found: %s. A closer guess may help.", order, reason(found.Failure))
	}
	return strings.TrimSpace(fmt.Sprintf("No orbit of order %d was found. %s", order, start.Message))
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// pathOf draws each return from its own point, so that even a very unstable orbit closes.
func (s *setting) pathOf(m *poincare.Map, o *orbit.Orbit) *Path {
	follower := poincare.NewFollower(s.dynamics.Returning().NewSolver().Runs[0])
	follower.Calendar = m.Calendar
	path := newSampler(s, 0, o.Returns[0].From.State(), 4*o.Period)
	follower.Run.OnStep = path.flow
	elapsed := 0.0
	for _, ret := range o.Returns {
		arrival := m.Arrival(&ret.From)
		path.shift = elapsed - arrival.T
		follower.Reenter(m.Problem, &arrival, &ret.From.Entry)
		for {
			pause := follower.Run.Advance()
			if news := follower.Hear(pause); news == poincare.Ended || news == poincare.Rerouted || follower.Returns > 1 {
				break
			}
			if pause == hybrid.AtInstant && follower.Watched() < 0 {
				path.jumps(&follower.Run.Instant)
			}
		}
		elapsed += ret.Flight
	}
	return &path.Path
}
