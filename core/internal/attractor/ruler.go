package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/hybrid/past"
)

// ruler measures and makes differences between histories at returns: in the present, the past and the
// jumps that are pending.
type ruler struct {
	// variables are compared, and those in the set smooth can be nudged.
	variables []int
	smooth    uint64
	// units has a size for each variable, or for one in the set relative a share of its own value.
	units    []float64
	relative uint64
	// span is the longest delay, period that of the calendar or 0, and lags has one for each impulse.
	span, period float64
	lags         []float64
}

func (t *Trail) ruler(ignored uint64) *ruler {
	r := &ruler{units: make([]float64, len(t.Run.Model.Variables)), relative: t.densities(), span: t.span(), period: t.Calendar.Period}
	for _, i := range t.Run.Essential {
		if ignored>>i&1 == 1 {
			continue
		}
		if r.variables, r.units[i] = append(r.variables, i), 1; !t.Run.Density(i) {
			r.units[i] = t.Peak(i)
		}
		if slices.Contains(t.Run.Smooth, i) {
			r.smooth |= 1 << i
		}
	}
	for impulse := range t.Run.Model.Impulses {
		r.lags = append(r.lags, t.Run.Lag(impulse))
	}
	return r
}

// narrow shortens the units for a motion that is small beside its variables, and returns the factor. A
// nudge is then as far below the motion's width as it is above the solver's error.
func (r *ruler) narrow(t *Trail, trip *trip) float64 {
	const narrowest = 1e-4
	least := 1.0
	for _, i := range r.variables {
		if trip.resolves(t, i) {
			factor := math.Sqrt(max(trip.share(t, i), narrowest))
			r.units[i], least = r.units[i]*factor, min(least, factor)
		}
	}
	return least
}

// apart returns how far a variable's second value is from its first.
func (r *ruler) apart(i int, a float64, aExponent int, b float64, bExponent int) float64 {
	// A shift of so many bits leaves nothing of the smaller, and keeps the larger finite.
	const mostShift = 400
	unit := r.units[i]
	if r.relative>>i&1 == 1 {
		b = math.Ldexp(b, min(bExponent-aExponent, mostShift))
		unit *= max(math.Abs(a), math.Abs(b))
	}
	if a == b {
		return 0
	}
	return (b - a) / unit
}

// atAge appends the differences of the delayed variables, some time before each history's present.
func (r *ruler) atAge(v []float64, a, b *hybrid.Snapshot, age, weight float64) []float64 {
	for _, i := range a.Past.Variables {
		if slices.Contains(r.variables, i) {
			x, xExponent := a.Past.At(i, a.T-age)
			y, yExponent := b.Past.At(i, b.T-age)
			v = append(v, weight*r.apart(i, x, xExponent, y, yExponent))
		}
	}
	return v
}

// inPresent lists the differences in the state, the phase and the pending jumps.
func (r *ruler) inPresent(a, b *hybrid.Snapshot) (v []float64) {
	for _, i := range r.variables {
		v = append(v, r.apart(i, a.Mantissa[i], a.Exponent[i], b.Mantissa[i], b.Exponent[i]))
	}
	if r.period > 0 {
		turns := (b.T - a.T) / r.period
		v = append(v, turns-math.Round(turns))
	}
	for impulse, own := range a.Waiting {
		if len(own) != len(b.Waiting[impulse]) {
			return append(v, math.Inf(1))
		}
		for k, other := range b.Waiting[impulse] {
			v = append(v, ((other.Due-b.T)-(own[k].Due-a.T))/r.lags[impulse])
		}
	}
	return v
}

// inJumps appends the differences in the ages of the jumps that both pasts have.
func (r *ruler) inJumps(v []float64, a, b *hybrid.Snapshot) []float64 {
	// One that is just a delay old would be counted or not by rounding.
	const oldest = 0.99871
	ages := func(h *hybrid.Snapshot) (ages []float64) {
		for _, jump := range slices.Backward(h.Past.Breaks) {
			if age := (h.T - jump.T) / r.span; jump.Order == 0 && age > 0 && age < oldest && r.jumps(h.Past, jump.T) {
				ages = append(ages, age)
			}
		}
		return ages
	}
	own, other := ages(a), ages(b)
	for k := range min(len(own), len(other)) {
		v = append(v, other[k]-own[k])
	}
	return v
}

