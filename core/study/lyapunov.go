package study

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/chaos"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/floquet"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/sweep"
)

func solveLyapunov(ctx context.Context, s *setting) (*Lyapunov, error) {
	result := &Lyapunov{Status: string(hybrid.OK), MeanFlight: Number(math.NaN())}
	err := s.settle(ctx, defaultLyapunovReturns, func(r *sweep.Result, keep int) error {
		if trouble := r.Trail.Calendar.Trouble; trouble != "" {
			return badInput("%s", trouble)
		}
		s.measureSpectrum(ctx, r, keep, result)
		if r.Regime == attractor.Chaotic && result.Status == string(hybrid.OK) {
			// An average over a chaotic transient would not be that of the attractor.
			if r.DecideAfterMap(); r.Regime != attractor.Chaotic && r.Regime != attractor.Unsettled {
				*result = Lyapunov{Status: string(hybrid.OK), MeanFlight: Number(math.NaN())}
				s.measureSpectrum(ctx, r, keep, result)
			}
		}
		return ctx.Err()
	})
	result.Header = s.header
	return result, err
}

func (s *setting) measureSpectrum(ctx context.Context, r *sweep.Result, returns int, result *Lyapunov) {
	if !goesOn(r) {
		result.Status, result.Message, result.Flow = string(r.Outcome.Status), r.Outcome.Message, restExponents(r)
		return
	}
	exponents, autonomous, err := s.exponents(ctx, r, returns, true)
	if outcome, ended := errors.AsType[*hybrid.Outcome](err); ended {
		result.Status, result.Message = string(outcome.Status), outcome.Message
	}
	s.warnOfDisagreement(exponents.Disagreement)
	result.fill(exponents, autonomous)
	result.OnCycle = r.Cycle() != nil
}

func (l *Lyapunov) fill(exponents chaos.Exponents, autonomous bool) {
	for _, value := range exponents.Values {
		e := reported(value)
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
	l.Bounds, l.FlowBounds = marks(exponents.Values, isBound), marks(flow, isBound)
	l.Returns, l.MeanFlight = exponents.Returns, Number(exponents.Time/float64(exponents.Returns))
}

func isBound(e chaos.Exponent) bool { return e.Bound }

// exponents returns the Lyapunov spectrum on a trajectory's attractor, and whether the flow has a
// neutral direction besides. On a cycle it comes from the multipliers, without averaging. Unless
// all are wanted, pains are taken only over the largest.
func (s *setting) exponents(ctx context.Context, r *sweep.Result, returns int, all bool) (spectrum chaos.Exponents, autonomous bool, err error) {
	o, effort := r.Cycle(), usualEffort
	if all {
		effort = fullEffort
	}
	m, err := r.Judge.Map(r.Trail)
	if err != nil {
		return spectrum, false, err
	}
	autonomous = m.Dimension() < len(m.Run.Smooth)
	if o != nil {
		found := o.Spectrum(effort)
		for i, mu := range found.Multipliers {
			spectrum.Values = append(spectrum.Values, exponentOf(o, i, mu))
		}
		spectrum.Returns, spectrum.Time, spectrum.Disagreement = o.Order(), o.Period, found.Disagreement
		return spectrum, autonomous, nil
	}
	if r.Order > 0 {
		returns = (returns + r.Order - 1) / r.Order * r.Order
	}
	// Separate blocks come out far more exactly with a frame each.
	from, resolve := r.Trail.Points(m, 1)[0], all && len(m.Run.Blocks) > 1
	if !resolve {
		spectrum, err = chaos.Lyapunov(ctx, m, from, returns)
		first := slices.IndexFunc(spectrum.Values, isBound)
		resolve = first == 0 || all && first > 0
	}
	if resolve {
		spectrum, err = chaos.Resolve(ctx, m, from, returns, effort)
	}
	return spectrum, autonomous, err
}

// goesOn reports whether a trajectory has returns along which exponents can be measured.
func goesOn(r *sweep.Result) bool {
	return r.Outcome.Status == hybrid.OK && r.Motion == "" && r.Trail.Run.Outcome.Status == "" && r.Trail.Known() > 0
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
	if !goesOn(r) {
		return nil
	}
	if o := r.Cycle(); o != nil && len(o.Multipliers) > 0 && o.Resolves(o.Multipliers[0]) {
		return reported(exponentOf(o, 0, floquet.MultiplierOf(o.Multipliers[0])))
	}
	spectrum, _, err := s.exponents(ctx, r, returns, false)
	if err != nil || len(spectrum.Values) == 0 {
		return nil
	}
	return reported(spectrum.Values[0])
}

// exponentOf returns the exponent that belongs to a cycle's multiplier i. It has an error only
// where that leaves its sign open.
func exponentOf(o *orbit.Orbit, i int, mu floquet.Multiplier) chaos.Exponent {
	e := chaos.Exponent{PerReturn: mu.Log / float64(o.Order()), PerTime: mu.Log / o.Period, Bound: mu.Bound}
	if o.OnCircle(i) {
		e.PerReturnError, e.PerTimeError = o.Errors[i]/float64(o.Order()), o.Errors[i]/o.Period
	}
	return e
}

func reported(e chaos.Exponent) *Exponent {
	if e.Bound {
		e.PerTimeError, e.PerReturnError = math.NaN(), math.NaN()
	}
	return &Exponent{Number(e.PerTime), Number(e.PerReturn), Number(e.PerTimeError), Number(e.PerReturnError), e.Bound}
}
