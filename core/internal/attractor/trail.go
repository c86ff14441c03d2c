// Package attractor says what a trajectory settles on: a cycle, a torus, chaos, an equilibrium, or
// nothing yet.
package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

const (
	// MaxOrder is the highest order that is recognised.
	MaxOrder = 64
	// Evidence is the number of returns needed to recognise that order.
	Evidence = 2*MaxOrder + 2
	// memory is the number of returns that a trail keeps; a power of two.
	memory = 256
)

// Trail is a trajectory with its latest returns.
type Trail struct {
	*poincare.Follower
	arrivals         [memory]hybrid.Point
	causes, outgrown [memory]int
}

// NewTrail returns the trail of run.
func NewTrail(run *hybrid.Run) *Trail { return &Trail{Follower: poincare.NewFollower(run)} }

// Hear interprets a pause of the run, and remembers it if it is a return.
func (t *Trail) Hear(pause hybrid.Pause) poincare.News {
	news := t.Follower.Hear(pause)
	if news == poincare.Returned {
		t.Ago(0).Set(&t.Run.Instant.Arrival)
		t.causes[t.Returns%memory], t.outgrown[t.Returns%memory] = t.Run.Instant.Cause, t.Run.Outgrown
	}
	return news
}

// Follow advances by n returns of one section, and reports whether they all came.
func (t *Trail) Follow(n int) bool {
	for left := n; left > 0; {
		switch t.Hear(t.Run.Advance()) {
		case poincare.Returned:
			left--
		case poincare.Rerouted:
			left = max(n, Evidence)
		case poincare.Ended:
			return false
		case poincare.Nothing:
		}
	}
	return true
}

// Ago returns the arrival k returns before the latest, for k below Known.
func (t *Trail) Ago(k int) *hybrid.Point { return &t.arrivals[(t.Returns-k)&(memory-1)] }

func (t *Trail) cause(k int) int { return t.causes[(t.Returns-k)&(memory-1)] }

// Known is the number of returns remembered.
func (t *Trail) Known() int { return min(t.Returns, memory) }

// Points returns the latest n returns, oldest first, as points of m.
func (t *Trail) Points(m *poincare.Map, n int) []poincare.Point {
	points := make([]poincare.Point, n)
	for i := range points {
		points[i] = m.At(t.Ago(n-1-i), t.cause(n-1-i))
	}
	return points
}

// noise is the gap that the solver's error alone can leave between the returns of a cycle.
func (t *Trail) noise() float64 { return max(30*t.Rtol, 1e-11) }

// repeats reports whether each of the last `order` returns is within tolerance of the one a cycle
// before it.
func (t *Trail) repeats(order int, tolerance float64, ignored uint64) bool {
	// Beside a runaway's latest size, all its earlier ones look alike.
	if 2*order+1 > t.Known() || t.outgrown[(t.Returns-order)&(memory-1)] != t.Run.Outgrown {
		return false
	}
	for k := 0; k <= order; k++ {
		if t.Gap(t.Ago(k), t.Ago(k+order), ignored) > tolerance {
			return false
		}
	}
	return true
}

// Cycle returns the least order with which the trail repeats up to the solver's error, or 0.
// Nothing that is still to come could then be told from the last cycle.
func (t *Trail) Cycle() int { return t.cycle(t.noise(), 0) }

// CycleWithLosses is Cycle for a trail that may also have densities that have all but vanished.
// Those shrink by a fixed factor in each cycle, which it returns for every variable.
func (t *Trail) CycleWithLosses(factors []float64) (order int, _ []float64) {
	dying := t.vanished()
	tolerance := t.noise()
	if dying != 0 {
		// The error of a factor adds up over all the cycles that it is used for.
		tolerance /= 30
	}
	if order = t.cycle(tolerance, dying); order == 0 || t.stillShrinking(order, tolerance) || t.recovers(order, dying) {
		return 0, factors
	}
	now, then := t.Ago(0), t.Ago(order)
	for i := range now.Mantissa {
		if factors = append(factors, 1); dying>>i&1 == 1 {
			factors[i] = math.Ldexp(now.Mantissa[i]/then.Mantissa[i], now.Exponent[i]-then.Exponent[i])
		}
	}
	return order, factors
}

