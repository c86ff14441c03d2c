package attractor

import (
	"math"
	"slices"
)

// repeats reports whether each of the last `order` returns is within tolerance of the one a cycle
// before it.
func (t *Trail) repeats(order int, tolerance float64, ignored uint64) bool {
	// Beside a runaway's latest size, all its earlier ones look alike.
	if 2*order+1 > t.Known() || t.outgrown[(t.Returns-order)&(memory-1)] != t.Run.Outgrown {
		return false
	}
	for k := 0; k <= order; k++ {
		if t.Gap(t.Ago(k), t.Ago(k+order), ignored) > tolerance || t.Remembers() && k < order && t.returnGap(k, k+order, ignored) > tolerance {
			return false
		}
	}
	return true
}

// Cycle returns the least order with which the trail repeats up to the solver's error, or 0.
// Nothing that is still to come could then be told from the last cycle, unless the trail remembers:
// then its histories must repeat too.
func (t *Trail) Cycle() int { return t.cycle(t.noise(), 0) }

// CycleWithLosses is Cycle for a trail that may also have densities that have all but vanished.
// Those shrink by a fixed factor in each cycle, which it returns for every variable.
func (t *Trail) CycleWithLosses(factors []float64) (order int, _ []float64) {
	dying := t.vanished()
	tolerance := t.noise()
	if dying != 0 {
		// The error of a factor adds up over all the cycles that it is used for.
		tolerance /= noisePerRtol
	}
	order = t.cycle(tolerance, dying)
	if order == 0 || t.stillShrinking(order, tolerance) || t.recovers(order, dying) {
		return 0, factors
	}
	now, then := t.Ago(0), t.Ago(order)
	for i := range now.Mantissa {
		factors = append(factors, 1)
		if dying>>i&1 == 1 {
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
	// A variable's present size is only roughly known, so its change must exceed the tolerance by far.
	const shrinking = 30
	_, after := t.Sides()
	flight := t.Ago(0).T - t.Ago(1).T
	return slices.ContainsFunc(t.Run.Essential, func(i int) bool {
		now, then := t.Ago(0).Mantissa[i], t.Ago(order).Mantissa[i]
		size := max(math.Abs(now), math.Abs(after[i]), math.Abs(t.Run.Rate(i))*flight)
		return !t.Run.Density(i) && math.Abs(now-then) > shrinking*tolerance*size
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
