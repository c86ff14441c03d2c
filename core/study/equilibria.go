package study

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
)

// pilotPauses bounds the run that shows how large each variable gets.
const pilotPauses = 200

// extents returns a typical size for each variable, and the set of densities that are not negative.
func (s *setting) extents() (sizes []float64, positive uint64) {
	run := s.dynamics.Flow().NewSolver().Runs[0]
	sizes, state := make([]float64, len(s.start)), make([]float64, len(s.start))
	var negative uint64
	note := func(state []float64) {
		for i, v := range state {
			if sizes[i] = max(sizes[i], math.Abs(v)); v < 0 {
				negative |= 1 << i
			}
		}
	}
	note(s.start)
	run.OnStep = func(step hybrid.Step) {
		step.At(1, state)
		note(state)
	}
	run.Start(hybrid.Setting{Params: s.params, Rtol: 1e-6}, &hybrid.Point{Mantissa: s.start}, defaultsOf(s.model).Until)
	for n := 0; n < pilotPauses && run.Advance() != hybrid.AtEnd; n++ {
	}
	for i := range sizes {
		// A run that blows up or grows for ever would hide what is near the start.
		if start := math.Abs(s.start[i]); sizes[i] == 0 || run.Outcome.Status == hybrid.Blowup || sizes[i] > 1e12*cmp.Or(start, 1) {
			sizes[i] = cmp.Or(10*start, 1)
		}
		if run.Density(i) && negative>>i&1 == 0 {
			positive |= 1 << i
		}
	}
	return sizes, positive
}

func solveEquilibria(_ context.Context, s *setting) (*Equilibria, error) {
	essential := s.dynamics.Flow().Essential
	for _, i := range essential {
		if v := s.model.Variables[i]; v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0 {
			return nil, badInput("The rate of %s depends on t, so the flow has no equilibria.", v.Name)
		}
	}
	sizes, positive := s.extents()
	result := &Equilibria{Equilibria: []Equilibrium{}}
	for _, p := range equilibrium.NewField(s.model, essential).All(s.start, sizes, s.params, positive) {
		result.Equilibria = append(result.Equilibria, Equilibrium{p.State, complexes(p.Eigenvalues), p.Type(), p.Stable()})
	}
	for _, p := range equilibrium.Pseudo(s.model, essential, s.start, sizes, s.params, positive) {
		kind := "unstable"
		if p.Stable() {
			kind = "stable"
		} else if p.Type() == "degenerate" || p.Type() == "centre" {
			kind = "neutral"
		}
		result.Equilibria = append(result.Equilibria, Equilibrium{p.State, complexes(p.Eigenvalues), kind + " pseudo-equilibrium", p.Stable()})
	}
	if len(result.Equilibria) >= equilibrium.MaxPoints {
		s.warn(fmt.Sprintf("limit: Only %d equilibria are listed. They may form a continuum.", equilibrium.MaxPoints))
	}
	result.Header = s.header
	return result, nil
}
