package attractor

import (
	"fmt"
	"math"
	"slices"
)

const (
	// A logarithm that changes by less than leastTrend over many returns may do so by the solver's error.
	leastTrend = 1e-5
	// The returns on a torus may nearly repeat by chance, but seldom with an order up to shortCycle.
	shortCycle = 16
)

// budget is what is left for following a trail while it has a trend.
type budget struct{ returns, steps int }

func (b budget) lasts() bool { return b.returns > 0 && b.steps > 0 }

// followWithin is Follow, charged to the budget.
func (t *Trail) followWithin(returns int) bool {
	work := t.Run.Work
	goesOn := t.Follow(returns)
	t.budget.returns, t.budget.steps = t.budget.returns-returns, t.budget.steps-(t.Run.Work-work)
	return goesOn
}

// followWhile follows a trail for as long as a condition holds and the budget lasts. It reports
// whether the returns go on.
func (t *Trail) followWhile(condition func() bool) bool {
	for t.budget.lasts() && condition() {
		if !t.followWithin(memory) {
			return false
		}
	}
	return true
}

// passLastChange follows a trail until all that it remembers lies after the last time at which a
// clock starts or stops. It reports whether it got that far, or to the end of the returns.
func (t *Trail) passLastChange() bool {
	// Nothing can be said before that time, so it is worth so many budgets.
	const patience = 10
	early := func() bool { return t.Known() == 0 || t.Ago(t.Known()-1).T < t.Calendar.Steady }
	if t.Run.Outcome.Status != "" || t.Calendar.Steady <= t.origin.point.T {
		return true
	}
	if early() {
		t.budget.returns, t.budget.steps = patience*t.budget.returns, patience*t.budget.steps
		defer t.forgetSwings()
	}
	return !t.followWhile(early) || !early()
}

// hurries reports whether the flights keep shrinking by a steady factor, as a bouncing ball's do.
func (t *Trail) hurries() bool {
	const (
		// Four stretches give three factors to compare.
		parts = 4
		// The last keeps the share sustained of the first, in logarithm; on the way to a cycle it would not.
		// The one between may be off by the share uneven.
		sustained, uneven = 0.95, 0.2
	)
	span := (t.Known() - 1) / parts
	if span < 2 {
		return false
	}
	lasted := func(part int) float64 { return t.Ago(part*span).T - t.Ago((part+1)*span).T }
	late, early := math.Log(lasted(1)/lasted(0)), math.Log(lasted(3)/lasted(2))
	return early > leastTrend && late > sustained*early && math.Abs(math.Log(lasted(2)/lasted(1))-early) < uneven*early
}

// spreads reports whether the returns move apart, by a steady factor or a large one. Neighbours then
// part too, with no chaos.
func (t *Trail) spreads(ignored uint64) bool {
	// Bounded chaos does not widen by this much within one trail's memory.
	const largeFactor = 100
	quarter := t.Known() / 4
	width := func(i, from int) float64 {
		low, high := math.Inf(1), math.Inf(-1)
		for k := range quarter {
			x := t.Ago(from + k).Value(i)
			if x < low {
				low = x
			}
			if x > high {
				high = x
			}
		}
		return high - low
	}
	return slices.ContainsFunc(t.Run.Essential, func(i int) bool {
		late, middle, early := width(i, 0), width(i, quarter*3/2), width(i, 3*quarter)
		if ignored>>i&1 == 1 || !(late > middle && middle > early) {
			return false
		}
		_, steady := t.returnGrowth()
		return steady || late > largeFactor*early && !t.Run.Density(i)
	})
}

// trends reports whether the trail is plainly on its way somewhere, at a steady rate: it grows
// geometrically, or a rare density is coming back.
func (t *Trail) trends() bool {
	if t.runaway() >= 0 || t.swings.growing() >= 0 || t.cycling() {
		return false
	}
	if _, steady := t.returnGrowth(); steady {
		return true
	}
	return slices.ContainsFunc(t.Run.Essential, func(i int) bool {
		growth, way := t.Growth(i, 0), math.Log(t.Peak(i))-t.Ago(0).Log(i)
		return t.Negligible(t.Ago(0), i) && growth > 0 && way < growth*float64(t.budget.returns) && t.highest(i, 0, MaxOrder) > t.highest(i, MaxOrder, t.Known())
	})
}

// drift follows how widely a trail's returns scatter, from round to round.
type drift struct{ spreads [][]float64 }

