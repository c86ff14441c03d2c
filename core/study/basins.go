package study

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// basinBatch is how many starts are followed before their attractors are merged, which bounds memory.
const basinBatch = 4096

// startRange checks a choice of variable and range, and fills in the defaults.
func (s *setting) startRange(name, other string, from, to *float64) (a axis, err error) {
	if name == "" {
		essential := s.dynamics.Flow().Essential
		i := slices.IndexFunc(essential, func(v int) bool { return s.header.Variables[v] != other })
		if i < 0 {
			return a, badInput("Basins need two variables that decide the model's future.")
		}
		name = s.header.Variables[essential[i]]
	}
	if a.param, err = indexOf(name, s.header.Variables, "variable"); err != nil {
		return a, err
	}
	if a.name = s.header.Variables[a.param]; from == nil || to == nil {
		sizes, densities, negative := s.pilot()
		positive := (densities | s.nonnegative()) &^ negative
		// A density of exactly zero is a case apart.
		if a.from, a.to = -1.5*sizes[a.param], 1.5*sizes[a.param]; positive>>a.param&1 == 1 {
			a.from = a.to / 100
		}
	}
	err = a.narrow(from, to)
	return a, err
}

func solveBasins(ctx context.Context, s *setting) (*Basins, error) {
	r := s.request
	first, err := s.startRange(r.Param, r.Param2, r.From, r.To)
	if err != nil {
		return nil, err
	}
	second, err := s.startRange(r.Param2, first.name, r.From2, r.To2)
	if err != nil {
		return nil, err
	}
	result := &Basins{Attractors: []Attractor{}}
	if result.Grid, err = s.gridOf(&first, &second); err != nil {
		return nil, err
	}
	plan, err := s.plan(result.size(), defaultGridTransient, 1)
	if err != nil {
		return nil, err
	}
	step, reached, warnings := s.progress(result.size()), make([]*Attractor, basinBatch), make([][]string, result.size())
	plan.Keep = 0
	plan.Case = func(i int) (poincare.Problem, []float64) {
		x, y := result.at(len(result.Cells) + i)
		return s.problem(s.params), second.with(first.with(s.start, x), y)
	}
	plan.Done = func(i int, r *sweep.Result) {
		reached[i], warnings[len(result.Cells)+i] = s.attractorOf(r), s.warningsOf(r.Trail)
		step()
	}
	for len(result.Cells) < result.size() {
		plan.Count = min(basinBatch, result.size()-len(result.Cells))
		if err := sweep.Run(ctx, s.dynamics, plan); err != nil {
			return nil, err
		}
		for _, a := range reached[:plan.Count] {
			result.Cells = append(result.Cells, result.enter(a))
		}
	}
	s.warnOnce(warnings, func(i int) string {
		x, y := result.at(i)
		return fmt.Sprintf("%s(0) = %.6g, %s(0) = %.6g", first.name, x, second.name, y)
	})
	for i := range result.Attractors {
		result.Attractors[i].Share /= float64(result.size())
	}
	if slices.Contains(result.Cells, -1) {
		s.warn(fmt.Sprintf("limit: Only %d attractors are told apart. There may be a continuum of them.", maxAttractors))
	}
	result.Header = s.header
	return result, nil
}

// enter counts a cell toward its attractor, and returns that one's index.
func (b *Basins) enter(a *Attractor) int {
	i := slices.IndexFunc(b.Attractors, func(known Attractor) bool { return known.Same(a) })
	if i < 0 && len(b.Attractors) < maxAttractors {
		i, b.Attractors = len(b.Attractors), append(b.Attractors, *a)
	}
	if i >= 0 {
		b.Attractors[i].Share++
	}
	return i
}
