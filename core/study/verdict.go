package study

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/orbit"
	"saltus/core/internal/sweep"
)

// The motions that only a verdict looks for.
const (
	continuum = "continuum"
	flip      = "flip"
	finalSize = "final size"
)

func solveVerdict(ctx context.Context, s *setting) (*Verdict, error) {
	v := &Verdict{Names: s.names(), Dying: []Decline{}}
	err := s.settle(ctx, defaultVerdictReturns, func(r *sweep.Result, keep int) error {
		v.Lyapunov = s.checkedExponent(ctx, r, keep, true)
		v.Status, v.Regime, v.Order = string(r.Outcome.Status), string(r.Regime), r.Order
		v.Section, v.MaximaOf, v.Rest = s.sectionOf(r.Trail.Section), s.maximaOf(r.Trail.Watched()), r.Rest
		if o := r.Cycle(); o != nil {
			m, _ := r.Judge.Map(r.Trail)
			v.Orbit = new(s.orbitOf(m, o, s.request.Path))
		}
		for i, name := range s.header.Variables {
			if r.Dying>>i&1 == 1 {
				v.Dying = append(v.Dying, s.decline(r, i, name))
			}
		}
		v.Motion, v.Growth, v.Statistics = motionOf(r), growthOf(r), s.statistics(r, keep)
		if v.Motion == continuum && v.Orbit != nil {
			v.Orbit.Stable, v.Orbit.Neutral = false, true
		}
		v.Sentence = s.sentence(v, r)
		return nil
	})
	v.Header = s.header
	return v, err
}

// mayBeNeutral is generous, since close to a saddle a multiplier errs by more than its estimate.
func mayBeNeutral(o *orbit.Orbit) bool {
	return o == nil || !o.AtFlip() && (!o.Stable() || len(o.Multipliers) > 0 && cmplx.Abs(o.Multipliers[0]-1) < 1e-4)
}

func motionOf(r *sweep.Result) string {
	o := r.Cycle()
	spent := func(i int) bool { return r.Rest[i] == 0 && r.Trail.Peak(i) > 0 && !r.Trail.Negative(i) }
	switch {
	case r.Regime == attractor.Periodic && mayBeNeutral(o) && r.Judge.Continuum(r.Trail, r.Fate):
		return continuum
	case o != nil && o.AtFlip() && o.Stability() == orbit.Neutral:
		return flip
	case r.Point != nil && r.Point.Continuum > 0 && slices.ContainsFunc(r.Trail.Run.Essential, spent):
		return finalSize
	case r.Point != nil && r.Point.Continuum > 0 && !r.Point.Repels():
		return continuum
	}
	return string(r.Motion)
}

func growthOf(r *sweep.Result) *Growth {
	switch g := r.Growth; {
	case g == nil:
		return nil
	case g.PerTime:
		return &Growth{Number(math.Exp(g.Rate)), Number(g.Rate), "unit time"}
	default:
		return &Growth{Number(math.Exp(g.Rate)), Number(g.Rate), "return"}
	}
}

// names lists the variables and then the named quantities.
func (s *setting) names() []string {
	names := append([]string{}, s.header.Variables...)
	for _, q := range s.model.Quantities {
		names = append(names, q.Name)
	}
	return names
}

func (s *setting) statistics(r *sweep.Result, returns int) *Statistics {
	r.Cycle()
	measured := r.Judge.Measure(r.Trail, r.Fate, returns)
	if measured == nil {
		return nil
	}
	statistics := &Statistics{Rates: measured.Rates, Mean: measured.Mean, Peak: measured.Peak, Gain: measured.Gain}
	for i, rate := range measured.Rates {
		if len(s.model.Impulses[i].Jumps) > 0 {
			statistics.ImpulseRate += Number(rate)
		}
	}
	return statistics
}

func (s *setting) decline(r *sweep.Result, variable int, name string) Decline {
	switch o := r.Cycle(); {
	case o != nil:
		return Decline{name, Number(o.Growth(variable)), "cycle"}
	case r.Regime == attractor.Equilibrium:
		if len(r.Trail.Run.Forcing) > 0 {
			return Decline{name, Number(math.NaN()), "unit time"}
		}
		return Decline{name, Number(r.Judge.Field(r.Trail).Growth(variable, r.Rest, r.Trail.Params)), "unit time"}
	}
	return Decline{name, Number(r.Trail.Growth(variable, r.Order)), "return"}
}
