package attractor

import (
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

// descent shows that a slow motion goes all the way to a target, without waiting for it. It measures
// how fast the distance shrinks, skips some of the way, and measures again. The skips are short where
// that rate changes, so they cannot pass over a cycle around the target, at which it would be zero.
type descent struct {
	judge   *Judge
	trail   *Trail
	problem poincare.Problem
	target  *hybrid.Point
	// cause is that of the target's arrival if it is on an orbit, and nil for an equilibrium.
	cause *int
	// stride is the number of returns between two measurements.
	stride int
	// units measure the distance in each variable. It does not count where they are 0.
	units []float64
	// linear, if not 0, is the rate that the linear terms give. A descent that keeps to it may end early.
	linear float64
}

const (
	// A descent ends at this share of its first distance.
	descentDepth = 1e-3
	// maxRungs is ten times what the longest skips need for that.
	maxRungs = 200
	// maxSettling bounds the strides for which a rate is awaited to become steady.
	maxSettling = 60
	// The rate may change by rateChange, as a factor, over a skip, which is at most longestSkip in logarithm.
	rateChange, longestSkip = 1.6, 0.4
	// Only variables that make up this share of the distance are heeded.
	heededShare = 0.1
	// The first skip is worth firstSkip strides, over which the rate can hardly change.
	firstSkip = 8
	// A skip over which the rate changed too much is shortened by the factor caution. One below shortSkip
	// has been so twice, and shows that a zero of the rate may be near.
	caution, shortSkip = 4, longestSkip / 8
	// A rate counts if it is significant times its blur, for which a stride errs by errorPerRtol tolerances.
	significant, errorPerRtol = 3, 10
	// A rate that changes by less than steadyShare in a stride has outlasted the fast modes. Within
	// linearShare of the multiplier's, the nonlinear terms are too weak to undo it.
	steadyShare, linearShare = 0.02, 0.25
)

// rung is what one measurement shows.
type rung struct {
	// rate is the least by which a distance's logarithm falls in a stride, and blur is its error.
	rate, blur, distance float64
}

// reaches reports whether the motion from a point tends to the target.
func (d *descent) reaches(from *hybrid.Point) bool {
	var here hybrid.Point
	here.Set(from)
	first, ok := d.measure(&here)
	last, skip := first, min(firstSkip*first.rate, longestSkip)
	for range maxRungs {
		switch {
		case !ok || last.rate < -last.blur:
			return false
		case last.distance <= descentDepth*first.distance:
			return true
		case last.rate <= significant*last.blur:
			// A rate that has fallen like a power of the distance is zero only at the target.
			return skip >= shortSkip
		}
		for i, unit := range d.units {
			if goal := d.target.Value(i); unit > 0 || d.cause == nil {
				here.Mantissa[i], here.Exponent[i] = goal+float64((here.Value(i)-goal)*math.Exp(-skip)), 0
			}
		}
		var next rung
		next, ok = d.measure(&here)
		if ok && skip == longestSkip && d.isLinear(last) && d.isLinear(next) {
			return true
		}
		if change := math.Abs(math.Log(next.rate / last.rate)); change < math.Log(rateChange) {
			skip = min(2*skip, longestSkip)
		} else if next.rate > significant*next.blur {
			skip /= caution
		}
		last = next
	}
	return false
}

func (d *descent) isLinear(r rung) bool { return math.Abs(r.rate-d.linear) < linearShare*d.linear }

// measure follows the motion from a point until its rate of approach is steady, and leaves the
// point at the last arrival.
func (d *descent) measure(here *hybrid.Point) (r rung, ok bool) {
	scout := d.judge.launch(d.trail, d.problem, here, d.cause)
	scout.Rests = nil
	began, previous := here.T, math.NaN()
	for strides := 0; strides < maxSettling; {
		if scout.Next() != poincare.Returned {
			// Beyond this it is too close to the target to have returns.
			scout.Run.Now(here)
			return rung{}, scout.Run.Outcome.Status == hybrid.Equilibrium && d.cause == nil && d.between(here, here).distance < beyondDoubt*d.blurOf(here)
		}
		if d.cause == nil && scout.LastJump >= began {
			return r, false
		}
		if (scout.Returns-1)%d.stride != 0 {
			continue
		}
		now := &scout.Run.Instant.Arrival
		r = d.between(here, now)
		here.Set(now)
		if strides > 0 && math.Abs(r.rate-previous) <= steadyShare*math.Abs(r.rate)+r.blur {
			return r, true
		}
		strides++
		if strides > 1 {
			previous = r.rate
		}
	}
	return r, false
}

func (d *descent) offset(p *hybrid.Point, i int) float64 {
	return math.Abs(p.Value(i)-d.target.Value(i)) / d.units[i]
}

// blurOf is the solver's error at a point, as a distance.
func (d *descent) blurOf(p *hybrid.Point) (blur float64) {
	for i, unit := range d.units {
		if unit > 0 {
			blur = max(blur, errorPerRtol*d.problem.Rtol*math.Abs(p.Value(i))/unit)
		}
	}
	return blur
}

func (d *descent) between(before, after *hybrid.Point) rung {
	r := rung{rate: math.Inf(1)}
	for i, unit := range d.units {
		if unit > 0 {
			r.distance = max(r.distance, d.offset(after, i))
		}
	}
	for i, unit := range d.units {
		if unit > 0 && d.offset(after, i) >= heededShare*r.distance {
			r.rate = min(r.rate, math.Log(d.offset(before, i)/d.offset(after, i)))
		}
	}
	r.blur = d.blurOf(after) / r.distance
	return r
}
