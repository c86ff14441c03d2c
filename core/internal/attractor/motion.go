package attractor

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
	"saltus/core/internal/root"
)

// unboundedFactor is the growth beyond its early size after which a variable is taken to have no bound.
const unboundedFactor = 1e30

const (
	// fewestReturns give a rate of growth in each of their halves.
	fewestReturns = 8
	// After so many checkpoints without a return, the returns have ceased.
	ceased = 8
)

// nameMotion recognises the motions that have no attractor, and reports whether it found one.
func (j *Judge) nameMotion(t *Trail, fate *Fate) bool {
	say := func(motion Motion, format string, args ...any) bool {
		fate.Motion, fate.Outcome.Message = motion, fmt.Sprintf(format, args...)
		return true
	}
	if i := t.swings.heteroclinic(); i >= 0 {
		return say(Heteroclinic, "The motion approaches a heteroclinic cycle: it lingers near one saddle after another, longer in each round, "+
			"and %s falls ever lower without dying out. Each trough is about %.3g times as deep, in logarithm, as the one before.",
			t.name(i), t.swings.deepening(i))
	}
	runaway := t.runaway()
	if runaway >= 0 {
		fate.Growth = t.growth()
	}
	if i := t.swings.growing(); i >= 0 {
		fate.Growth = nil
		return say(GrowingSwings, "The swings grow ever wider: each of the last %d peaks of %s was higher than the one before, up to about %.0g, and each trough deeper.",
			t.swings[i].streak, t.name(i), math.Exp2(t.swings[i].peaks[0]))
	}
	if i, when := j.fallsThroughZero(t); i >= 0 {
		if !j.crossesAgain(t, i, when) {
			fate.Regime, fate.Growth = Unsettled, nil
			return say("", "Undecided: %s runs away below zero after t = %.4g, but at another tolerance it does not do so then. "+
				"The solver's error decides, as it does close to a saddle.", t.name(i), when)
		}
		return say(Depletion, "%s falls through zero at t = %.4g, and then without bound. If it is a stock, the model ends there.", t.name(i), when)
	}
	switch g := fate.Growth; {
	case g != nil && t.oscillates(runaway):
		return say(GrowingSwings, "The swings of %s grow without bound, %s.", t.name(runaway), factorWords(g))
	case g != nil:
		return say(GeometricGrowth, "%s grows geometrically without bound, %s.", t.name(runaway), factorWords(g))
	case runaway >= 0 && t.endsFarOff():
		return say(UnboundedGrowth, "%s grows without bound, but more slowly than exponentially.", t.name(runaway))
	}
	return false
}

func (t *Trail) name(i int) string { return t.Run.Model.Variables[i].Name }

func factorWords(g *Growth) string {
	if !g.PerTime {
		return "by a factor of " + beyondOne(math.Exp(g.Rate)) + " per return"
	}
	return fmt.Sprintf("at the rate %.4g per unit time, doubling in %.4g", g.Rate, math.Ln2/g.Rate)
}

// beyondOne prints a factor with enough digits to show how far it is from 1.
func beyondOne(factor float64) string {
	// A float has no more digits than most.
	const fewest, most = 4, 15
	return fmt.Sprintf("%.*g", min(most, fewest+max(0, int(-math.Log10(math.Abs(factor-1))))), factor)
}

func (t *Trail) endsFarOff() bool {
	now, _ := t.present()
	return now.T > unboundedFactor
}

// matters reports whether a variable is part of the motion. Tallies are, in a model of nothing else.
func (t *Trail) matters(i int) bool { return t.onlyTallies || slices.Contains(t.Run.Essential, i) }

// runaway returns the variable that has grown most, if that is beyond all bounds, or -1.
func (t *Trail) runaway() (variable int) {
	// A variable that starts huge overflows before it has grown by unboundedFactor.
	const nearOverflow = 1e299
	now, _ := t.present()
	variable, most := -1, unboundedFactor
	for i := range now.Mantissa {
		if !t.matters(i) {
			continue
		}
		size := math.Abs(now.Value(i))
		for k := range min(t.Known(), MaxOrder) {
			size = max(size, math.Abs(t.Ago(k).Value(i)))
		}
		if growth := size / t.origin.size(i); growth > most || size > nearOverflow && variable < 0 {
			variable, most = i, max(growth, most)
		}
	}
	return variable
}

// growth returns the steady geometric growth of the latest returns, or of the latest checkpoints if
// the returns have ceased. It is nil if there is none.
func (t *Trail) growth() *Growth {
	// The rate of a power falls by far more than this share between checkpoints.
	const steadyShare = 1e-3
	if t.Known() >= fewestReturns && t.checkpoints.count < ceased {
		if rate, steady := t.returnGrowth(); steady {
			return &Growth{Rate: rate}
		}
		return nil
	}
	if t.checkpoints.count < 3 {
		return nil
	}
	ago, lead := t.checkpoints.ago, t.runaway()
	rate := func(k int) float64 { return (ago(k).Log(lead) - ago(k+1).Log(lead)) / (ago(k).T - ago(k+1).T) }
	if latest := rate(0); latest > 0 && math.Abs(latest-rate(1)) < steadyShare*latest {
		return &Growth{Rate: latest, PerTime: true}
	}
	return nil
}

