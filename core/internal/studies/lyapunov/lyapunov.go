// Package lyapunov computes the Lyapunov exponents.
package lyapunov

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/chaos"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/model"
	"saltus/core/internal/sweep"
)

// Name is the verb.
const Name = "lyapunov"

// usualReturns give an exponent about two digits.
const usualReturns = 5000

func returns() fate.Returns {
	return fate.Dropping(lab.DefaultTransient).Keeping(usualReturns, "How many returns to average over.")
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Compute the Lyapunov exponents.",
		Options: returns().Options(),
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	result := &Result{Status: string(hybrid.OK), MeanFlight: lab.Number(math.NaN())}
	err := returns().Settle(ctx, s, func(r *sweep.Result, keep int) error {
		if trouble := r.Trail.Calendar.Trouble; trouble != "" {
			return lab.BadInput("%s", trouble)
		}
		measureSpectrum(ctx, s, r, keep, result)
		if r.Regime == attractor.Chaotic && result.Status == string(hybrid.OK) {
			// An average over a chaotic transient would not be that of the attractor.
			if r.DecideAfterMap(); r.Regime != attractor.Chaotic && r.Regime != attractor.Unsettled {
				*result = Result{Status: string(hybrid.OK), MeanFlight: lab.Number(math.NaN())}
				measureSpectrum(ctx, s, r, keep, result)
			}
		}
		return ctx.Err()
	})
	return result, err
}

func measureSpectrum(ctx context.Context, s *lab.Setting, r *sweep.Result, returns int, result *Result) {
	if !fate.GoesOn(r) {
		result.Status, result.Message, result.Flow = string(r.Outcome.Status), r.Outcome.Message, fate.RestExponents(r)
		return
	}
	exponents, autonomous, err := fate.Exponents(ctx, r, returns, true)
	if outcome, ended := errors.AsType[*hybrid.Outcome](err); ended {
		result.Status, result.Message = string(outcome.Status), outcome.Message
		if outcome.Status == hybrid.Stopped {
			// The return map counts time from each return, so its own sentence would mislead.
			result.Message = "An impulse stops the run while the exponents are measured. They are those of the motion until then."
		}
	}
	cycle.WarnOfDisagreement(s, exponents.Disagreement)
	result.fill(exponents, autonomous)
	circuit := r.Circuit()
	result.OnCycle, result.OnlyLargest = r.Cycle() != nil || circuit != nil && circuit.Multipliers != nil, r.Trail.Remembers()
}

func (l *Result) fill(exponents chaos.Exponents, autonomous bool) {
	for _, value := range exponents.Values {
		e := fate.Reported(value)
		l.PerTime, l.PerTimeError = append(l.PerTime, float64(e.PerTime)), append(l.PerTimeError, float64(e.PerTimeError))
		l.PerReturn, l.PerReturnError = append(l.PerReturn, float64(e.PerReturn)), append(l.PerReturnError, float64(e.PerReturnError))
	}
	flow := slices.Clone(exponents.Values)
	// The direction of the flow is carried exactly into itself, by jumps too.
	if autonomous && exponents.Returns > 0 {
		flow = append(flow, chaos.Exponent{})
		slices.SortStableFunc(flow, func(a, b chaos.Exponent) int { return cmp.Compare(b.PerTime, a.PerTime) })
	}
	for _, e := range flow {
		l.Flow = append(l.Flow, e.PerTime)
	}
	l.Bounds, l.FlowBounds = lab.Marks(exponents.Values, fate.IsBound), lab.Marks(flow, fate.IsBound)
	l.Returns, l.MeanFlight = exponents.Returns, lab.Number(exponents.Time/float64(exponents.Returns))
}
