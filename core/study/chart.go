package study

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// secondParameter returns the model's most prominent parameter other than first.
func (s *setting) secondParameter(first string) (string, error) {
	for _, name := range slices.Concat(s.model.Defaults.Controls, s.parameterNames()) {
		if name != first {
			return name, nil
		}
	}
	return "", badInput("A chart needs two parameters, but the model has only %s.", first)
}

func (s *setting) chartAxes() (first, second axis, err error) {
	r := s.request
	if first, err = s.parameterRange(r.Param, r.From, r.To); err != nil {
		return first, second, err
	}
	if r.Param2 == "" {
		if r.Param2, err = s.secondParameter(first.name); err != nil {
			return first, second, err
		}
	}
	second, err = s.parameterRange(r.Param2, r.From2, r.To2)
	return first, second, err
}

func solveChart(ctx context.Context, s *setting) (*Chart, error) {
	first, second, err := s.chartAxes()
	if err != nil {
		return nil, err
	}
	result := &Chart{}
	if result.Grid, err = s.gridOf(&first, &second); err != nil {
		return nil, err
	}
	if result.Names, err = s.measuredNames(); err != nil {
		return nil, err
	}
	plan, err := s.plan(result.size(), defaultGridTransient, leastMeasured)
	if err != nil {
		return nil, err
	}
	if err := within(s.measuredNumbers(plan.Count, result.Names), maxKept, "kept numbers", "Lower points."); err != nil {
		return nil, err
	}
	returns, step := plan.Keep, s.progress(plan.Count)
	plan.Keep, result.Cells = 0, make([]Cell, plan.Count)
	warnings := make([][]string, plan.Count)
	plan.Case = func(i int) (poincare.Problem, []float64) {
		x, y := result.at(i)
		params := second.with(first.with(s.params, x), y)
		return s.problem(params), s.startAt(params)
	}
	plan.Done = func(i int, r *sweep.Result) {
		cell := &result.Cells[i]
		cell.Lyapunov, cell.Statistics = s.measure(ctx, r, returns)
		cell.Behaviour, warnings[i] = s.behaviourOf(r), s.warningsOf(r.Trail)
		step()
	}
	if err := sweep.Run(ctx, s.dynamics, plan); err != nil {
		return nil, err
	}
	s.warnOnce(warnings, func(i int) string {
		x, y := result.at(i)
		return fmt.Sprintf("%s = %.6g, %s = %.6g", first.name, x, second.name, y)
	})
	result.Header = s.header
	return result, nil
}
