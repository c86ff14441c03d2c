package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

// span returns the checked times at which a run starts and ends.
func (s *setting) span() (start, until float64, err error) {
	if start, err = option("start", &s.request.Start, 0, -maxTime, maxTime); err != nil {
		return 0, 0, err
	}
	until, err = option("until", s.request.Until, start+defaultsOf(s.model).Until, -maxTime, maxTime)
	if err == nil && until < start {
		err = badInput("The run would end at t = %v, before its start at t = %v.", until, start)
	}
	return start, until, err
}

func solveRun(ctx context.Context, s *setting) (*Run, error) {
	start, until, err := s.span()
	if err != nil {
		return nil, err
	}
	run := s.dynamics.Flow().NewSolver().Runs[0]
	var path *sampler
	if s.request.Path {
		path = newSampler(s, start, s.start, until-start)
		run.OnStep = path.flow
	}
	run.Start(s.problem(s.params).Setting, &hybrid.Point{T: start, Mantissa: s.start}, until)

	result := &Run{Events: []Event{}}
	mostEvents := min(maxEvents, maxKept/(2*len(s.start)))
	for pause := run.Advance(); pause != hybrid.AtEnd; pause = run.Advance() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if pause != hybrid.AtInstant {
			continue
		}
		t := run.Instant.Arrival.T
		for _, firing := range run.Instant.Firings {
			result.Events = append(result.Events, Event{t, firing.Impulse, slices.Clone(firing.Before), slices.Clone(firing.After)})
		}
		if path != nil {
			path.jumps(&run.Instant)
		}
		if len(result.Events) >= mostEvents && t < until {
			run.Stop(hybrid.Outcome{
				Status:  hybrid.Limit,
				Message: fmt.Sprintf("The run stopped at t = %.6g, at the limit of %d impulses.", t, mostEvents),
			})
		}
	}

	var end hybrid.Point
	run.Now(&end)
	s.warn(run.Warnings...)
	result.Header, result.Status, result.Message = s.header, string(run.Outcome.Status), run.Outcome.Message
	result.T, result.State, result.Log10 = end.T, end.State(), deepLogarithms(&end)
	if path != nil {
		result.Path = &path.Path
	}
	return result, nil
}

// deepLogarithms returns the common logarithm of each variable, if some variable is too small for
// a float64 to hold its digits.
func deepLogarithms(p *hybrid.Point) Numbers {
	logs, deep := make(Numbers, len(p.Mantissa)), false
	for i, mantissa := range p.Mantissa {
		logs[i] = p.Log(i) / math.Ln10
		deep = deep || mantissa != 0 && logs[i] < -300
	}
	if !deep {
		return nil
	}
	return logs
}
