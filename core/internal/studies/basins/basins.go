// Package basins finds which attractor each start leads to.
package basins

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/refine"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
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
		Options: slices.Concat(Sides()[0].Options(), Sides()[1].Options(), Returns().Options(), []option.Any{refine.EveryCell}),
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
	if len(s.Options.Only(side.From, side.To)) < 2 && len(side.Values.In(s.Options)) == 0 {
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

// basins is a survey of them being solved.
type basins struct {
	*Result
	setting       *lab.Setting
	first, second grid.Axis
	plan          sweep.Plan
	survey        *refine.Survey
	warnings      [][]string
}

func solve(ctx context.Context, s *lab.Setting) (_ *Result, err error) {
	b, sides := &basins{Result: &Result{}, setting: s}, Sides()
	if b.first, err = startRange(s, sides[0], sides[1].Param.In(s.Options)); err != nil {
		return nil, err
	}
	if b.second, err = startRange(s, sides[1], b.first.Name); err != nil {
		return nil, err
	}
	if b.Grid, err = grid.Of(s, sides, &b.first, &b.second); err != nil {
		return nil, err
	}
	if b.plan, err = Returns().Plan(s, grid.Size(b.Grid)); err != nil {
		return nil, err
	}
	b.Cells, b.warnings = make([]int, b.plan.Count), make([][]string, b.plan.Count)
	b.survey = refine.New(s, &b.Grid)
	b.survey.Solve = func(nodes []int, step func()) error { return b.follow(ctx, nodes, step) }
	b.survey.Infer = func(node int, corners refine.Corners) bool {
		b.Cells[node] = b.Cells[corners[0]]
		return true
	}
	b.recall()
	if err := b.survey.Fill(); err != nil {
		return nil, err
	}
	if s.Request.Share.Outline != nil {
		b.Grid, b.Cells = refine.OnlyInferred(b.Grid, b.Cells)
	}
	b.count()
	fate.WarnOnce(s, b.warnings, func(i int) string {
		x, y := grid.At(b.Grid, i)
		return fmt.Sprintf("%s(0) = %.6g, %s(0) = %.6g", b.first.Name, x, b.second.Name, y)
	})
	if slices.Contains(b.Cells, -1) {
		s.Warn(fmt.Sprintf("limit: Only %d attractors are told apart. There may be a continuum of them.", maxAttractors))
	}
	return b.Result, nil
}

// recall takes in the cells that other workers have solved.
func (b *basins) recall() {
	for _, known := range b.setting.Request.Share.Known {
		part, indices := known.(*Result), map[int]int{-1: -1}
		b.survey.Recall(part.Grid, func(node, cell int) {
			if b.survey.Every {
				return
			}
			own := part.Cells[cell]
			if _, met := indices[own]; !met {
				indices[own] = b.enter(&part.Attractors[own])
			}
			b.set(node, indices[own])
			b.survey.Every = indices[own] < 0
		})
	}
}

// follow computes some cells.
func (b *basins) follow(ctx context.Context, nodes []int, step func()) error {
	s, plan, reached := b.setting, b.plan, make([]*fate.Attractor, min(len(nodes), basinBatch))
	for batch := range slices.Chunk(nodes, basinBatch) {
		plan.Count, plan.Keep = len(batch), 0
		plan.Case = func(i int) (poincare.Problem, []float64) {
			x, y := grid.At(b.Grid, batch[i])
			return s.Problem(s.Params), s.Recalling(b.second.With(b.first.With(s.Start, x), y), b.first.Index, b.second.Index)
		}
		plan.Done = func(i int, r *sweep.Result) {
			reached[i], b.warnings[batch[i]] = fate.AttractorOf(s, r), fate.WarningsOf(s, r.Trail)
			step()
		}
		if err := sweep.Run(ctx, s.Dynamics, plan); err != nil {
			return err
		}
		for i, node := range batch {
			if b.set(node, b.enter(reached[i])); b.Cells[node] < 0 && !b.survey.Every {
				// Cells that are not told apart cannot agree. Beginning afresh names the attractors of the first cells.
				b.survey.Every, b.Attractors = true, nil
				clear(b.survey.Kinds)
				return nil
			}
		}
	}
	return nil
}

// enter returns the index of an attractor, which it adds if that is new, or -1 if there are too many.
func (b *basins) enter(a *fate.Attractor) int {
	i := slices.IndexFunc(b.Attractors, func(known fate.Attractor) bool { return known.Same(a) })
	if i < 0 && len(b.Attractors) < maxAttractors {
		i, b.Attractors = len(b.Attractors), append(b.Attractors, *a)
	}
	return i
}

func (b *basins) set(node, attractor int) {
	// A kind is positive, also for -1.
	b.Cells[node], b.survey.Kinds[node] = attractor, attractor+2
}

// count puts the attractors in the order in which the cells first reach them, and gives each its share.
func (b *basins) count() {
	found, indices := b.Attractors, slices.Repeat([]int{-1}, len(b.Attractors))
	b.Attractors = []fate.Attractor{}
	for node, old := range b.Cells {
		if old < 0 {
			continue
		}
		if indices[old] < 0 {
			found[old].Share = 0
			indices[old], b.Attractors = len(b.Attractors), append(b.Attractors, found[old])
		}
		b.Cells[node] = indices[old]
		b.Attractors[indices[old]].Share++
	}
	for i := range b.Attractors {
		b.Attractors[i].Share /= float64(len(b.Cells))
	}
}
