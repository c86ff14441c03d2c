package steady

import (
	"math"
	"math/cmplx"
)

// HopfForm is the normal form at a place where a pair of eigenvalues is imaginary.
type HopfForm struct {
	// Right is the eigenvector for i × frequency, of length 1. The conjugate of Left, times it, is 1.
	Right, Left []complex128
	// Lyapunov is the first Lyapunov coefficient. Its sign means nothing unless it is larger than Error.
	Lyapunov, Error float64
}

// cancelledShare is that of its terms below which a coefficient counts as zero. It allows for the
// error of the place, and of the eigenvectors.
const cancelledShare = 1e-9

// HopfAt uses the projection formula of Kuznetsov (2004, section 5.4).
func (f *Field) HopfAt(place []float64, frequency float64) HopfForm {
	if f.Delayed() {
		return f.delayedHopfAt(place, frequency)
	}
	_, jacobian := f.At(place)
	a, turn := square(jacobian), complex(0, frequency)
	q := eigenvector(a, turn, frequency, f.Units)
	q = scaledBy(1/cmplx.Sqrt(inner(q, q)), q)
	p := eigenvector(transposed(a), -turn, frequency, inverses(f.Units))
	p = scaledBy(1/inner(q, p), p)

	answer := func(rate complex128, force []complex128) []complex128 {
		return solveShifted(a, rate, scaledBy(-1, force), f.Units)
	}
	form := HopfForm{Right: q, Left: p}
	form.project(f.cubicTerms(place, q, turn, answer), frequency)
	return form
}

// cubicTerms returns the forces of third order that resonate with an oscillation q. answer gives the motion
// that a force of the given rate drives.
func (f *Field) cubicTerms(place []float64, q []complex128, turn complex128, answer func(complex128, []complex128) []complex128) [][]complex128 {
	re, im := split(q)
	byRe, byIm := f.Bend(place, re), f.Bend(place, im)
	// bend is the second derivative along v and q, or along v and q's conjugate if the sign is -1.
	bend := func(sign float64, v []complex128) []complex128 {
		x, y := split(v)
		return joined(moved(times(byRe, x), times(byIm, y), -sign), moved(times(byRe, y), times(byIm, x), sign))
	}
	mean, overtone := answer(0, scaledBy(2, bend(-1, q))), answer(2*turn, bend(1, q))
	cubic := joined(
		moved(f.Third(place, re, re, re), f.Third(place, re, im, im), 1),
		moved(f.Third(place, re, re, im), f.Third(place, im, im, im), 1))
	return [][]complex128{cubic, bend(1, mean), bend(-1, overtone)}
}

func (h *HopfForm) project(terms [][]complex128, frequency float64) {
	for _, term := range terms {
		h.Lyapunov += real(inner(h.Left, term)) / (2 * frequency)
		for i, weight := range h.Left {
			h.Error += cancelledShare * cmplx.Abs(weight*term[i]) / (2 * frequency)
		}
	}
}

// Criticality is Undecided if the coefficient is zero within its error.
func (h HopfForm) Criticality() Criticality {
	switch {
	case !(math.Abs(h.Lyapunov) > h.Error):
		return Undecided
	case h.Lyapunov < 0:
		return Supercritical
	}
	return Subcritical
}

// NullAt returns the right and left eigenvectors of the eigenvalue nearest to zero, which must be
// real. The right one has length 1 in the Units, and the left one in their inverses.
func (f *Field) NullAt(place []float64) (right, left []float64) {
	_, jacobian := f.At(place)
	a := square(jacobian)
	pace := paceOf(a, f.Units)
	right, _ = split(eigenvector(a, 0, pace, f.Units))
	left, _ = split(eigenvector(transposed(a), 0, pace, inverses(f.Units)))
	return right, left
}
