package measure

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// longRun is what the words of the long run need.
type longRun struct {
	s                            *lab.Setting
	needed, exponent, multiplier bool
	extremes                     attractor.Extremes
	// tallies marks the words that are of one.
	tallies []bool
}

func newLongRun(s *lab.Setting, words []Word) longRun {
	l := longRun{s: s, tallies: make([]bool, len(words))}
	for k, w := range words {
		l.needed, l.exponent, l.multiplier = l.needed || !w.Kind.OverRun(), l.exponent || w.Kind == Lyapunov, l.multiplier || w.Kind == Multiplier
		l.tallies[k] = w.Of >= 0 && isTally(s.Model, w.Of)
		if w.Kind == Peak {
			l.extremes.Peaks = append(l.extremes.Peaks, w.Of)
		}
		if w.Kind == Least {
			l.extremes.Leasts = append(l.extremes.Leasts, w.Of)
		}
	}
	return l
}

// length is the number of returns that a case is followed for.
func (l *longRun) length() int {
	return returns().Transient.In(l.s.Options) + returns().Keep.In(l.s.Options)
}

// settle follows the cases into the long run.
func (b *Batch) settle(ctx context.Context) error {
	var defined []int
	for i, c := range b.cases {
		if !slices.ContainsFunc(c.Start, lab.NotFinite) {
			defined = append(defined, i)
		} else if b.run.paths == 0 {
			b.done()
		}
	}
	plan, err := returns().Plan(b.s, len(defined))
	if err != nil {
		return err
	}
	keep := plan.Keep
	plan.Keep = 0
	plan.Case = func(k int) (poincare.Problem, []float64) {
		c := b.cases[defined[k]]
		problem := b.s.Problem(c.Params)
		problem.Rtol = b.Rtol
		return problem, c.Start
	}
	plan.Done = func(k int, r *sweep.Result) {
		o := &b.outcomes[defined[k]]
		o.Warnings = fate.WarningsOf(b.s, r.Trail)
		v := &settled{Result: r}
		b.read(ctx, defined[k], v, keep)
		o.Fate = Fate{string(r.Regime), r.Order, fate.AttractorOf(b.s, r).Description, cmplx.NaN()}
		o.Effort = fate.EffortOf(r)
		if b.WithFate || b.long.multiplier {
			o.Fate.Multiplier = v.multiplier()
		}
		if b.run.paths == 0 {
			b.done()
		}
	}
	err = sweep.Run(ctx, b.s.Dynamics, plan)
	b.counted = b.run.paths == 0
	return err
}

// settled is one trajectory, with what is computed of it only if a word asks.
type settled struct {
	*sweep.Result
	s *lab.Setting
	// rough takes averages even where the fate is undecided.
	rough      bool
	exponent   *fate.Exponent
	statistics func() *attractor.Statistics
	multiplier func() complex128
}

func (b *Batch) read(ctx context.Context, i int, v *settled, returns int) {
	r := v.Result
	if v.s = b.s; v.statistics == nil {
		v.statistics = sync.OnceValue(func() *attractor.Statistics { return r.Measure(returns, &b.long.extremes) })
	}
	v.multiplier = sync.OnceValue(v.leadingMultiplier)
	// The exponent may overturn a claim of chaos, so it comes first.
	if b.long.exponent && v.exponent == nil {
		v.exponent = fate.CheckedExponent(ctx, r, returns, false)
	}
	readings := b.readingsOf(i)
	for k, w := range b.words {
		switch {
		case w.Kind.OverRun():
		case r.Regime == attractor.Unsettled && !v.rough:
			readings[k] = gap(noAttractor(&r.Fate))
		case w.Kind == Lyapunov:
			readings[k] = v.lyapunov()
		case w.Kind == Period, w.Kind == Order, w.Kind == Multiplier:
			readings[k] = v.ofCycle(w.Kind)
		default:
			readings[k] = v.statistic(w, b.long.tallies[k])
		}
	}
}

func (v *settled) lyapunov() reading {
	switch {
	case v.exponent == nil && v.Regime == attractor.Equilibrium:
		return gap("the equilibrium has no eigenvalues to go by")
	case v.exponent == nil:
		return gap(noAttractor(&v.Fate))
	case v.Regime == attractor.Quasiperiodic,
		v.Regime == attractor.Periodic && math.Abs(float64(v.exponent.PerTime)) <= float64(v.exponent.PerTimeError):
		// The estimate's sign is an accident here, by which “lyapunov > 0” would pass for chaos.
		return reading{value: 0}
	}
	return finite(float64(v.exponent.PerTime), "neighbouring motions merge at once, so the exponent is −∞")
}

func (v *settled) ofCycle(k Kind) reading {
	switch {
	case v.Regime != attractor.Periodic:
		return gap(noCycle(&v.Fate, k))
	case k == Order:
		return reading{value: float64(v.Order)}
	case k == Multiplier:
		mu := v.multiplier()
		if imag(mu) != 0 {
			mu = complex(cmplx.Abs(mu), 0)
		}
		return finite(real(mu), "the cycle's leading multiplier could not be found")
	case v.Cycle() != nil:
		return reading{value: v.Cycle().Period}
	case v.Circuit() != nil:
		return reading{value: v.Circuit().Period}
	case v.Trail.Known() > v.Order:
		return reading{value: v.Trail.Ago(0).T - v.Trail.Ago(v.Order).T}
	}
	return gap(undecided)
}

func (v *settled) leadingMultiplier() complex128 {
	if v.Regime != attractor.Periodic {
		return cmplx.NaN()
	}
	if c := v.Circuit(); c != nil && len(c.Multipliers) > 0 {
		return c.Multipliers[0]
	} else if c != nil {
		return complex(math.Exp(c.Log), 0)
	}
	switch o := v.Cycle(); {
	case o == nil:
		return cmplx.NaN()
	case len(o.Multipliers) == 0:
		// Every neighbour lands on the cycle at its next return.
		return 0
	case o.Resolves(o.Multipliers[0]):
		return o.Multipliers[0]
	default:
		return o.Spectrum(cycle.BriefEffort).Values[0]
	}
}

func (v *settled) statistic(w Word, tally bool) reading {
	if tally && w.Kind != Gain {
		return gap("a tally has a gain and a final value, but no " + string(w.Kind))
	}
	if !tally && w.Kind == Gain {
		return gap("only a tally, such as a running cost, has a gain")
	}
	s := v.statistics()
	switch {
	case s == nil:
		return gap(noAttractor(&v.Fate))
	case w.Kind == Rate:
		return finite(fate.ImpulseRate(v.s, s), undecided)
	case w.Kind == Gain:
		name := v.s.Names()[w.Of]
		return finite(s.Gain[w.Of], name+" is not known to grow steadily, so it has no gain (use final."+name+")")
	}
	values := map[Kind][]float64{Mean: s.Mean, Peak: s.Peak, Least: s.Least}
	return finite(values[w.Kind][w.Of], undefinedOnTheWay(w))
}
