package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

const (
	// checkRtol is the tolerance at which a doubtful cycle is followed again.
	checkRtol = 1e-13
	// It must then close to within closure of how far it ranges, or to checkNoise of its size.
	closure, checkNoise = 1e-8, 100 * checkRtol
	// checkedReturns lets a fast transient die down first.
	checkedReturns = 100
)

// closed reports whether a trail that repeats to the solver's accuracy is on a cycle. So does one
// that spirals slowly, or whose flights shrink to nothing, once it is small enough.
func (j *Judge) closed(t *Trail, order int, dying uint64, searching bool) bool {
	if t.cause(0) == hybrid.NoGuard && !t.quiet() {
		// A clock goes on whatever the state does, but the state's own motion may be too small to show.
		travel := t.roughTravel(dying)
		return travel >= coarseShare || t.tried(zoom) || t.Rtol <= finestRtol || t.stays(dying)
	}
	flight, before := t.Ago(0).T-t.Ago(order).T, t.Ago(order).T-t.Ago(2*order).T
	if t.jumpShare() >= coarseShare && math.Abs(flight-before) <= beyondDoubt*t.noise()*flight {
		return true
	}
	return searching && j.closesTightly(t, order, dying)
}

// closesTightly reports whether the trail's motion is large enough to judge, and closes with the
// given order at a tight tolerance.
func (j *Judge) closesTightly(t *Trail, order int, dying uint64) bool {
	trip := j.survey(t, order)
	if !slices.ContainsFunc(t.Run.Essential, func(i int) bool { return dying>>i&1 == 0 && trip.resolves(t, i) }) {
		return false
	}
	t.noteShare(trip.widest(t))
	var from hybrid.Point
	from.Set(t.Ago(0))
	without(&from, dying)
	return j.closesFrom(t, &from, new(t.cause(0)), order, trip) != nil
}

// stays reports whether the returns have been the same, to the solver's accuracy, for long.
func (t *Trail) stays(dying uint64) bool {
	// A small motion that the clock meets twice at one phase does not go on so for this many returns.
	const long = 8
	for k := 1; k < min(t.Known(), long); k++ {
		if t.Gap(t.Ago(0), t.Ago(k), dying) > sameMargin*t.noise() {
			return false
		}
	}
	return true
}

// closesFrom follows the motion from a point at a tight tolerance, and returns where it has closed
// with the given order, or nil. The trip says how far the cycle ranges.
func (j *Judge) closesFrom(t *Trail, from *hybrid.Point, cause *int, order int, trip *trip) *hybrid.Point {
	// Times are less sure than states, most of all at a flat maximum. Shrinking flights differ by more.
	const samePeriod = 1e-5
	problem := t.Problem
	problem.Rtol = min(problem.Rtol, checkRtol)
	scout := j.launch(t, problem, from, cause)
	var earlier hybrid.Point
	var period float64
	for scout.Returns < checkedReturns+3*order && scout.Next() == poincare.Returned {
		if (scout.Returns-1)%order != 0 {
			continue
		}
		now := &scout.Run.Instant.Arrival
		closed := earlier.Mantissa != nil && math.Abs(now.T-earlier.T-period) <= samePeriod*period
		for _, i := range t.Run.Essential {
			size := max(math.Abs(trip.low[i]), math.Abs(trip.high[i]))
			allowed := closure*trip.width(i) + checkNoise*problem.Rtol/checkRtol*max(size, t.Run.Scale(i))
			if t.Run.Density(i) {
				allowed = math.Abs(now.Value(i)) * (closure*trip.share(t, i) + checkNoise)
			}
			closed = closed && math.Abs(now.Value(i)-earlier.Value(i)) <= allowed
		}
		period = now.T - earlier.T
		earlier.Set(now)
		if closed {
			return &earlier
		}
	}
	return nil
}

