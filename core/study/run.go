package study

import (
	"context"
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

	result, width := &Run{Events: []Event{}}, len(s.start)
	if path != nil {
		width = len(path.Names)
	}
	c := course{rtol: s.rtol, start: start, until: until, mostImpulses: min(maxEvents, maxKept/(2*width))}
	if err := s.follow(ctx, run, c, func(now *hybrid.Instant) {
		for _, firing := range now.Firings {
			result.Events = append(roomy(result.Events), Event{now.Arrival.T, firing.Impulse, slices.Clone(firing.Before), slices.Clone(firing.After)})
		}
		if path != nil {
			path.jumps(now)
		}
	}); err != nil {
		return nil, err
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

// roomy doubles a full list. Append grows a long one by only a quarter, which leaves four times its
// size as garbage.
func roomy[List ~[]E, E any](list List) List {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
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
