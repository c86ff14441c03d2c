// Package run solves a model from its start values.
package run

import (
	"context"
	"math"
	"slices"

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
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Solve a model from its start values, and list its impulses.",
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
	if course.WithPath.In(s.Options) {
		path = course.NewSampler(s, start, s.Start, until-start)
		run.OnStep = path.Flow
	}

	result, width := &Result{Events: []Event{}}, len(s.Start)
	if path != nil {
		width = len(path.Names)
	}
	c := course.Course{Rtol: s.Rtol, Start: start, Until: until, MostImpulses: min(lab.MaxEvents, lab.MaxKept/(2*width))}
	if err := course.Follow(ctx, s, run, c, func(now *hybrid.Instant) {
		for _, firing := range now.Firings {
			result.Events = append(lab.Roomy(result.Events), Event{now.Arrival.T, firing.Impulse, slices.Clone(firing.Before), slices.Clone(firing.After)})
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
	result.T, result.State, result.Log10 = end.T, end.State(), deepLogarithms(&end)
	if path != nil {
		result.Path = &path.Path
	}
	return result, nil
}

// deepLogarithms returns the common logarithm of each variable, if some variable is too small for
// a float64 to hold its digits.
func deepLogarithms(p *hybrid.Point) lab.Numbers {
	logs, deep := make(lab.Numbers, len(p.Mantissa)), false
	for i, mantissa := range p.Mantissa {
		logs[i] = p.Log(i) / math.Ln10
		deep = deep || mantissa != 0 && logs[i] < -300
	}
	if !deep {
		return nil
	}
	return logs
}