// recovers reports whether any of the given densities, though rare, is on its way back.
func (t *Trail) recovers(order int, rare uint64) bool {
	return slices.ContainsFunc(t.Run.Essential, func(i int) bool { return rare>>i&1 == 1 && t.Ago(0).Log(i) >= t.Ago(order).Log(i) })
}

// stillShrinking reports whether some variable seems to repeat only beside a size that it had once.
func (t *Trail) stillShrinking(order int, tolerance float64) bool {
	firings, flight := t.Run.Instant.Firings, t.Ago(0).T-t.Ago(1).T
	return slices.ContainsFunc(t.Run.Essential, func(i int) bool {
		now, then := t.Ago(0).Mantissa[i], t.Ago(order).Mantissa[i]
		size := max(math.Abs(now), math.Abs(firings[len(firings)-1].After[i]), math.Abs(t.Run.Rate(i))*flight)
		return !t.Run.Density(i) && math.Abs(now-then) > 30*tolerance*size
	})
}

func (t *Trail) cycle(tolerance float64, ignored uint64) int {
	if t.Calendar.Trouble != "" || t.Known() == 0 {
		return 0
	}
	for order := 1; order <= MaxOrder && 2*order < t.Known(); order++ {
		if t.Ago(2*order).T > t.Calendar.Steady && t.repeats(order, tolerance, ignored) {
			return order
		}
	}
	return 0
}

// vanished returns the set of densities that have been negligible throughout the trail's later
// half, and lower there than in the half before.
func (t *Trail) vanished() (set uint64) {
	half := min(t.Known()/2, MaxOrder)
	for _, i := range t.Run.Essential {
		gone := half > 0 && t.Ago(0).Mantissa[i] != 0
		for k := 0; gone && k < half; k++ {
			gone = t.Negligible(t.Ago(k), i)
		}
		if gone && t.highest(i, 0, half) < t.highest(i, half, 2*half)-1 {
			set |= 1 << i
		}
	}
	return set
}

// highest returns the largest logarithm of variable i from `from` up to `to` returns ago.
func (t *Trail) highest(i, from, to int) float64 {
	highest := math.Inf(-1)
	for k := from; k < to; k++ {
		highest = max(highest, t.Ago(k).Log(i))
	}
	return highest
}

// Growth returns the mean change of a density's logarithm per return, over whole cycles if the
// order is not 0.
func (t *Trail) Growth(i, order int) float64 {
	span := t.Known() - 1
	if order > 0 {
		span = max(1, min(span, MaxOrder)/order) * order
	}
	return (t.Ago(0).Log(i) - t.Ago(span).Log(i)) / float64(span)
}

func (t *Trail) densities() (set uint64) {
	for _, i := range t.Run.Essential {
		if t.Run.Density(i) {
			set |= 1 << i
		}
	}
	return set
}

// fading returns the set of other variables that tend to zero from above along a cycle, as the
// stages of one species do together, though none of them is a density by itself.
func (t *Trail) fading(order int) (set uint64) {
	if t.Run.Slides() {
		return 0 // What a switch holds at zero is only stuck.
	}
	firings, flight := t.Run.Instant.Firings, t.Ago(0).T-t.Ago(1).T
	for _, i := range t.Run.Smooth {
		small := 1e-4 * t.Run.Scale(i)
		faint := small > 0 && !t.Negative(i) && math.Abs(firings[len(firings)-1].After[i]) < small && math.Abs(t.Run.Rate(i))*flight < 100*small
		for k := 0; faint && k < order; k++ {
			now, then := t.Ago(k).Mantissa[i], t.Ago(k + order).Mantissa[i]
			faint = math.Abs(now) < small && (now < 0.999*then || math.Abs(now) < 1e-7*small)
		}
		if faint {
			set |= 1 << i
		}
	}
	return set
}
