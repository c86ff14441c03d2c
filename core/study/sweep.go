package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/attractor"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// plan checks the options that say how far each of count trajectories is followed.
func (s *setting) plan(count, transient, keep int) (plan sweep.Plan, err error) {
	r := s.request
	plan = sweep.Plan{Count: count, Exhaustive: r.Exhaustive, Horizon: attractor.DefaultHorizon}
	if r.Transient != nil {
		plan.Horizon = 0
	}
	if plan.Transient, err = option("transient", r.Transient, transient, 0, maxReturns); err != nil {
		return plan, err
	}
	if plan.Keep, err = option("keep", r.Keep, keep, 1, maxReturns); err != nil {
		return plan, err
	}
	returns := float64(count) * float64(plan.Transient+plan.Keep)
	if err := within(returns, maxTotalReturns, "returns in all", "Lower points, transient or keep."); err != nil {
		return plan, err
	}
	plan.Workers, err = option("workers", &r.Workers, 0, 0, 4096)
	return plan, err
}

// progress returns a function to call as each of total parts is done, from any goroutine.
func (s *setting) progress(total int) func() {
	var lock sync.Mutex
	done := 0
	return func() {
		lock.Lock()
		defer lock.Unlock()
		if done++; s.request.Progress != nil {
			s.request.Progress(done, total)
		}
	}
}

func solveSweep(ctx context.Context, s *setting) (*Sweep, error) {
	a, err := s.parameterRange(s.request.Param, s.request.From, s.request.To)
	if err == nil {
		err = a.fill("", s.request.Values, s.request.Points, defaultPoints)
	}
	if err != nil {
		return nil, err
	}
	plan, err := s.plan(len(a.values), defaultTransient, defaultKeep)
	if err != nil {
		return nil, err
	}
	result := &Sweep{Param: a.name}
	if result.Names, err = s.measuredNames(); err != nil {
		return nil, err
	}
	const advice = "Lower points or keep."
	points := float64(plan.Count) * float64(plan.Keep)
	numbers := points*float64(2*len(s.start)) + s.measuredNumbers(plan.Count, result.Names)
	if err := cmp.Or(within(points, maxKeptPoints, "kept points", advice), within(numbers, maxKept, "kept numbers", advice)); err != nil {
		return nil, err
	}
	columns, warnings, step := make([]Column, plan.Count), make([][]string, plan.Count), s.progress(plan.Count)
	plan.Case = func(i int) (poincare.Problem, []float64) {
		params := a.with(s.params, a.values[i])
		return s.problem(params), s.startAt(params)
	}
	plan.Done = func(i int, r *sweep.Result) {
		exponent, statistics := s.measure(ctx, r, max(plan.Keep, leastMeasured))
		columns[i] = Column{
			Value: a.values[i], Status: string(r.Outcome.Status), Message: r.Outcome.Message,
			Regime: string(r.Regime), Motion: string(r.Motion), Order: r.Order, Listed: r.Listed,
			Section: s.sectionOf(r.Section), MaximaOf: s.maximaOf(r.Watched), Extinct: s.namesOf(r.Dying),
			Before: r.Before, After: r.After, Rest: r.Rest, Lyapunov: exponent, Statistics: statistics,
		}
		warnings[i] = s.warningsOf(r.Trail)
		step()
	}
	if err := sweep.Run(ctx, s.dynamics, plan); err != nil {
		return nil, err
	}
	s.warnOnce(warnings, func(i int) string { return fmt.Sprintf("%s = %.6g", a.name, a.values[i]) })
	result.Header, result.Columns = s.header, columns
	return result, nil
}

// measuredNames checks what the request asks to be measured, and returns the names of its statistics.
func (s *setting) measuredNames() (names []string, err error) {
	for _, measure := range s.request.Measure {
		if measure == "statistics" {
			names = s.names()
		} else if measure != "lyapunov" {
			return nil, badInput("There is no measure %q. Choose from lyapunov, statistics.", measure)
		}
	}
	return names, nil
}

// measuredNumbers counts those in the statistics of so many trajectories.
func (s *setting) measuredNumbers(count int, names []string) float64 {
	if names == nil {
		return 0
	}
	return float64(count) * float64(3*len(names)+len(s.model.Impulses))
}

// measure returns what the request asks to know of a trajectory's attractor.
func (s *setting) measure(ctx context.Context, r *sweep.Result, returns int) (exponent *Exponent, statistics *Statistics) {
	if slices.Contains(s.request.Measure, "lyapunov") {
		exponent = s.checkedExponent(ctx, r, returns, false)
	}
	if slices.Contains(s.request.Measure, "statistics") {
		statistics = s.statistics(r, returns)
	}
	return exponent, statistics
}

// ownCase is the request's own problem and start, as a plan's Case.
func (s *setting) ownCase(int) (poincare.Problem, []float64) { return s.problem(s.params), s.start }

// sectionOf is -1 for the maxima that stand in where a model has no impulse that goes on.
func (s *setting) sectionOf(impulse int) int {
	if impulse >= len(s.model.Impulses) {
		return -1
	}
	return impulse
}

// maximaOf names the variable whose maxima are the returns, unless it is the first or there is none.
func (s *setting) maximaOf(watched int) string {
	if watched <= 0 {
		return ""
	}
	return s.header.Variables[watched]
}

func (s *setting) warningsOf(t *attractor.Trail) []string {
	run := t.Run
	warnings := slices.Clone(run.Warnings)
	if section := t.Section; s.section >= 0 && section != s.section {
		warnings = append(warnings, fmt.Sprintf("section: In the long run %s, so the returns are those of “%s”.",
			poincare.Silence(run.System, s.section, t.Watched() >= 0), run.Impulses[section].Text))
	}
	if trouble := t.Calendar.Trouble; trouble != "" {
		warnings = append(warnings, "period: "+trouble)
	}
	return warnings
}

// warnOnce adds the first warning of each kind among many trajectories, with its place.
func (s *setting) warnOnce(warnings [][]string, place func(i int) string) {
	seen := map[string]bool{}
	for i, list := range warnings {
		for _, warning := range list {
			if kind, _, _ := strings.Cut(warning, ":"); !seen[kind] {
				seen[kind] = true
				s.warn(fmt.Sprintf("%s (First seen at %s.)", warning, place(i)))
			}
		}
	}
}
