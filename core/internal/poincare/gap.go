package poincare

import (
	"math"

	"saltus/core/internal/hybrid"
)

// mostShift keeps a mantissa finite, and still leaves nothing of the other beside it.
const mostShift = 400

// Gap is the largest relative difference between two points in anything that decides the future,
// leaving out the variables whose bits are set in ignored.
func (f *Follower) Gap(a, b *hybrid.Point, ignored uint64) float64 {
	gap := 0.0
	for _, i := range f.Run.Essential {
		x, y := a.Mantissa[i], b.Mantissa[i]
		if shift := a.Exponent[i] - b.Exponent[i]; shift != 0 {
			x = math.Ldexp(x, min(shift, mostShift))
		}
		if x == y || ignored>>i&1 == 1 {
			continue
		}
		size := f.Run.Scale(i)
		for _, v := range [...]float64{math.Abs(x), math.Abs(y)} {
			if v > size {
				size = v
			}
		}
		if relative := math.Abs(x-y) / size; relative > gap {
			gap = relative
		}
	}
	if period := f.Calendar.Period; period > 0 {
		turns := (a.T - b.T) / period
		gap = max(gap, math.Abs(turns-math.Round(turns)))
	}
	return gap
}

// GapInState is Gap without the phase.
func (f *Follower) GapInState(a, b *hybrid.Point, ignored uint64) float64 {
	moved := *a
	moved.T = b.T
	return f.Gap(&moved, b, ignored)
}
