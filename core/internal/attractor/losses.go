package attractor

import (
	"math"

	"saltus/core/internal/expr"
)

// vanished returns the set of densities that have been negligible throughout the trail's later
// half, and lower there than in the half before.
func (t *Trail) vanished() (set uint64) {
	// The logarithm must have fallen by this much, which the wavering of a rare survivor does not.
	const fall = 1
	half := min(t.Known()/2, MaxOrder)
	for _, i := range t.Run.Essential {
		gone := half > 0 && t.Ago(0).Mantissa[i] > 0
		for k := 0; gone && k < half; k++ {
			gone = t.Negligible(t.Ago(k), i)
		}
		if gone && t.highest(i, 0, half) < t.highest(i, half, 2*half)-fall {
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
	const (
		// A variable is faint below faintShare of its size, unless its rate would carry it turnover times as
		// far in a flight: then it is only passing zero.
		faintShare, turnover = 1e-4, 100
		// It must shrink by this factor in a cycle, until at the share lost of that it is the solver's error.
		shrinking, lost = 0.999, 1e-7
	)
	if t.Run.Slides() {
		return 0 // What a switch holds at zero is only stuck.
	}
	_, after := t.Sides()
	flight := t.Ago(0).T - t.Ago(1).T
	for _, i := range t.Run.Smooth {
		small := faintShare * t.Run.Scale(i)
		faint := small > 0 && !t.Negative(i) && math.Abs(after[i]) < small && math.Abs(t.Run.Rate(i))*flight < turnover*small
		for k := 0; faint && k < order; k++ {
			now, then := t.Ago(k).Mantissa[i], t.Ago(k + order).Mantissa[i]
			faint = math.Abs(now) < small && (now < shrinking*then || math.Abs(now) < lost*small)
		}
		if faint {
			set |= 1 << i
		}
	}
	return set
}

// isStage reports whether a variable is one of a set that is a density as a whole: it feeds the set,
// and is fed by it. A velocity that dies down has been negative, and a filter feeds nothing.
func (t *Trail) isStage(variable int, set uint64) bool {
	m := t.Run.Model
	reads := make([]uint64, len(m.Variables))
	for i, v := range m.Variables {
		reads[i] = expr.Variables(v.Rate)
	}
	for _, impulse := range m.Impulses {
		for _, jump := range impulse.Jumps {
			reads[jump.Variable] |= expr.Variables(jump.Value)
		}
	}
	reached := reads[variable] & set &^ (1 << variable)
	for known := uint64(0); known != reached; {
		known = reached
		for i := range reads {
			if known>>i&1 == 1 {
				reached |= reads[i] & set
			}
		}
	}
	return reached>>variable&1 == 1 || t.Run.Density(variable)
}
