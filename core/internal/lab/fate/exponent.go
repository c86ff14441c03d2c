package fate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/chaos"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/floquet"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/orbit"
	"saltus/core/internal/sweep"
)

// Exponent is the largest Lyapunov exponent of the return map. At an equilibrium it is that of the
// flow, and has no value per return.
type Exponent struct {
	PerTime   lab.Number `json:"perTime"`
	PerReturn lab.Number `json:"perReturn"`
	// The standard errors are NaN for a bound. On a cycle, whose exponent is no average, they are 0
	// unless it is neutral.
	PerTimeError   lab.Number `json:"perTimeError"`
	PerReturnError lab.Number `json:"perReturnError"`
	// Bound is set if the contraction is too strong to be resolved, and the exponent is at most this.
	Bound bool `json:"bound,omitempty"`
}

// IsBound reports whether an exponent is only an upper bound.
func IsBound(e chaos.Exponent) bool { return e.Bound }

// Exponents returns the Lyapunov spectrum on a trajectory's attractor, and whether the flow has a
// neutral direction besides. On a cycle it comes from the multipliers, without averaging. Unless
// all are wanted, pains are taken only over the largest. A trail that remembers gets no other.
func Exponents(ctx context.Context, r *sweep.Result, returns int, all bool) (spectrum chaos.Exponents, autonomous bool, err error) {
	if r.Trail.Remembers() {
		spectrum, err = r.Judge.LargestExponent(r.Trail, &r.Fate, returns)
		return spectrum, r.Trail.Calendar.Period == 0, err
	}
	o, effort := r.Cycle(), cycle.UsualEffort
	if all {
		effort = cycle.FullEffort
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
		first := slices.IndexFunc(spectrum.Values, IsBound)
		resolve = first == 0 || all && first > 0
	}
	if resolve {
		spectrum, err = chaos.Resolve(ctx, m, from, returns, effort)
	}
	return spectrum, autonomous, err
}

// GoesOn reports whether a trajectory has returns along which exponents can be measured.
func GoesOn(r *sweep.Result) bool {
	return r.Outcome.Status == hybrid.OK && r.Motion == "" && r.Trail.Run.Outcome.Status == "" && r.Trail.Known() > 0
}

// RestExponents returns the real parts of the eigenvalues at the equilibrium, if there is one.
func RestExponents(r *sweep.Result) (exponents []float64) {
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
func largestExponent(ctx context.Context, r *sweep.Result, returns int) *Exponent {
	if rest := RestExponents(r); rest != nil {
		return &Exponent{PerTime: lab.Number(rest[0]), PerReturn: lab.Number(math.NaN())}
	}
	if !GoesOn(r) {
		return nil
	}
	if o := r.Cycle(); o != nil && len(o.Multipliers) > 0 && o.Resolves(o.Multipliers[0]) {
		return Reported(exponentOf(o, 0, floquet.MultiplierOf(o.Multipliers[0])))
	}
	spectrum, _, err := Exponents(ctx, r, returns, false)
	if err != nil || len(spectrum.Values) == 0 {
		return nil
	}
	return Reported(spectrum.Values[0])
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

// Reported converts an exponent for a result.
func Reported(e chaos.Exponent) *Exponent {
	if e.Bound {
		e.PerTimeError, e.PerReturnError = math.NaN(), math.NaN()
	}
	return &Exponent{lab.Number(e.PerTime), lab.Number(e.PerReturn), lab.Number(e.PerTimeError), lab.Number(e.PerReturnError), e.Bound}
}

// chaosChecks bounds how often an exponent is measured, each time over four times as many returns.
const chaosChecks = 3

// CheckedExponent returns the largest exponent, and holds a claim of chaos to it: it must be positive
// beyond twice its error. If not, or if thorough is set, the fate is decided again where the
// measurement ended, since the motion may have settled on the way.
func CheckedExponent(ctx context.Context, r *sweep.Result, returns int, thorough bool) *Exponent {
	e := largestExponent(ctx, r, returns)
	for check := 1; r.Regime == attractor.Chaotic && e != nil; check++ {
		positive := e.PerReturn > 0 && !(e.PerReturn <= 2*e.PerReturnError)
		if positive && !thorough {
			break
		}
		if r.DecideAfterMap(); r.Regime != attractor.Chaotic {
			return largestExponent(ctx, r, returns)
		}
		if positive {
			break
		}
		if check == chaosChecks {
			r.Regime, r.Outcome.Message = attractor.Unsettled, fmt.Sprintf("Undecided: neighbouring motions part, but the largest Lyapunov exponent, "+
				"%s ± %s per return, is not clearly positive. Keep more returns (the option keep).", lab.Digits(float64(e.PerReturn), 2), lab.Digits(float64(e.PerReturnError), 1))
			break
		}
		returns = min(max(4*returns, UsualReturns), lab.MaxReturns)
		e = largestExponent(ctx, r, returns)
	}
	if r.Regime == attractor.Chaotic && e == nil && ctx.Err() == nil {
		r.Regime, r.Outcome.Message = attractor.Unsettled, "Undecided: neighbouring motions part, but no Lyapunov exponent could be measured. Try a smaller rtol."
	}
	return e
}
