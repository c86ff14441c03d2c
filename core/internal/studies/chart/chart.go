// Package chart maps the long-run behaviour over two parameters.
package chart

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// Name is the verb.
const Name = "chart"

// Sides declares the options of the two axes.
func Sides() []lab.Side { return []lab.Side{grid.First(grid.UsualPoints), grid.Second()} }

// Returns declares how far each cell is followed.
func Returns() fate.Returns {
	return fate.Dropping(fate.CellTransient).Keeping(fate.LeastMeasured, "How many returns to measure over, unless they form a cycle.").InLinks()
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Chart what the motion settles on over two parameters.",
		Options: slices.Concat(Sides()[0].Options(), Sides()[1].Options(), Returns().Options(), []option.Any{fate.Measure}, measure.SurveyOptions()),
		Sides:   Sides(), Long: true,
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	first, second, err := grid.Parameters(s, Sides())
	if err != nil {
		return nil, err
	}
	result := &Result{Names: fate.MeasuredNames(s)}
	if result.Grid, err = grid.Of(s, Sides(), &first, &second); err != nil {
		return nil, err
	}
	plan, err := Returns().Plan(s, grid.Size(result.Grid))
	if err != nil {
		return nil, err
	}
	if err := lab.Within(fate.MeasuredNumbers(s, plan.Count, result.Names), lab.MaxKept, "kept numbers", "Lower points."); err != nil {
		return nil, err
	}
	returns, step := plan.Keep, s.Progress(plan.Count)
	plan.Keep, result.Cells = 0, make([]Cell, plan.Count)
	warnings := make([][]string, plan.Count)
	paramsOf := func(i int) []float64 {
		x, y := grid.At(result.Grid, i)
		return second.With(first.With(s.Params, x), y)
	}
	listed, err := measure.NewSurvey(s, plan.Count, paramsOf)
	if err != nil {
		return nil, err
	}
	plan.Case = func(i int) (poincare.Problem, []float64) {
		params := paramsOf(i)
		return s.Problem(params), s.StartAt(params)
	}
	plan.Done = func(i int, r *sweep.Result) {
		cell := &result.Cells[i]
		cell.Lyapunov, cell.Statistics = fate.Measured(ctx, s, r, returns)
		listed.Settled(ctx, i, r, returns, cell.Lyapunov, cell.Statistics)
		cell.Behaviour, cell.Rest, warnings[i] = fate.BehaviourOf(s, r), fate.RestOf(r), fate.WarningsOf(s, r.Trail)
		step()
	}
	if err := sweep.Run(ctx, s.Dynamics, plan); err != nil {
		return nil, err
	}
	fate.WarnOnce(s, warnings, func(i int) string {
		x, y := grid.At(result.Grid, i)
		return fmt.Sprintf("%s = %.6g, %s = %.6g", first.Name, x, second.Name, y)
	})
	return result, listed.Finish(ctx, func(i int, values []measure.Value) { result.Cells[i].Measures = values })
}