func (d *drift) note(t *Trail) {
	spreads, known := make([]float64, len(t.Run.Essential)), t.Known()
	for k, i := range t.Run.Essential {
		mean := smoothMean(known, func(ago int) float64 { return t.Ago(ago).Value(i) })
		spreads[k] = math.Sqrt(smoothMean(known, func(ago int) float64 { return (t.Ago(ago).Value(i) - mean) * (t.Ago(ago).Value(i) - mean) }))
		if spreads[k] < beyondDoubt*t.noise()*t.Peak(i) {
			spreads[k] = 0
		}
	}
	d.spreads = append(d.spreads, spreads)
}

// steady reports whether some variable's scatter has changed the same way in each of the later
// rounds, and shows no sign of levelling off. The returns then lie on a spiral, not on a closed curve.
func (d *drift) steady() bool {
	// A change that keeps this share of its first size is not levelling off.
	const sustained = 0.5
	later := d.spreads[len(d.spreads)/3:]
	for k := range later[0] {
		change := func(round int) float64 { return math.Log(later[round+1][k] / later[round][k]) }
		first, last := change(0), change(len(later)-2)
		same := math.Abs(last) > leastTrend && last/first > sustained
		for round := range len(later) - 1 {
			same = same && change(round)*first > 0
		}
		if same {
			return true
		}
	}
	return false
}

// recurs reports whether the trail keeps moving, yet keeps coming back near where it has been.
func (t *Trail) recurs(ignored uint64) bool {
	const (
		// A cycle that repeats to a part in drifting of its width is only drifting.
		drifting = 300
		// A torus brings an old return within a part in near of its width.
		near = 4
		// A width below moving times the noise has no shape to judge.
		moving = 100
	)
	nearest, farthest := 1.0, 0.0
	for k := 1; k < t.Known(); k++ {
		gap := t.Gap(t.Ago(0), t.Ago(k), ignored)
		farthest = max(farthest, gap)
		if k >= t.Known()/2 {
			nearest = min(nearest, gap)
		}
	}
	// The slow drift of a short cycle, as next to a flip, comes back near too.
	for order := 1; order <= shortCycle; order++ {
		if t.repeats(order, farthest/drifting, ignored) {
			return false
		}
	}
	return nearest < farthest/near && farthest > moving*t.noise()
}

// whatWasSeen describes a trail that has not settled, and says what to try.
func (t *Trail) whatWasSeen() string {
	// A step that has changed by less than this share would take millions of returns to die down.
	const unslowed = 1e-4
	seen := fmt.Sprintf("Not settled yet, after %d returns", t.Returns)
	const advice = " Drop more returns (the option transient), or start nearer to where it is heading."
	if t.hurries() {
		return fmt.Sprintf("%s: the flights keep shrinking, now to %.3g, so the impulses may pile up.%s", seen, t.Ago(0).T-t.Ago(1).T, advice)
	}
	if rate, steady := t.returnGrowth(); steady {
		return fmt.Sprintf("%s: so far the motion grows by a factor of %s per return.%s", seen, beyondOne(math.Exp(rate)), advice)
	}
	for order := 1; order <= lowOrder; order++ {
		fastest, most := -1, 0.0
		for _, i := range t.Run.Essential {
			if change, monotone := t.creep(i, order); monotone && math.Abs(change) > most*t.Peak(i) {
				fastest, most = i, math.Abs(change)/t.Peak(i)
			}
		}
		if fastest >= 0 {
			change, _ := t.creep(fastest, order)
			if first := t.Ago(t.Known()-1-order).Value(fastest) - t.Ago(t.Known()-1).Value(fastest); math.Abs(change/first-1) < unslowed {
				return fmt.Sprintf("%s: %s changes by %.3g in %s, with no sign of slowing, as an angle does in a rotation and a swing at resonance.",
					seen, t.name(fastest), change, returnsWords(order))
			}
			return fmt.Sprintf("%s: %s still changes by %.2g in %s, always the same way.%s", seen, t.name(fastest), change, returnsWords(order), advice)
		}
	}
	return seen + ": they do not repeat, and neighbouring motions do not part at a steady rate." + advice
}

func returnsWords(count int) string {
	if count == 1 {
		return "each"
	}
	return fmt.Sprintf("every %d", count)
}

// creep returns the latest change of a variable over some returns, and whether all such had one sign.
func (t *Trail) creep(i, order int) (change float64, monotone bool) {
	step := func(k int) float64 { return t.Ago(k).Value(i) - t.Ago(k+order).Value(i) }
	for k := 0; k+order < min(t.Known(), Evidence); k += order {
		if !(step(k)*math.Copysign(1, step(0)) > 0) {
			return 0, false
		}
	}
	return step(0), true
}
