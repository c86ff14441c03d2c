package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

const tooCloseToASaddle = "Undecided: the motion passes closer to a saddle than the solver can resolve. " +
	"It may lie on a homoclinic loop, or approach one."

// distrust is weigh for a cycle that has been found, in the two cases where the arithmetic may have made it.
func (j *Judge) distrust(t *Trail, fate Fate, vanished uint64) (_ Fate, again bool) {
	switch wanders := fate.Regime == Periodic && j.periodWanders(t, fate.Order, vanished); {
	case fate.Regime != Periodic:
	case wanders && t.tried(retrace):
		return unsettled(tooCloseToASaddle), false
	case wanders:
		problem := t.origin.Problem
		problem.Rtol = min(problem.Rtol, checkRtol)
		t.restart(retrace, problem)
		return fate, true
	case j.roundedOntoRepeller(t, fate):
		return unsettled("Undecided: the numbers have landed exactly on an unstable cycle, as rounding makes them do where a map doubles. " +
			"Change a parameter slightly to see the typical motion."), false
	}
	return fate, false
}

// periodWanders reports whether a flow's returns repeat, but their times do not. Near a saddle the time
// depends on the logarithm of the distance, and so on the solver's error.
func (j *Judge) periodWanders(t *Trail, order int, vanished uint64) bool {
	const (
		// So many cycles are compared, since two may agree by chance.
		cycles = 8
		// A smaller change of the period hardly shows in the digits that are reported.
		visible = 1e-5
		// Away from saddles, the period changes by less than magnified times the state.
		magnified = 100
	)
	back := min(cycles, (t.Known()-1)/order-1) * order
	if back <= 0 || !t.quiet() || t.cause(0) == hybrid.NoGuard || t.tried(zoom) {
		return false
	}
	period := t.Ago(0).T - t.Ago(order).T
	for k := order; k <= back; k += order {
		change := math.Abs((t.Ago(k).T-t.Ago(k+order).T)/period - 1)
		if change <= max(visible, aboveTolerance*t.Rtol) || change <= magnified*t.Gap(t.Ago(0), t.Ago(k), vanished) {
			continue
		}
		trip := j.survey(t, order)
		return !slices.ContainsFunc(t.Run.Essential, func(i int) bool {
			return trip.resolves(t, i) && magnified*math.Abs(t.Ago(0).Value(i)-t.Ago(k).Value(i)) > change*trip.width(i)
		})
	}
	return false
}

// roundedOntoRepeller reports whether a map without a flow repeats to the last bit on an unstable
// orbit that it did not start on.
func (j *Judge) roundedOntoRepeller(t *Trail, fate Fate) bool {
	flows := func(i int) bool { return t.Run.Rate(i) != 0 }
	if fate.Orbit != nil || t.cause(0) != hybrid.NoGuard || slices.ContainsFunc(t.Run.Essential, flows) || t.Gap(t.Ago(0), t.Ago(fate.Order), 0) != 0 {
		return false
	}
	for k := range fate.Order {
		if t.GapInState(t.Ago(k), &t.origin.point, 0) <= t.noise() {
			return false
		}
	}
	o, err := j.Orbit(t, fate.Order, fate.Dying)
	return err == nil && repels(o)
}
