// Package run solves a model from its start values.
package run

import (
	"context"
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "run"

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds,
		Help:    "Solve a model from its start values, and list its impulses or generations.",
		Options: []option.Any{course.Until, course.Start, course.WithPath, lab.Seed},
		FromODE: course.FromODE,
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	start, until, err := course.Span(s)
	if err != nil {
		return nil, err
	}
	run := s.Dynamics.Flow().NewSolver().Runs[0]
	var path *course.Sampler
	generation, declared := s.Model.Generation(), s.Model.Declared()
	if course.WithPath.In(s.Options) || generation >= 0 {
		path = course.NewSampler(s, start, s.Start, until-start)
		path.Foresee()
		path.Recall(run, s.Start)
		if !path.Points {
			run.OnStep = path.Flow
		}
	}

	result, width := &Result{ledger: &ledger{width: declared}}, len(s.Start)
	if path != nil {
		result.Path, result.ledger.path, width = &path.Path, &path.Path, len(path.Names)
	}
	c := course.Course{Rtol: s.Rtol, Start: start, Until: until, MostImpulses: min(lab.MaxEvents, lab.MaxKept/(2*width))}
	if err := course.Follow(ctx, s, run, c, func(now *hybrid.Instant) {
		for _, firing := range now.Firings {
			if firing.Impulse != generation {
				result.ledger.add(now.Arrival.T, firing, run.Lag(firing.Impulse))
			}
		}
		if path != nil {
			path.Instant(now)
		}
	}); err != nil {
		return nil, err
	}

	var end hybrid.Point
	run.Now(&end)
	s.Warn(run.Warnings...)
	result.Status, result.Message = string(run.Outcome.Status), run.Outcome.Message
	result.T, result.State, result.Log10 = end.T, end.State()[:declared], deepLogarithms(&end, declared)
	s.Variables = s.Variables[:declared]
	if s.Request.Compact {
		return result, nil
	}
	return Listed(result), nil
}

// deepLogarithms returns the common logarithms of the first variables, if one of them is too small for
// a float64 to hold its digits.
func deepLogarithms(p *hybrid.Point, count int) lab.Numbers {
	logs, deep := make(lab.Numbers, count), false
	for i, mantissa := range p.Mantissa[:count] {
		logs[i] = p.Log(i) / math.Ln10
		deep = deep || mantissa != 0 && logs[i] < -300
	}
	if !deep {
		return nil
	}
	return logs
}
