// Package sweep computes an orbit diagram.
package sweep

import (
	"cmp"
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
const Name = "sweep"

// Side declares the parameter's options.
func Side() lab.Side {
	side := grid.First(lab.DefaultPoints)
	side.Points.Link = "points"
	return side
}

// Returns declares how far each column is followed.
func Returns() fate.Returns {
	return fate.Dropping(lab.DefaultTransient).Keeping(lab.DefaultKeep, "How many returns to keep after those.").InLinks()
}

// brief keeps two turns of each cycle, since no more is drawn.
func brief(result lab.Result) lab.Result {
	short := *result.(*Result)
	short.Columns = slices.Clone(short.Columns)
	for i, c := range short.Columns {
		if first := len(c.Before) - 2*max(c.Order, c.Listed); c.Order > 0 && first > 0 {
			short.Columns[i].Before, short.Columns[i].After = c.Before[first:], c.After[first:]
		}
	}
	return &short
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Compute an orbit diagram: what the motion settles on as one parameter varies.",
		Options: slices.Concat(Side().Options(), Returns().Options(), []option.Any{fate.Measure}, measure.SurveyOptions()),
		Sides:   []lab.Side{Side()}, Long: true, Brief: brief,
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	a, err := grid.ParameterRange(s, Side(), "")
	if err != nil {
		return nil, err
	}
	a.Fill(Side(), s.Options, lab.DefaultPoints)
	plan, err := Returns().Plan(s, len(a.Values))
	if err != nil {
		return nil, err
	}
	result := &Result{Param: a.Name, Names: fate.MeasuredNames(s)}
	const advice = "Lower points or keep."
	points := float64(plan.Count) * float64(plan.Keep)
	numbers := points*float64(2*len(s.Start)) + fate.MeasuredNumbers(s, plan.Count, result.Names)
	if err := cmp.Or(lab.Within(points, lab.MaxKeptPoints, "kept points", advice), lab.Within(numbers, lab.MaxKept, "kept numbers", advice)); err != nil {
		return nil, err
	}
	listed, err := measure.NewSurvey(s, plan.Count, func(i int) []float64 { return a.With(s.Params, a.Values[i]) })
	if err != nil {
		return nil, err
	}
	columns, warnings, step := make([]Column, plan.Count), make([][]string, plan.Count), s.Progress(plan.Count)
	plan.Case = func(i int) (poincare.Problem, []float64) {
		params := a.With(s.Params, a.Values[i])
		return s.Problem(params), s.StartAt(params)
	}
	plan.Done = func(i int, r *sweep.Result) {
		exponent, statistics := fate.Measured(ctx, s, r, max(plan.Keep, fate.LeastMeasured))
		listed.Settled(ctx, i, r, max(plan.Keep, fate.LeastMeasured), exponent, statistics)
		columns[i] = Column{
			Value: a.Values[i], Status: string(r.Outcome.Status), Message: r.Outcome.Message,
			Regime: string(r.Regime), Motion: string(r.Motion), Order: r.Order, Listed: r.Listed,
			Section: s.SectionOf(r.Section), MaximaOf: s.MaximaOf(r.Watched), Extinct: s.NamesOf(r.Dying),
			Before: r.Before, After: r.After, Rest: r.Rest, Lyapunov: exponent, Statistics: statistics,
		}
		warnings[i] = fate.WarningsOf(s, r.Trail)
		step()
	}
	if err := sweep.Run(ctx, s.Dynamics, plan); err != nil {
		return nil, err
	}
	fate.WarnOnce(s, warnings, func(i int) string { return fmt.Sprintf("%s = %.6g", a.Name, a.Values[i]) })
	result.Columns = columns
	return result, listed.Finish(ctx, func(i int, values []measure.Value) { columns[i].Measures = values })
}