// returnGrowth returns the mean rate at which the steps between returns lengthen, and whether that
// is positive and the same in both halves of the trail. Steps, unlike sizes, do not depend on the origin.
func (t *Trail) returnGrowth() (rate float64, steady bool) {
	// A rate below leastRate may be the solver's drift. That of a power differs between the halves by more
	// than steadyShare.
	const leastRate, steadyShare = 1e-7, 0.02
	known := t.Known() - 1
	units := make([]float64, len(t.Ago(0).Mantissa))
	step := func(k, i int) float64 { return math.Abs(t.Ago(k).Value(i) - t.Ago(k+1).Value(i)) }
	for _, i := range t.Run.Essential {
		for k := range min(known, shortCycle) {
			units[i] = max(units[i], step(k, i))
		}
		if units[i] < beyondDoubt*t.noise()*t.Peak(i) {
			units[i] = 0
		}
	}
	logs := make([]float64, known)
	for k := range logs {
		for i, unit := range units {
			if unit > 0 {
				logs[k] += step(k, i) / unit
			}
		}
		logs[k] = math.Log(logs[k])
	}
	mean := func(from, to int) float64 {
		return smoothMean(to-from, func(k int) float64 { return logs[from+k] - logs[from+k+1] })
	}
	half := (known - 1) / 2
	late, early := mean(0, half), mean(half, 2*half)
	return late, late > leastRate && math.Abs(late-early) < steadyShare*late
}

// smoothMean averages with weights that vanish smoothly at both ends, which removes nearly all of a
// periodic or quasi-periodic part (Das and Yorke 2018).
func smoothMean(n int, value func(k int) float64) float64 {
	var sum, weights float64
	for k := range n {
		s := (float64(k) + 0.5) / float64(n)
		weight := math.Exp(-1 / (s * (1 - s)))
		sum, weights = sum+float64(weight*value(k)), weights+weight
	}
	return sum / weights
}

// oscillates reports whether a runaway variable goes to both sides.
func (t *Trail) oscillates(i int) bool {
	if t.Known() < fewestReturns/2 || t.checkpoints.count >= ceased {
		return false
	}
	if t.cause(0) != hybrid.NoGuard && math.IsInf(t.LastJump, -1) {
		return true
	}
	for k := range min(t.Known(), Evidence) / 2 {
		if t.Ago(k).Mantissa[i]*math.Copysign(1, t.Ago(0).Mantissa[i]) < 0 {
			return true
		}
	}
	return false
}

// fallsThroughZero returns the variable that starts positive, crosses zero once and runs away below,
// and the time of that crossing. The variable is -1 if there is none.
func (j *Judge) fallsThroughZero(t *Trail) (variable int, when float64) {
	// A blow-up ends the run before unboundedFactor is reached, so this multiple of the start is enough.
	const farBelow = 1e3
	now, _ := t.present()
	variable, when = -1, math.Inf(1)
	for i := range now.Mantissa {
		start := t.origin.point.Value(i)
		lost := t.Run.Outcome.Status == hybrid.Blowup && now.Value(i) < -farBelow*start || now.Value(i) < -unboundedFactor*start
		// Most maps that escape do so below zero, whatever their variables mean.
		if start > 0 && lost && t.matters(i) && (!t.isMap() || t.Run.Density(i)) {
			if at, once := j.crossing(t, t.origin.Problem, i, now.T); once && at < when {
				variable, when = i, at
			}
		}
	}
	return variable, when
}

// crossesAgain reports whether a variable falls through zero at the same time with another tolerance.
func (j *Judge) crossesAgain(t *Trail, i int, when float64) bool {
	// A looser tolerance is cheaper, up to loosest. The times must agree to the digits that are told, or
	// as far as such a tolerance lets them.
	const factor, loosest, told, errorGrowth = 10, 1e-6, 1e-3, 100
	problem := t.origin.Problem
	problem.Rtol *= factor
	if problem.Rtol > loosest {
		problem.Rtol /= factor * factor
	}
	slack := (when - t.origin.point.T) * max(told, errorGrowth*t.origin.Rtol)
	again, once := j.crossing(t, problem, i, when+2*slack)
	return once && math.Abs(again-when) <= slack
}

// crossing follows a trail again, and returns when a variable first is negative and whether it stays so.
func (j *Judge) crossing(t *Trail, problem poincare.Problem, i int, until float64) (when float64, once bool) {
	// So many halvings of a step reach rounding.
	const bits = 50
	state, changes, negative := t.origin.point.State(), 0, false
	j.scouting().Run.OnStep = func(step hybrid.Step) {
		step.At(1, state)
		if state[i] < 0 == negative {
			return
		}
		changes, negative = changes+1, !negative
		if changes > 1 {
			return
		}
		root.Bisect(0, 1, bits, func(share float64) bool {
			when = step.At(share, state)
			return state[i] < 0
		})
	}
	scout := j.launch(t, problem, &t.origin.point, nil)
	defer func() { scout.Run.OnStep = nil }()
	var now hybrid.Point
	for changes < 2 && now.T < until && scout.Run.Steps < 2*trendSteps && scout.Hear(scout.Run.Advance()) != poincare.Ended {
		scout.Run.Now(&now)
	}
	return when, changes == 1
}
