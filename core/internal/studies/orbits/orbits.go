// Package orbits finds the periodic orbits of one order.
package orbits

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
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

// Name is the verb.
const Name = "orbit"

// The study's options.
var (
	Order = option.Of[int]{
		Name: "order", Link: "order", Placeholder: "K", Min: 1, Max: attractor.MaxOrder,
		Usual: "as many as the attractor's, else 1", Help: "How many returns the cycle has.",
	}
	Near = option.Of[map[string]float64]{
		Name: "near", Link: "near", Placeholder: "x=1,y=2", Names: true,
		Help: "A guess of the state just before the section, whose orbit is listed first. What it leaves out is taken from the attractor.",
	}
)

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Lagged,
		Help:    "Find the periodic orbits of one order, with their multipliers.",
		Options: []option.Any{Order, Near, course.WithPath},
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	near, err := lab.ByName(Near.In(s.Options), s.Variables, "variable")
	if err != nil {
		return nil, err
	}
	finder, err := Finder(ctx, s, s.ExactProblem(s.Params))
	if err != nil {
		return nil, err
	}
	order := Order.Or(s.Options, max(1, finder.Fate.Order))

	result := &Result{Status: "ok", Order: order, MaximaOf: s.MaximaOf(finder.Trail.Watched()), Orbits: []cycle.Orbit{}}
	var found search.Findings
	// Where the section has no such orbit, one of the other impulses may.
	for i, section := range sectionsToTry(s, finder) {
		if i > 0 && (len(result.Orbits) > 0 && section != s.Section || finder.UseSection(section) != nil) {
			continue
		}
		these := findOrbits(ctx, s, finder, order, near)
		for _, o := range these.Orbits {
			result.Orbits = append(result.Orbits, cycle.Describe(s, finder.Map, o, course.WithPath.In(s.Options)))
		}
		if i == 0 || len(found.Orbits) == 0 && len(these.Orbits) > 0 {
			if found = these; i > 0 && section != s.Section {
				s.Warn(fmt.Sprintf("section: “%s” has no such orbit, so the returns are those of “%s”.",
					s.Model.Impulses[s.Section].Text, s.Model.Impulses[section].Text))
			}
		}
	}
	if len(result.Orbits) == 0 {
		result.Status = "notfound"
	}
	overlaps := s.WarnOfOverlaps()
	found.Thorough = found.Thorough && !overlaps
	result.Complete = found.Complete()
	result.Message = searchSentence(found, len(result.Orbits), order, finder.Fate.Outcome)
	if overlaps && len(result.Orbits) == 0 && finder.Trail.Remembers() {
		result.Message = "Undecided, because a jump is still waiting for its lag at each return. The verdict tells what the motion settles on."
	}
	if s.CountsGenerations(finder.Map.Section) {
		result.Message = lab.InGenerations(result.Message)
	}
	return result, ctx.Err()
}

// sectionsToTry lists the section that the trajectory keeps meeting, the one asked for, and unless
// that was chosen by the request the other thresholds that jump.
func sectionsToTry(s *lab.Setting, finder *search.Finder) []int {
	sections := []int{finder.Map.Section}
	if s.Section >= 0 && s.Section != sections[0] && finder.Trail.Watched() < 0 {
		sections = append(sections, s.Section)
	}
	_, chosen := lab.Section.Given(s.Options)
	for i, impulse := range s.Model.Impulses {
		if !chosen && (finder.Trail.Run.Outcome.Status != "" || finder.Trail.Remembers()) &&
			impulse.Threshold != nil && impulse.Acts() && !slices.Contains(sections, i) {
			sections = append(sections, i)
		}
	}
	return sections
}

func findOrbits(ctx context.Context, s *lab.Setting, finder *search.Finder, order int, near map[int]float64) search.Findings {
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
		guessed := finder.Near(lab.Override(anchor.State(), near), order)
		if len(guessed.Orbits) == 0 {
			s.Warn(fmt.Sprintf("near: The guess led to no orbit of order %d: %s.", order, lab.Reason(guessed.Failure)))
			found.Failure = guessed.Failure
		} else {
			found.Orbits = slices.Concat(guessed.Orbits, slices.DeleteFunc(found.Orbits, guessed.Orbits[0].Same))
		}
	}
	if slices.ContainsFunc(found.Orbits, (*orbit.Orbit).Neutral) {
		s.Warn("neutral: An orbit has the multiplier 1, so it may be one of a continuum, of which only one is listed.")
	}
	return found
}

func searchSentence(found search.Findings, count, order int, start hybrid.Outcome) string {
	switch {
	case count > 0 && found.Thorough:
		return fmt.Sprintf("A scan of the whole return map found %s of order %d.", lab.Plural(count, "orbit"), order)
	case count > 0:
		return fmt.Sprintf("The search found %s of order %d; there may be others.", lab.Plural(count, "orbit"), order)
	case errors.Is(found.Failure, search.ErrOrderAgainstCalendar):
		return fmt.Sprintf("There is no orbit of order %d, since %v.", order, found.Failure)
	case found.Thorough:
		return strings.TrimSpace(fmt.Sprintf("A scan of the whole return map found no orbit of order %d. %s", order, start.Message))
	case found.Failure != nil:
		return fmt.Sprintf("No orbit of order %d was found: %s. A closer guess may help.", order, lab.Reason(found.Failure))
	}
	return strings.TrimSpace(fmt.Sprintf("No orbit of order %d was found. %s", order, start.Message))
}

// Finder follows the start, and refuses a model that has no return map.
func Finder(ctx context.Context, s *lab.Setting, problem poincare.Problem) (*search.Finder, error) {
	finder, err := search.NewFinder(ctx, s.Dynamics, s.Dynamics.NewMap(), problem, s.Start)
	if err != nil {
		return nil, lab.BadInput("%v", err)
	}
	if finder.Trail.NoReturns && finder.Fate.Regime == attractor.None {
		return nil, lab.BadInput("No variable has maxima that can be located, so there are no returns. Add a section such as “every 1”.")
	}
	s.Warn(fate.WarningsOf(s, finder.Trail)...)
	return finder, nil
}