// jumps reports whether a record has a real jump at a time, and not the trace of a nudge or a restart.
func (r *ruler) jumps(record *past.Record, t float64) bool {
	const moment, least = 1e-9, 1e-3
	return slices.ContainsFunc(record.Variables, func(i int) bool {
		before, beforeExponent := record.At(i, t)
		after, afterExponent := record.At(i, t+moment*r.span)
		return slices.Contains(r.variables, i) && math.Abs(r.apart(i, before, beforeExponent, after, afterExponent)) > least
	})
}

// difference returns that of two histories as a vector, with the past read at fixed ages.
func (r *ruler) difference(a, b *hybrid.Snapshot) []float64 {
	// Uneven ages cannot keep step with a cycle.
	const ages = 32
	v := r.inPresent(a, b)
	if r.span == 0 {
		return v
	}
	for k := 1.0; k <= ages; k++ {
		v = r.atAge(v, a, b, r.span*(k-math.Mod(k*math.Phi, 1))/ages, 1/math.Sqrt(ages))
	}
	return r.inJumps(v, a, b)
}

// gap returns the largest difference between two histories, with the past read in each of its steps.
func (r *ruler) gap(a, b *hybrid.Snapshot) (gap float64) {
	// The middle of a step shorter than this share of the delay may lie beyond a jump of the other.
	const shortest = 1e-5
	v := r.inPresent(a, b)
	if r.span > 0 {
		for k, piece := range a.Past.Pieces {
			if from, to := max(piece.From, a.T-r.span), a.Past.Until(k); to-from > shortest*r.span {
				v = r.atAge(v, a, b, a.T-from-(to-from)/math.Phi, 1)
			}
		}
		v = r.inJumps(v, a, b)
	}
	for _, x := range v {
		gap = max(gap, math.Abs(x))
	}
	return gap
}

// nudged returns a history at about the given distance from another, which differs in all that it can.
func (r *ruler) nudged(h *hybrid.Snapshot, distance float64) hybrid.Snapshot {
	other := redrawn(h, r.smooth, func(i int, piece *past.Piece, shape *past.Shape) {
		step := distance * unequal(i) * r.units[i]
		switch {
		case r.relative>>i&1 == 1:
			for k := range shape.Polynomial {
				shape.Polynomial[k] *= 1 + step
			}
		case r.span > 0:
			shape.Polynomial[0] += float64(step * (1 - (h.T-piece.From)/r.span/math.Phi))
			shape.Polynomial[1] += step * piece.Length / r.span / math.Phi
		default:
			shape.Polynomial[0] += step
		}
	})
	other.Waiting = rescheduled(h, func(impulse, k int) float64 {
		// Those that are due at once, or were only just set, must stay in their order.
		due := h.Waiting[impulse][k].Due
		return due - float64(distance*(due-h.T))
	})
	return other
}

// between returns the history that lies a share of the way from a to b. The share may exceed 1.
func (r *ruler) between(a, b *hybrid.Snapshot, share float64) hybrid.Snapshot {
	c := hybrid.Snapshot{Entry: a.Entry}
	c.Set(&a.Point)
	for _, i := range r.variables {
		c.Mantissa[i] += float64(share * (math.Ldexp(b.Mantissa[i], b.Exponent[i]-a.Exponent[i]) - a.Mantissa[i]))
	}
	if r.period > 0 {
		c.T += float64(share * (b.T - a.T))
	}
	c.Waiting = rescheduled(a, func(impulse, k int) float64 {
		own, other := a.Waiting[impulse][k].Due-a.T, b.Waiting[impulse][k].Due-b.T
		return c.T + own + float64(share*(other-own))
	})
	if a.Past != nil {
		blend := a.Past.Toward(b.Past, share)
		c.Past = new(blend.Shifted(c.T - a.T))
	}
	return c
}

// rescheduled returns the pending jumps of a history at other times.
func rescheduled(h *hybrid.Snapshot, due func(impulse, k int) float64) hybrid.Waiting {
	waiting := slices.Clone(h.Waiting)
	for impulse, list := range h.Waiting {
		waiting[impulse] = make([]hybrid.Pending, len(list))
		for k := range list {
			waiting[impulse][k].Due = due(impulse, k)
		}
	}
	return waiting
}