// Continuum reports whether the cycle that a trail is on is one of a family that fills the space
// around it: motions that start beside it close too, each on a cycle of its own.
func (j *Judge) Continuum(t *Trail, fate Fate) bool {
	// One other cycle may be a second attractor.
	const enough = 2
	trip, found := j.survey(t, fate.Order), 0
	// These shares of the cycle's width lie on both sides, and some are small, since the family may end nearby.
	offsets := [...]float64{0.02, -0.007, 0.002, -0.02}
	for _, offset := range offsets {
		var from hybrid.Point
		from.Set(t.Ago(0))
		without(&from, fate.Dying)
		for k, i := range t.Run.Smooth {
			room := trip.width(i)
			if room == 0 || t.Run.Density(i) {
				room = math.Abs(from.Mantissa[i]) * max(trip.share(t, i), coarseShare)
			}
			from.Mantissa[i] += offset * unequal(k) * room
		}
		var cause *int
		if t.cause(0) == hybrid.NoGuard || t.Run.Waits(t.Section) {
			cause = new(t.cause(0))
		} else if t.jumpShare() > 0 {
			// From beside a threshold the motion may never meet it, but from after the jump it does.
			before, after := t.Sides()
			for _, i := range t.Run.Essential {
				from.Mantissa[i] = from.Value(i) + after[i] - before[i]
			}
			clear(from.Exponent)
		}
		closed := j.closesFrom(t, &from, cause, fate.Order, trip)
		if closed == nil {
			continue
		}
		apart := math.Inf(1)
		for k := range fate.Order {
			apart = min(apart, t.Gap(closed, t.Ago(k), fate.Dying))
		}
		if apart > sameMargin*t.noise() {
			found++
		}
	}
	return found >= enough
}

// unequal gives shares that keep a nudge out of any subspace of symmetry.
func unequal(k int) float64 {
	// Any step does that leaves the shares positive, and in no simple ratio.
	const step, shares = 0.37, 3
	return 1 - step*float64(k%shares)
}

// jitter is the most by which the solver's error has been seen to move a return. The dense output of
// a fast variable errs far more than the steps do.
const jitter = 1e-4

// doubling is the gap below which the halves of a cycle may be the slow approach to one of lower order.
const doubling = 0.02

// leastCycle returns the fate of a trail that repeats with the given order. Near a flip, the
// approach to a cycle alternates so slowly that it passes for one of twice the order.
func (j *Judge) leastCycle(t *Trail, order int, dying uint64) Fate {
	// An approach by so many times the noise in a cycle can pass for repetition, as it alternates.
	const unseen = 10 * sameMargin
	for lower := 1; lower < order; lower++ {
		if order%lower != 0 || !t.repeats(lower, doubling, dying) {
			continue
		}
		o, err := j.Orbit(t, lower, dying)
		// One of a continuum attracts nothing, and Newton's method may not find it.
		if (err != nil || !o.Stable()) && t.quiet() && t.repeats(lower, jitter, dying) && j.closesTightly(t, lower, dying) {
			return periodic(lower, dying, nil)
		}
		if err != nil || repels(o) {
			continue
		}
		// The trail would then close in by this much in each of its own cycles, and still seem to repeat.
		gap, loss := j.gapTo(t, o, 0, dying), 1-math.Pow(largestMultiplier(o), float64(order/lower))
		if gap*loss <= unseen*t.noise() && (o.Stable() || gap <= math.Cbrt(unseen*t.noise()) && gap < j.gapTo(t, o, (t.Known()-1)/order*order, dying)) {
			return periodic(lower, dying, o)
		}
		if o.Stable() && gap < jitter && j.closesTightly(t, lower, dying) {
			return periodic(lower, dying, o)
		}
	}
	return periodic(order, dying, nil)
}

// faded returns the trail's fading variables, if the cycle really can do without them.
func (j *Judge) faded(t *Trail, order int, dying uint64) uint64 {
	fading := t.fading(order)
	if fading == 0 {
		return 0
	}
	o, err := j.Orbit(t, order, dying|fading)
	if err != nil || !o.Stable() {
		return 0
	}
	for i := range t.Run.Model.Variables {
		if slices.ContainsFunc(o.Returns, func(ret *poincare.Return) bool { return ret.To.Mantissa[i] != 0 }) || !t.isStage(i, fading|dying) {
			fading &^= 1 << i
		}
	}
	return fading
}
