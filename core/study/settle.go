package study

import (
	"cmp"
	"context"
	"fmt"

	"saltus/core/internal/attractor"
	"saltus/core/internal/sweep"
)

// settle follows the trajectory from the start through its transient, and hands it to use.
func (s *setting) settle(ctx context.Context, keep int, use func(r *sweep.Result, keep int) error) error {
	plan, err := s.plan(1, defaultTransient, keep)
	if err != nil {
		return err
	}
	keep, plan.Keep = plan.Keep, 0
	plan.Case = s.ownCase
	plan.Done = func(_ int, r *sweep.Result) {
		s.warn(s.warningsOf(r.Trail)...)
		err = use(r, keep)
	}
	return cmp.Or(sweep.Run(ctx, s.dynamics, plan), err)
}

// chaosChecks bounds how often an exponent is measured, each time over four times as many returns.
const chaosChecks = 3

// checkedExponent returns the largest exponent, and holds a claim of chaos to it: it must be positive
// beyond twice its error. If not, or if thorough is set, the fate is decided again where the
// measurement ended, since the motion may have settled on the way.
func (s *setting) checkedExponent(ctx context.Context, r *sweep.Result, returns int, thorough bool) *Exponent {
	e := s.largestExponent(ctx, r, returns)
	for check := 1; r.Regime == attractor.Chaotic && e != nil; check++ {
		positive := e.PerReturn > 0 && !(e.PerReturn <= 2*e.PerReturnError)
		if positive && !thorough {
			break
		}
		if r.DecideAfterMap(); r.Regime != attractor.Chaotic {
			return s.largestExponent(ctx, r, returns)
		}
		if positive {
			break
		}
		if check == chaosChecks {
			r.Regime, r.Outcome.Message = attractor.Unsettled, fmt.Sprintf("Undecided: neighbouring motions part, but the largest Lyapunov exponent, "+
				"%s ± %s per return, is not clearly positive. Keep more returns (the option keep).", digits(float64(e.PerReturn), 2), digits(float64(e.PerReturnError), 1))
			break
		}
		returns = min(max(4*returns, defaultVerdictReturns), maxReturns)
		e = s.largestExponent(ctx, r, returns)
	}
	if r.Regime == attractor.Chaotic && e == nil && ctx.Err() == nil {
		r.Regime, r.Outcome.Message = attractor.Unsettled, "Undecided: neighbouring motions part, but no Lyapunov exponent could be measured. Try a smaller rtol."
	}
	return e
}
