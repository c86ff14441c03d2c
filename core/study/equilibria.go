package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
)

func solveEquilibria(_ context.Context, s *setting) (*Equilibria, error) {
	essential := s.dynamics.Flow().Essential
	for _, i := range essential {
		if v := s.model.Variables[i]; v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0 {
			return nil, badInput("The rate of %s depends on t, so the flow has no equilibria.", v.Name)
		}
	}
	region := equilibrium.Region{Start: s.start, Params: s.params}
	region.Sizes, region.Positive = s.extents()
	var end []float64
	region.Seen, end = s.whereItGoes()
	field := equilibrium.NewField(s.model, essential)
	found := field.All(region)
	sliding := equilibrium.Pseudo(s.model, essential, region)

	result := &Equilibria{Equilibria: []Equilibrium{}, Complete: found.Complete}
	for _, p := range found.Points {
		// Where the flow pushes into a switch, its value on the switch itself plays no part.
		squeezed := len(p.Sides) == 2 && p.Sides[0].Push < 0 && p.Sides[1].Push < 0 && len(sliding) > 0
		if len(p.Sides) == 0 || !squeezed && !slices.ContainsFunc(sliding, func(q equilibrium.Point) bool { return sameState(p.State, q.State, region.Sizes) }) {
			result.Equilibria = append(result.Equilibria, s.equilibriumOf(p, end, essential, region.Sizes))
		}
	}
	for _, p := range sliding {
		result.Equilibria = append(result.Equilibria, pseudoEquilibriumOf(p))
	}
	for _, total := range field.Totals(s.start, s.params) {
		result.Totals = append(result.Totals, Total{total.Weights, s.sumWords(total.Weights), total.At(s.start)})
	}
	switch {
	case len(found.Points) >= equilibrium.MaxPoints:
		s.warn(fmt.Sprintf("limit: Only %d equilibria are listed, and the list is incomplete.", equilibrium.MaxPoints))
	case found.Sparse:
		s.warn("incomplete: Some equilibria were hard to find, so the list may well be incomplete.")
	}
	result.Header, result.Message = s.header, equilibriaMessage(result)
	return result, nil
}

// wanderedSteps bounds the run that shows where the motion goes.
const wanderedSteps = 4000

// whereItGoes returns some states that the motion passes, the last first, and the equilibrium at
// which it ends if it does so soon.
func (s *setting) whereItGoes() (seen [][]float64, end []float64) {
	run := s.dynamics.Flow().NewSolver().Runs[0]
	run.Start(hybrid.Setting{Params: s.params, Rtol: s.rtol}, &hybrid.Point{Mantissa: s.start}, hybrid.Forever)
	var now hybrid.Point
	for pauses := 1; run.Steps < wanderedSteps && pauses < wanderedSteps && run.Advance() != hybrid.AtEnd; pauses++ {
		if run.Now(&now); pauses < 8 || pauses&(pauses-1) == 0 {
			seen = append(seen, now.State())
		}
	}
	if run.Now(&now); run.Outcome.Status != hybrid.Blowup {
		end = now.State()
		seen = append(seen, end)
	}
	slices.Reverse(seen)
	return seen, end
}

func sameState(a, b, sizes []float64) bool {
	for i := range a {
		if math.Abs(a[i]-b[i]) > 1e-7*max(sizes[i], math.Abs(a[i])) {
			return false
		}
	}
	return true
}

// equilibriumOf describes a point. On a continuum, the tallies are those with which the run ends there.
func (s *setting) equilibriumOf(p equilibrium.Point, end []float64, essential []int, sizes []float64) Equilibrium {
	e := Equilibrium{State: p.State, Eigenvalues: complexes(p.Eigenvalues), Type: p.Type(), Stable: p.Stable(), Dimension: p.Continuum}
	switch {
	case p.Continuum > 0:
		e.Note = "It is one of a continuum of equilibria, along which the stability may change."
		if end != nil && !slices.ContainsFunc(essential, func(i int) bool { return !sameState(end[i:i+1], p.State[i:i+1], sizes[i:]) }) {
			e.Note += " The run ends here."
			for i, v := range s.model.Variables {
				if !slices.Contains(essential, i) && stopsAt(v, p.State, s.params) {
					e.State[i] = end[i]
				}
			}
		}
	case len(p.Eigenvalues) == 0:
		e.Note = "The flow moves nothing, so every state is an equilibrium."
	case len(p.Sides) == 2:
		e.Note = fmt.Sprintf("It lies on a switch: %s on one side, %s on the other.", sideWords(p.Sides[0]), sideWords(p.Sides[1]))
		if p.SemiStable() {
			e.Note += " So it is semi-stable."
		}
	case p.SemiStable():
		e.Note = "It is semi-stable: it attracts from one side and repels on the other."
	case p.Stable() && !p.Contracts():
		e.Note = "An eigenvalue is zero, but the higher terms make it attract."
	case e.Type == "centre":
		e.Note = "The linear terms do not decide whether it attracts."
	}
	e.Note = strings.TrimSpace(e.Note + s.driftWords(p.State, s.params))
	return e
}

func sideWords(s equilibrium.Side) string {
	switch {
	case s.Push < 0:
		return "pushed toward it"
	case s.Push > 0:
		return "pushed away"
	}
	return s.Type()
}

func pseudoEquilibriumOf(p equilibrium.Point) Equilibrium {
	kind := "neutral"
	switch {
	case p.Stable() || p.Contracts():
		kind = "stable"
	case p.Repels() || p.SemiStable():
		kind = "unstable"
	}
	e := Equilibrium{State: p.State, Eigenvalues: complexes(p.Eigenvalues), Type: kind + " pseudo-equilibrium", Stable: kind == "stable", Dimension: p.Continuum}
	if p.Continuum > 0 {
		e.Note = "It is one of a continuum along the switch, as far as the flow pushes into that from both sides."
	}
	return e
}

// sumWords writes a weighted sum of variables.
func (s *setting) sumWords(weights []float64) string {
	var terms []string
	for i, weight := range weights {
		if factor := digits(weight, 6); factor == "1" || factor == "−1" {
			terms = append(terms, strings.TrimSuffix(factor, "1")+s.header.Variables[i])
		} else if weight != 0 {
			terms = append(terms, factor+" "+s.header.Variables[i])
		}
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ −", "− ")
}

func equilibriaMessage(e *Equilibria) string {
	var sentences, totals []string
	for _, total := range e.Totals {
		totals = append(totals, total.Text+" = "+digits(total.Value, 6))
	}
	if totals != nil {
		sentences = append(sentences, "The flow conserves "+strings.Join(totals, " and ")+", so the equilibria and their stability are those on that level.")
	}
	if e.Complete {
		return strings.Join(append(sentences, "There are no other equilibria."), " ")
	}
	return strings.Join(append(sentences, "The equilibria come from a search, so the list may be incomplete."), " ")
}
