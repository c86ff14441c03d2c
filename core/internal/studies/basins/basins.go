// Package basins finds which attractor each start leads to.
package basins

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/model"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// Name is the verb.
const Name = "basins"

// maxAttractors are told apart; more are likely a continuum.
const maxAttractors = 12

// Sides declares the options of the two axes. The link keys of their names belong to parameters.
func Sides() []lab.Side {
	sides := []lab.Side{grid.First(grid.UsualPoints), grid.Second()}
	for i, nth := range []string{"first", "second"} {
		side := &sides[i]
		side.Starts, side.Param.Link, side.From.Link, side.To.Link = true, "", "", ""
		side.Param.Help, side.Param.Placeholder = "The variable whose start value varies along the "+nth+" axis.", "xy"[i:i+1]
		side.Param.Usual, side.To.Usual = "the "+nth, "1.5 times as far as the run goes"
		side.From.Usual = "as far below 0, or just above 0 for a variable that cannot be negative"
	}
	return sides
}

// Returns declares how far each start is followed.
func Returns() fate.Returns { return fate.Dropping(fate.CellTransient).InLinks() }

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Find which attractor each start leads to, over the start values of two variables.",
		Options: slices.Concat(Sides()[0].Options(), Sides()[1].Options(), Returns().Options()),
		Sides:   Sides(), Long: true,
	}
}

// basinBatch is how many starts are followed before their attractors are merged, which bounds memory.
const basinBatch = 4096

// startRange checks a choice of variable and range, and fills in the defaults.
func startRange(s *lab.Setting, side lab.Side, other string) (a grid.Axis, err error) {
	name := side.Param.In(s.Options)
	if name == "" {
		essential := s.Dynamics.Flow().Essential
		i := slices.IndexFunc(essential, func(v int) bool { return s.Variables[v] != other })
		if i < 0 {
			return a, lab.BadInput("Basins need two variables that decide the model's future.")
		}
		name = s.Variables[essential[i]]
	}
	if a.Index, err = lab.IndexOf(name, s.Variables, "variable"); err != nil {
		return a, err
	}
	a.Name = s.Variables[a.Index]
	if len(s.Options.Only(side.From, side.To)) < 2 {
		sizes, densities, negative := s.Pilot()
		positive := (densities | s.Nonnegative()) &^ negative
		// A density of exactly zero is a case apart.
		if a.From, a.To = -1.5*sizes[a.Index], 1.5*sizes[a.Index]; positive>>a.Index&1 == 1 {
			a.From = a.To / 100
		}
	}
	a.Narrow(side, s.Options)
	return a, nil
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	sides := Sides()
	first, err := startRange(s, sides[0], sides[1].Param.In(s.Options))
	if err != nil {
		return nil, err
	}
	second, err := startRange(s, sides[1], first.Name)
	if err != nil {
		return nil, err
	}
	result := &Result{Attractors: []fate.Attractor{}}
	if result.Grid, err = grid.Of(s, Sides(), &first, &second); err != nil {
		return nil, err
	}
	plan, err := Returns().Plan(s, grid.Size(result.Grid))
	if err != nil {
		return nil, err
	}
	step, reached, warnings := s.Progress(grid.Size(result.Grid)), make([]*fate.Attractor, basinBatch), make([][]string, grid.Size(result.Grid))
	plan.Keep = 0
	plan.Case = func(i int) (poincare.Problem, []float64) {
		x, y := grid.At(result.Grid, len(result.Cells)+i)
		return s.Problem(s.Params), s.Recalling(second.With(first.With(s.Start, x), y), first.Index, second.Index)
	}
	plan.Done = func(i int, r *sweep.Result) {
		reached[i], warnings[len(result.Cells)+i] = fate.AttractorOf(s, r), fate.WarningsOf(s, r.Trail)
		step()
	}
	for len(result.Cells) < grid.Size(result.Grid) {
		plan.Count = min(basinBatch, grid.Size(result.Grid)-len(result.Cells))
		if err := sweep.Run(ctx, s.Dynamics, plan); err != nil {
			return nil, err
		}
		for _, a := range reached[:plan.Count] {
			result.Cells = append(result.Cells, result.enter(a))
		}
	}
	fate.WarnOnce(s, warnings, func(i int) string {
		x, y := grid.At(result.Grid, i)
		return fmt.Sprintf("%s(0) = %.6g, %s(0) = %.6g", first.Name, x, second.Name, y)
	})
	for i := range result.Attractors {
		result.Attractors[i].Share /= float64(grid.Size(result.Grid))
	}
	if slices.Contains(result.Cells, -1) {
		s.Warn(fmt.Sprintf("limit: Only %d attractors are told apart. There may be a continuum of them.", maxAttractors))
	}
	return result, nil
}

// enter counts a cell toward its attractor, and returns that one's index.
func (b *Result) enter(a *fate.Attractor) int {
	i := slices.IndexFunc(b.Attractors, func(known fate.Attractor) bool { return known.Same(a) })
	if i < 0 && len(b.Attractors) < maxAttractors {
		i, b.Attractors = len(b.Attractors), append(b.Attractors, *a)
	}
	if i >= 0 {
		b.Attractors[i].Share++
	}
	return i
}
