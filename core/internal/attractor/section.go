package attractor

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

// Reroute gives a trail whose section is of no use the maxima of another variable, and reports
// whether it did. Such a trail has lost its maxima, or goes on after the last tick of every clock. If
// no variable will do, it goes on without returns.
func (j *Judge) Reroute(t *Trail) bool {
	run := t.Run
	if !t.Lost && !(t.Watched() < 0 && run.Outcome.Status == hybrid.Limit && t.Circling != 0 && t.impulsesAreOver()) {
		return false
	}
	if t.Watched() >= 0 {
		t.unusable |= 1 << t.Watched()
	}
	usable := func(i int) bool { return j.dynamics.Maxima[i] != nil && t.unusable>>i&1 == 0 }
	k := slices.IndexFunc(run.Essential, func(i int) bool { return usable(i) && t.Circling>>i&1 == 1 })
	if k < 0 {
		k = slices.IndexFunc(run.Essential, usable)
	}
	switch problem := t.Problem; {
	case k >= 0:
		t.restart(reroute, j.dynamics.Watching(problem, run.Essential[k]))
	case t.Lost:
		problem.NoReturns = true
		t.restart(reroute, problem)
	default:
		return false
	}
	return true
}

func (t *Trail) impulsesAreOver() bool {
	for i, impulse := range t.Run.Model.Impulses {
		if impulse.Clock == nil && !impulse.Stops || t.Run.Schedule(i).Pending {
			return false
		}
	}
	return true
}

// leaveDyingSection is simplifySection before the fate is known, for maxima that are about to underflow.
func (j *Judge) leaveDyingSection(t *Trail, dying uint64) bool {
	return t.Watched() >= 0 && dying>>t.Watched()&1 == 1 && j.simplifySection(t, Fate{Dying: dying})
}

// simplifySection moves a trail to the maxima of another variable if those of its own tell a story
// that is not the motion's: the variable is fading away, or has more maxima in a cycle than another.
// That keeps the answer from depending on which variable is first.
func (j *Judge) simplifySection(t *Trail, fate Fate) bool {
	watched := t.Watched()
	if watched < 0 || t.Known() == 0 || t.Calendar.Trouble != "" || t.Run.Outcome.Status != "" || fate.Motion != "" || fate.Regime == Equilibrium {
		return false
	}
	fading := fate.Dying>>watched&1 == 1
	if !fading && (fate.Order == 1 || fate.Order > 1 && (t.tried(simplify) || t.KeepMaxima)) {
		return false
	}
	trip := j.survey(t, cmp.Or(fate.Order, surveyedReturns))
	best, fewest := watched, fate.Order
	fading = fading || !trip.resolves(t, watched)
	if fading {
		fewest = math.MaxInt
		t.unusable |= 1 << watched
	}
	for _, i := range t.Run.Essential {
		if count := trip.maxima(i); count > 0 && count < fewest && (t.unusable|fate.Dying)>>i&1 == 0 && trip.resolves(t, i) {
			best, fewest = i, count
		}
	}
	if best == watched && fading && fate.Order == 0 && fate.Dying>>watched&1 == 0 {
		// Its maxima are the solver's error, and come too often for the trip to have shown any others.
		t.Lost = true
		return j.Reroute(t)
	}
	if best == watched {
		return false
	}
	why := simplify
	if fading {
		why = abandon
	}
	t.FormerOrder = cmp.Or(t.FormerOrder, fate.Order)
	t.restart(why, j.dynamics.Watching(t.Problem, best))
	return true
}
