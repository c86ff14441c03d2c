package attractor

import (
	"fmt"
	"math"

	"saltus/core/internal/hybrid"
)

// Where a delay acts, or jumps are pending at the returns, a point does not decide the future. There
// is then no return map, and so no Newton's method: the judge follows the trail until its histories
// repeat, and measures stretching with a second history beside it.

// Remembers reports whether the trail's future depends on more than its present point.
func (t *Trail) Remembers() bool { return t.delayed() || hybrid.Whole && t.overlapped }

func (t *Trail) delayed() bool { return hybrid.Whole && len(t.Run.Model.Delays) > 0 }

// testHistories is test for a trail that remembers.
func (j *Judge) testHistories(t *Trail) (fate Fate, again bool) {
	var drift drift
	for round := 0; round < rounds || t.budget.lasts() && t.headsSomewhere(); round++ {
		if !t.followWhile(t.hurries) {
			return j.ended(t)
		}
		if fate := unsettled(""); (t.swings.growing() >= 0 || t.runaway() >= 0) && j.nameMotion(t, &fate) {
			return fate, false
		}
		if fate, found := j.comesToRest(t); found {
			return fate, false
		}
		rare := t.waning()
		if j.leaveDyingSection(t, rare) || j.zoom(t, rare) {
			return Fate{}, true
		}
		if fate, found := j.repeatsWhole(t, rare); found {
			return fate, false
		}
		if t.Run.Outcome.Status != "" {
			return j.ended(t)
		}
		if round < rounds {
			drift.note(t)
			if fate, found := j.wanders(t, round, rare, &drift); found {
				return fate, false
			}
		}
		if !t.followRound() {
			return j.ended(t)
		}
	}
	if fate = unsettled(""); !j.nameMotion(t, &fate) {
		fate.Outcome.Message = t.whatHistoriesShowed()
	}
	return fate, false
}

// followRound gathers new evidence. Before the horizon only a cycle is worth stopping for.
func (t *Trail) followRound() bool {
	for t.followWithin(Evidence) {
		if t.Returns >= t.Horizon || t.Cycle() > 0 {
			return true
		}
	}
	return false
}

// young reports whether a trail has lasted too few delays to show its long run, however many returns it has had.
func (t *Trail) young() bool {
	const delays = 200
	return t.Ago(0).T-t.origin.point.T < delays*t.span()
}

// wanders recognises chaos and tori. Each look is twice as long as the one before.
func (j *Judge) wanders(t *Trail, round int, rare uint64, drift *drift) (Fate, bool) {
	// Narrow bands of chaos can seem to close in by chance, so that only puts off the first looks.
	const patience = 3
	last, closing := round == rounds-1, t.closesIn(rare) > 0
	if round&(round+1) != 0 && !last || t.Returns < t.Horizon || closing && round < patience {
		return Fate{}, false
	}
	s, err := j.stretching(t, rare, Evidence*(round+1))
	fate := Fate{Outcome: hybrid.Outcome{Status: hybrid.OK}}
	switch {
	case err != nil:
		return Fate{}, false
	case s.exponential() && !t.spreads(rare):
		fate.Regime = Chaotic
	case last && !closing && !t.young() && s.bounded() && t.recurs(rare) && !drift.steady():
		fate.Regime = Quasiperiodic
	default:
		return Fate{}, false
	}
	j.noteLosses(t, &fate, rare)
	return fate, true
}

// returnGap is the difference between two of the trail's returns, with the flights that led to them.
// A threshold on a lone variable is met at one point, whatever the history.
func (t *Trail) returnGap(k, l int, ignored uint64) float64 {
	a, b := t.Ago(k).T-t.Ago(k+1).T, t.Ago(l).T-t.Ago(l+1).T
	// Times are less sure than states, most of all at a flat maximum.
	const timeNoise = 10
	return max(t.Gap(t.Ago(k), t.Ago(l), ignored), math.Abs(a-b)/(timeNoise*max(a, b)))
}

// misfit is the largest gap between returns that are `order` apart, in a stretch that ends some returns ago.
func (t *Trail) misfit(order, ago, length int, ignored uint64) (gap float64) {
	for k := ago; k < ago+length; k++ {
		gap = max(gap, t.returnGap(k, k+order, ignored))
	}
	return gap
}

// closesIn returns the least order with which the returns nearly repeat, and ever better, or 0.
func (t *Trail) closesIn(ignored uint64) int {
	// A stretch is long enough to cover the turn of a complex multiplier. The gap must be below near,
	// and fall by the factor gain from one stretch to the next.
	const stretch, near, gain = 24, 0.05, 0.999
	for order := 1; order <= MaxOrder && order+3*stretch+1 < t.Known(); order++ {
		if t.returnGap(0, order, ignored) > near {
			continue
		}
		oldest := t.Known() - 1 - order - stretch
		late, middle, early := t.misfit(order, 0, stretch, ignored), t.misfit(order, oldest/2, stretch, ignored), t.misfit(order, oldest, stretch, ignored)
		if late < near && late < gain*middle && middle < gain*early && t.misfit(order, 0, oldest/2, ignored) <= t.misfit(order, oldest/2, stretch, ignored) {
			return order
		}
	}
	return 0
}

