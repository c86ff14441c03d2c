package study

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/chaos"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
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

func solveLyapunov(ctx context.Context, s *setting) (*Lyapunov, error) {
	result := &Lyapunov{Status: string(hybrid.OK), MeanFlight: Number(math.NaN())}
	err := s.settle(ctx, defaultLyapunovReturns, func(r *sweep.Result, keep int) error {
		if trouble := r.Trail.Calendar.Trouble; trouble != "" {
			return badInput("%s", trouble)
		}
		if r.Outcome.Status != hybrid.OK {
			result.Status, result.Message = string(r.Outcome.Status), r.Outcome.Message
			result.Flow = restExponents(r)
			return nil
		}
		exponents, autonomous, err := s.exponents(ctx, r, keep)
		if outcome, ended := errors.AsType[*hybrid.Outcome](err); ended {
			result.Status, result.Message = string(outcome.Status), outcome.Message
		}
		for _, e := range exponents.Values {
			result.PerTime, result.PerTimeError = append(result.PerTime, e.PerTime), append(result.PerTimeError, e.PerTimeError)
			result.PerReturn, result.PerReturnError = append(result.PerReturn, e.PerReturn), append(result.PerReturnError, e.PerReturnError)
		}
		// The direction of the flow is carried exactly into itself, by jumps too.
		if result.Flow = slices.Clone(result.PerTime); autonomous && exponents.Returns > 0 {
			result.Flow = append(result.Flow, 0)
			slices.SortFunc(result.Flow, func(a, b float64) int { return cmp.Compare(b, a) })
		}
		result.Returns, result.MeanFlight = exponents.Returns, Number(exponents.Time/float64(exponents.Returns))
		return ctx.Err()
	})
	result.Header = s.header
	return result, err
}

// exponents returns the Lyapunov spectrum on a trajectory's attractor, and whether the flow has a
// neutral direction besides. On a cycle it comes from the multipliers, without averaging.
func (s *setting) exponents(ctx context.Context, r *sweep.Result, returns int) (spectrum chaos.Exponents, autonomous bool, err error) {
	m, err := r.Judge.Map(r.Trail)
	if err != nil {
		return spectrum, false, err
	}
	autonomous = m.Dimension() < len(m.Run.Smooth)
	if o := r.Cycle(); o != nil && resolved(o.Multipliers) {
		for _, mu := range o.Multipliers {
			spectrum.Values = append(spectrum.Values, exponentOf(o, mu))
		}
		spectrum.Returns, spectrum.Time = o.Order(), o.Period
		return spectrum, autonomous, nil
	}
	if r.Order > 0 {
		returns = (returns + r.Order - 1) / r.Order * r.Order
	}
	spectrum, err = chaos.Lyapunov(ctx, m, r.Trail.Points(m, 1)[0], returns)
	return spectrum, autonomous, err
}

// resolved reports whether even the smallest multiplier stands clear of the solver's error.
func resolved(multipliers []complex128) bool {
	return len(multipliers) == 0 || cmplx.Abs(multipliers[len(multipliers)-1]) > 1e-5
}

// restExponents returns the real parts of the eigenvalues at the equilibrium, if there is one.
func restExponents(r *sweep.Result) (exponents []float64) {
	if r.Regime != attractor.Equilibrium || len(r.Trail.Run.Forcing) > 0 {
		return nil
	}
	var point equilibrium.Point
	var ok bool
	if run := r.Trail.Run; run.Slides() {
		// The direction across the switch is lost in a finite time.
		point, ok = equilibrium.PseudoAt(run.Model, run.Essential, r.Rest, r.Trail.Params)
		point.Eigenvalues = append(point.Eigenvalues, complex(math.Inf(-1), 0))
	} else {
		point, ok = r.Judge.Field(r.Trail).Near(r.Rest, r.Trail.Params)
	}
	for i := 0; ok && i < len(point.Eigenvalues); i++ {
		exponents = append(exponents, real(point.Eigenvalues[i]))
	}
	return exponents
}

// largestExponent returns nil where there is none.
func (s *setting) largestExponent(ctx context.Context, r *sweep.Result, returns int) *Exponent {
	if rest := restExponents(r); rest != nil {
		return &Exponent{PerTime: Number(rest[0]), PerReturn: Number(math.NaN())}
	}
	if r.Outcome.Status != hybrid.OK {
		return nil
	}
	if o := r.Cycle(); o != nil && len(o.Multipliers) > 0 && resolved(o.Multipliers[:1]) {
		return reported(exponentOf(o, o.Multipliers[0]))
	}
	spectrum, _, err := s.exponents(ctx, r, returns)
	if err != nil || len(spectrum.Values) == 0 {
		return nil
	}
	return reported(spectrum.Values[0])
}

// exponentOf returns the exponent that belongs to one of a cycle's multipliers.
func exponentOf(o *orbit.Orbit, mu complex128) chaos.Exponent {
	log := math.Log(cmplx.Abs(mu))
	return chaos.Exponent{PerReturn: log / float64(o.Order()), PerTime: log / o.Period}
}

func reported(e chaos.Exponent) *Exponent {
	return &Exponent{Number(e.PerTime), Number(e.PerReturn), Number(e.PerTimeError), Number(e.PerReturnError)}
}
