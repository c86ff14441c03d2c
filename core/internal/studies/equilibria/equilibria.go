// Package equilibria finds the rest points of a flow or a map, without its impulses.
package equilibria

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/characteristic"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/manifold"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "equilibria"

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:    "Find the equilibria of a flow or the fixed points of a map, with their stability.",
		Options: []option.Any{Manifolds},
		Takes:   model.Map | model.Delayed | model.Lagged,
		WhyNot:  rest.WhyNot,
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	if Manifolds.In(s.Options) {
		if kinds := s.Model.Kinds() &^ model.Map; kinds != 0 {
			return nil, lab.BadInput("Manifolds are not available for a model with %s. %s", kinds.Phrase(), whyNoManifolds(kinds))
		}
		return find(ctx, s, equilibrium.MaxPoints)
	}
	return find(ctx, s, 0)
}

// find also follows the manifolds of at most so many saddles.
func find(ctx context.Context, s *lab.Setting, mostSaddles int) (*Result, error) {
	if s.Model.Generation() >= 0 {
		return findFixed(ctx, s, mostSaddles)
	}
	essential := s.Dynamics.Flow().Essential
	for _, i := range essential {
		if v := s.Model.Variables[i]; v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0 {
			return nil, lab.BadInput("The rate of %s depends on t, so the flow has no equilibria.", v.Name)
		}
	}
	region := equilibrium.Region{Start: s.Start, Params: s.Params}
	region.Sizes, region.Positive = s.Extents()
	region.Positive &^= s.Mirrored(region.Positive)
	var end []float64
	region.Seen, end = whereItGoes(s)
	if characteristic.InRates(s.Model, essential) {
		return findDelayed(s, essential, region)
	}
	field := equilibrium.NewField(s.Model, essential)
	found := field.All(region)
	sliding := equilibrium.Pseudo(s.Model, essential, region)

	result := &Result{Equilibria: []Equilibrium{}, Complete: found.Complete}
	saddles := manifold.Problem{Model: s.Model, Region: region, Progress: s.Progress}
	for _, p := range found.Points {
		// Where the flow pushes into a switch, its value on the switch itself plays no part.
		squeezed := len(p.Sides) == 2 && p.Sides[0].Push < 0 && p.Sides[1].Push < 0 && len(sliding) > 0
		if len(p.Sides) == 0 || !squeezed && !slices.ContainsFunc(sliding, func(q equilibrium.Point) bool { return sameState(p.State, q.State, region.Sizes) }) {
			result.Equilibria = append(result.Equilibria, equilibriumOf(s, p, end, essential, region.Sizes))
			saddles.Points = append(saddles.Points, p)
		}
	}
	for _, p := range sliding {
		result.Equilibria = append(result.Equilibria, pseudoEquilibriumOf(p))
		if p.Stable() && p.Continuum == 0 {
			saddles.Rests = append(saddles.Rests, p.State)
		}
	}
	result.addTotals(s, field)
	warnOfSearch(s, found)
	result.Message = equilibriaMessage(result, "flow", "equilibria")
	if err := result.addVirtual(ctx, s, essential, region); err != nil {
		return nil, err
	}
	if mostSaddles > 0 {
		saddles.Unsigned = populations(s, saddles)
		return result, result.addManifolds(ctx, saddles, mostSaddles, manifold.Find)
	}
	return result, nil
}

func (r *Result) addTotals(s *lab.Setting, field *equilibrium.Field) {
	for _, total := range field.Totals(s.Start, s.Params) {
		r.Totals = append(r.Totals, Total{total.Weights, sumWords(s, total.Weights), total.At(s.Start)})
	}
}

func warnOfSearch(s *lab.Setting, found equilibrium.Findings) {
	switch {
	case len(found.Points) >= equilibrium.MaxPoints:
		s.Warn(fmt.Sprintf("limit: Only %d equilibria are listed, and the list is incomplete.", equilibrium.MaxPoints))
	case found.Sparse:
		s.Warn("incomplete: Some equilibria were hard to find, so the list may well be incomplete.")
	}
}

// wanderedSteps bounds the run that shows where the motion goes.
const wanderedSteps = 4000

// whereItGoes returns some states that the motion passes, the last first, and the equilibrium at
// which it ends if it does so soon.
func whereItGoes(s *lab.Setting) (seen [][]float64, end []float64) {
	run := s.Dynamics.Flow().NewSolver().Runs[0]
	run.Start(hybrid.Setting{Params: s.Params, Rtol: s.Rtol}, &hybrid.Point{Mantissa: s.Start}, hybrid.Forever)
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