// headsSomewhere reports whether following the trail further is likely to settle its fate.
func (t *Trail) headsSomewhere() bool {
	if t.young() || t.closesIn(t.waning()) > 0 || t.trends() {
		return true
	}
	for _, i := range t.Run.Essential {
		for order := 1; order <= lowOrder && !t.Negative(i); order++ {
			if _, monotone := t.creep(i, order); monotone && math.Abs(t.Growth(i, order)) > leastTrend {
				return true
			}
		}
	}
	return false
}

// repeatsWhole looks for a cycle among the returns, and follows the trail once more around it to
// compare the histories at both ends.
func (j *Judge) repeatsWhole(t *Trail, rare uint64) (Fate, bool) {
	order := t.cycle(sameMargin*t.noise(), rare)
	if order == 0 {
		return Fate{}, false
	}
	if order = t.leastOrder(order, rare); order == 0 || t.regains(order) || !j.holdsItsSize(t, order, rare) {
		return Fate{}, false
	}
	if order = t.orderOfHistories(order, rare); order == 0 {
		return Fate{}, false
	}
	fate := periodic(order, 0, nil)
	j.noteLosses(t, &fate, rare)
	// What is rare, and yet would not die out, is on its way to a level of its own.
	return fate, t.misfit(order, 0, order, fate.gone|t.lost(rare)) <= historyMargin*t.noise()
}

// orderOfHistories follows a trail whose returns repeat with the given order, until its history does too.
// That may take a multiple, where the returns do not show all that is remembered. It gives 0 if it never
// does, or comes so near that it may yet do so sooner.
func (t *Trail) orderOfHistories(order int, ignored uint64) int {
	before, ruler := t.History(), t.ruler(ignored)
	for multiple := order; multiple <= MaxOrder && t.followWithin(order); multiple += order {
		switch gap := ruler.gap(new(t.History()), &before); {
		case gap <= historyMargin*t.noise():
			return multiple
		case gap < doubling:
			return 0
		}
	}
	return 0
}

// leastOrder returns that of a trail which repeats with the given order, or 0 while that is in doubt.
// The slow approach to a cycle by turns from either side passes for one of twice the order.
func (t *Trail) leastOrder(order int, ignored uint64) int {
	// Halves that have come closer by this share in the returns remembered are still merging.
	const merging = 1e-3
	oldest := (t.Known() - 2 - 2*order) / order * order
	for lower := 1; lower < order; lower++ {
		if order%lower != 0 {
			continue
		}
		switch gap := t.misfit(lower, 0, order, ignored); {
		case gap <= historyMargin*t.noise()/sameMargin:
			return lower
		case gap < doubling && (oldest <= 0 || math.Abs(t.misfit(lower, oldest, order, ignored)-gap) > merging*gap):
			return 0
		}
	}
	return order
}

// holdsItsSize reports whether a motion that repeats to the solver's accuracy is more than a slow spiral.
func (j *Judge) holdsItsSize(t *Trail, order int, ignored uint64) bool {
	if !t.quiet() {
		return true
	}
	// Over all the returns remembered, it may drift by this part of its width.
	const drift = 1e-4
	share, oldest := j.survey(t, order).widest(t), (t.Known()-1)/order*order
	return share > beyondDoubt*t.noise() && t.Gap(t.Ago(0), t.Ago(oldest), ignored) < drift*share
}

// whatHistoriesShowed is whatWasSeen for a trail that remembers.
func (t *Trail) whatHistoriesShowed() string {
	const advice = " Drop more returns (the option transient)."
	rare := t.waning()
	if order := t.closesIn(rare); order > 0 && !t.hurries() {
		return fmt.Sprintf("Not settled yet, after %d returns: the motion is slowly closing in, and still changes by a share of %.1g in %s.%s",
			t.Returns, t.misfit(order, 0, order, rare), returnsWords(order), advice)
	}
	if flights := t.Ago(0).T - t.Ago(min(t.Known()-1, MaxOrder)).T; flights < t.span() {
		return fmt.Sprintf("Undecided after %d returns: the delay spans more than %d of them, so an oscillation that it causes has too high an order to be recognised.",
			t.Returns, MaxOrder)
	}
	if t.cycle(sameMargin*t.noise(), rare) > 0 {
		return fmt.Sprintf("Not settled yet, after %d returns: they nearly repeat, but the histories that lead to them still change.%s", t.Returns, advice)
	}
	return t.whatWasSeen()
}
