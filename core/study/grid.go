package study

import (
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
	"saltus/core/internal/sweep"
)

// gridOf fills in the values of two axes from the request.
func (s *setting) gridOf(first, second *axis) (Grid, error) {
	r := s.request
	if first.name == second.name {
		return Grid{}, badInput("The two axes are both %s.", first.name)
	}
	if err := first.fill("", r.Values, r.Points, defaultGridPoints); err != nil {
		return Grid{}, err
	}
	fallback := defaultGridPoints
	if r.Points != nil {
		fallback = *r.Points
	}
	if err := second.fill("2", r.Values2, r.Points2, fallback); err != nil {
		return Grid{}, err
	}
	if err := within(float64(len(first.values))*float64(len(second.values)), maxCells, "cells", "Lower points."); err != nil {
		return Grid{}, err
	}
	return Grid{first.name, second.name, first.values, second.values}, nil
}

func (g Grid) size() int { return len(g.Values) * len(g.Values2) }

// at returns the two values of a cell.
func (g Grid) at(cell int) (first, second float64) {
	return g.Values[cell%len(g.Values)], g.Values2[cell/len(g.Values)]
}

func (s *setting) behaviourOf(r *sweep.Result) Behaviour {
	jumps := slices.ContainsFunc(s.model.Impulses, func(i model.Impulse) bool { return len(i.Jumps) > 0 })
	return Behaviour{
		Status: string(r.Outcome.Status), Regime: string(r.Regime), Motion: string(r.Motion), Order: r.Order,
		Section: s.sectionOf(r.Trail.Section), Extinct: s.namesOf(r.Dying),
		Silent: jumps && (r.Regime == attractor.Equilibrium || r.Outcome.Status == hybrid.Limit || r.Trail.Watched() >= 0),
	}
}
