// Package verdict says what the trajectory from the start settles on.
package verdict

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/orbit"
	"saltus/core/internal/studies/ensemble"
	"saltus/core/internal/sweep"
)

// Name is the verb.
const Name = "verdict"

func returns() fate.Returns {
	return fate.Dropping(lab.DefaultTransient).Keeping(fate.UsualReturns, "How many returns to average over, unless they form a cycle.")
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(judge, report), Takes: model.AllKinds,
		Help:    "Say what the motion settles on, with its impulse rate, means and peaks.",
		Options: slices.Concat(returns().Options(), []option.Any{course.WithPath}, ensemble.Options()),
	}
}

// The motions that only a verdict looks for.
const (
	continuum = "continuum"
	flip      = "flip"
	finalSize = "final size"
)

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	v := &Result{Names: s.Names(), Dying: []Decline{}}
	err := returns().Settle(ctx, s, func(r *sweep.Result, keep int) error {
		v.Lyapunov = fate.CheckedExponent(ctx, r, keep, true)
		v.Status, v.Regime, v.Order = string(r.Outcome.Status), string(r.Regime), r.Order
		v.Section, v.MaximaOf, v.Rest = s.SectionOf(r.Trail.Section), s.MaximaOf(r.Trail.Watched()), r.Rest
		if o := r.Cycle(); o != nil {
			m, _ := r.Judge.Map(r.Trail)
			v.Orbit = new(cycle.Describe(s, m, o, course.WithPath.In(s.Options)))
		} else if c := r.Circuit(); r.Trail.Remembers() && c != nil {
			v.Orbit = new(cycle.DescribeCircuit(s, r.Trail, c, r.Order, course.WithPath.In(s.Options)))
		}
		if course.WithPath.In(s.Options) {
			v.Cloud = cloudOf(ctx, s, r)
		}
		for i, name := range s.Variables[:s.Model.Declared()] {
			if r.Dying>>i&1 == 1 {
				v.Dying = append(v.Dying, declineOf(r, i, name))
			}
		}
		v.Motion, v.Growth, v.Statistics = motionOf(r), growthOf(r), fate.StatisticsOf(s, r, keep)
		if v.Motion == continuum && v.Orbit != nil {
			v.Orbit.Stable, v.Orbit.Neutral = false, true
		}
		v.Plain, v.Sentence = plainOf(s, v, r), sentenceOf(s, v, r)
		return nil
	})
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
	case o != nil && o.Section == r.Trail.Run.Model.Generation() && o.Stability() == orbit.Unstable:
		// Rounding takes the neighbours of such a cycle to others, as where a map doubles.
	case r.Regime == attractor.Periodic && !r.Trail.Remembers() && mayBeNeutral(o) && r.Judge.Continuum(r.Trail, r.Fate):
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
		return &Growth{lab.Number(math.Exp(g.Rate)), lab.Number(g.Rate), "unit time"}
	default:
		return &Growth{lab.Number(math.Exp(g.Rate)), lab.Number(g.Rate), "return"}
	}
}

func declineOf(r *sweep.Result, variable int, name string) Decline {
	switch o, generations := r.Cycle(), r.Trail.Section == r.Trail.Run.Model.Generation(); {
	case r.Declines != nil && r.Regime == attractor.Equilibrium:
		return Decline{name, lab.Number(r.Declines[variable]), "unit time"}
	case r.Declines != nil && r.Order > 0:
		return Decline{name, lab.Number(r.Declines[variable]), "cycle"}
	case r.Declines != nil:
		return Decline{name, lab.Number(r.Declines[variable]), "return"}
	case generations && o != nil:
		return Decline{name, lab.Number(o.Growth(variable) / o.Period), "generation"}
	case generations:
		return Decline{name, lab.Number(r.Trail.Growth(variable, r.Order)), "generation"}
	case o != nil:
		return Decline{name, lab.Number(o.Growth(variable)), "cycle"}
	case r.Regime == attractor.Equilibrium:
		if len(r.Trail.Run.Forcing) > 0 {
			return Decline{name, lab.Number(math.NaN()), "unit time"}
		}
		return Decline{name, lab.Number(r.Judge.Field(r.Trail).Growth(variable, r.Rest, r.Trail.Params)), "unit time"}
	}
	return Decline{name, lab.Number(r.Trail.Growth(variable, r.Order)), "return"}
}
