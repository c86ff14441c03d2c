package characteristic

import (
	"math"
	"math/cmplx"
)

// box is a rectangle, by its lower left and upper right corners.
type box struct{ low, high complex128 }

func (b box) holds(z complex128) bool {
	return real(z) > real(b.low) && real(z) < real(b.high) && imag(z) > imag(b.low) && imag(z) < imag(b.high)
}

// cut divides the longer side at a share of it.
func (b box) cut(share float64) (first, second box) {
	sides := b.high - b.low
	if real(sides) > imag(sides) {
		at := real(b.low) + share*real(sides)
		return box{b.low, complex(at, imag(b.high))}, box{complex(at, imag(b.low)), b.high}
	}
	at := imag(b.low) + share*imag(sides)
	return box{b.low, complex(real(b.high), at)}, box{complex(real(b.low), at), b.high}
}

// census is how many roots a box holds, and roughly their sum.
type census struct {
	box
	count int
	sum   complex128
}

// count follows the determinant's logarithm around a box. It fails if a root is on the edge, or the effort is spent.
func (f *finder) count(b box) (c census, ok bool) {
	corners := [...]complex128{b.low, complex(real(b.high), imag(b.low)), b.high, complex(real(b.low), imag(b.high)), b.low}
	var turn, moment complex128
	for k, to := range corners[1:] {
		change, weighted, ok := f.walk(corners[k], to)
		if !ok {
			return c, false
		}
		turn, moment = turn+change, moment+weighted
	}
	return census{b, int(math.Round(imag(turn) / (2 * math.Pi))), moment / complex(0, 2*math.Pi)}, true
}

// walk returns the integrals of d log and of λ d log along an edge. A step is so short that the logarithm
// changes by about 1 at most, and as its slopes at both ends say. So no whole turn can hide in it.
func (f *finder) walk(from, to complex128) (change, moment complex128, ok bool) {
	const mismatch, noisy = 0.1, 0.01
	longest := math.Inf(1)
	if real(from) == real(to) {
		longest = 1 / f.memory(real(from))
	}
	here, step := f.at(from), math.Inf(1)
	for z := from; z != to; {
		step = min(step, longest, 1/cmplx.Abs(here.slope))
		next := to
		if left := cmplx.Abs(to - z); step < left {
			next = z + (to-z)/complex(left, 0)*complex(step, 0)
		} else {
			step = left
		}
		there := f.at(next)
		if !(there.noise < noisy && here.noise < noisy) || next == z || f.effort < 0 {
			return 0, 0, false
		}
		gain := there.log - here.log
		gain = complex(real(gain), math.Remainder(imag(gain), 2*math.Pi))
		if cmplx.Abs(gain-(next-z)*(here.slope+there.slope)/2) > mismatch || step*cmplx.Abs(there.slope-here.slope) > 1 {
			step /= 2
			continue
		}
		change, moment = change+gain, moment+gain*(z+next)/2
		z, here, step = next, there, 2*step
	}
	return change, moment, true
}
