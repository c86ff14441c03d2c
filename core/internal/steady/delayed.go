package steady

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/characteristic"
)

// listedRoots is how many roots that decay are kept. Only the first can be the next to cross.
const listedRoots = 3

// Delayed reports whether the flow has delays. Its rates and their derivatives are then those of states that
// have always been at rest, so its Jacobian tells of zero roots alone.
func (f *Field) Delayed() bool { return f.past != nil }

// terms counts the present and the delays.
func (f *Field) terms() int { return f.past.Size() / f.Size() }

// always turns a place or a direction into one of the past field, in which it has always been so.
func (f *Field) always(place []float64) []float64 {
	return slices.Concat(slices.Repeat(place[:f.Size()], f.terms()), place[f.Size():])
}

// termsOf reads the past field's Jacobian, or a derivative of it, with the given delays.
func (f *Field) termsOf(jacobian *mat.Dense, delays []float64) characteristic.Equation {
	e := characteristic.Equation{Size: f.Size()}
	for k, delay := range delays {
		term := characteristic.Term{Delay: delay}
		for i := range e.Size {
			term.Slopes = append(term.Slopes, jacobian.RawRowView(i)[k*e.Size:][:e.Size]...)
		}
		e.Terms = append(e.Terms, term)
	}
	return e
}

// Equation is that of small disturbances of a Delayed field's equilibrium.
func (f *Field) Equation(place []float64) characteristic.Equation {
	values, jacobian := f.past.At(f.always(place))
	return f.termsOf(jacobian, values[f.Size():])
}

// Roots returns its rightmost ones.
func (f *Field) Roots(place []float64) characteristic.Spectrum {
	return f.Equation(place).Rightmost(listedRoots)
}

// noteRoots takes a sample's tests of real parts. Their number is fixed, so the last root stands for those
// beyond it. They are NaN if the stability is not known.
func (f *Field) noteRoots(s *sample, blur float64, note func(test, noise float64)) {
	roots := f.Roots(s.place)
	s.eigenvalues, s.unsure = roots.Roots, roots.Floor >= 0
	for k := range characteristic.MaxGrowing {
		switch last := min(k, len(roots.Roots)-1); {
		case s.unsure && roots.Growing() == 0:
			note(math.NaN(), 0)
		case last < 0:
			note(roots.Floor, 0)
		case k > last && !s.unsure && real(roots.Roots[last]) >= 0:
			note(-cmplx.Abs(roots.Roots[0]), 0)
		default:
			note(real(roots.Roots[last]), realShare*cmplx.Abs(roots.Roots[last])+roots.Errors[last]+blur)
		}
	}
}

// mode is a disturbance right × exp(root × t). The conjugate of left, times Δ'(root) right, is 1.
type mode struct {
	root        complex128
	right, left []complex128
}

func adjoint(a []complex128, n int) []complex128 {
	b := make([]complex128, len(a))
	for k := range b {
		b[k] = cmplx.Conj(a[k%n*n+k/n])
	}
	return b
}

func applied(a, v []complex128) (product []complex128) {
	for row := range slices.Chunk(a, len(v)) {
		product = append(product, inner(each(row, cmplx.Conj), v))
	}
	return product
}

// solveComplex returns x with a x = b, which is NaN if there is no single one.
func solveComplex(a, b []complex128, units []float64) []complex128 {
	n := len(b)
	double := mat.NewDense(2*n, 2*n, nil)
	for k, z := range a {
		upper, lower, column := double.RawRowView(k/n), double.RawRowView(n+k/n), k%n
		upper[column], upper[n+column], lower[column], lower[n+column] = real(z), -imag(z), imag(z), real(z)
	}
	re, im := split(b)
	x := solve(double, slices.Concat(re, im), slices.Concat(units, units))
	if x == nil {
		return slices.Repeat([]complex128{cmplx.NaN()}, n)
	}
	return joined(x[:n], x[n:])
}

// nullVector has length 1. It comes from inverse iteration.
func nullVector(a []complex128, units []float64) []complex128 {
	const iterations = 2
	v := make([]complex128, len(units))
	for i, unit := range units {
		v[i] = complex(unit*(1+irregular(i)), 0)
	}
	for range iterations {
		v = solveComplex(a, v, units)
		v = scaledBy(1/cmplx.Sqrt(inner(v, v)), v)
	}
	return v
}

func (f *Field) modeOf(e characteristic.Equation, root complex128) (m mode) {
	// The matrix is taken beside the root, and further off if it is still singular there.
	for _, off := range [...]complex128{1e-13, 1e-10, 1e-7} {
		values, slopes := e.Matrix(root * (1 + off))
		m = mode{root, nullVector(values, f.Units), nullVector(adjoint(values, e.Size), inverses(f.Units))}
		m.left = scaledBy(1/inner(applied(slopes, m.right), m.left), m.left)
		if !cmplx.IsNaN(m.left[0]) {
			break
		}
	}
	return m
}

// historyOf returns a disturbance v × exp(rate × t) as a direction of the past field.
func historyOf(e characteristic.Equation, v []complex128, rate complex128) (history []complex128) {
	for _, term := range e.Terms {
		history = append(history, scaledBy(term.Weight(rate), v)...)
	}
	return history
}

// RootSlopes returns the gradient of a simple root of a Delayed field by the place.
func (f *Field) RootSlopes(place []float64, root complex128) []complex128 {
	n, wide := f.Size(), f.always(place)
	values, jacobian := f.past.At(wide)
	e := f.termsOf(jacobian, values[n:])
	m := f.modeOf(e, root)
	history := historyOf(e, m.right, root)
	re, im := split(history)
	byRe, byIm := f.past.Bend(wide, re), f.past.Bend(wide, im)
	slopes := make([]complex128, f.width)
	for column := range wide {
		entry := column % n
		if column >= len(history) {
			entry = n + column - len(history)
		}
		for i, weight := range m.left {
			slopes[entry] += cmplx.Conj(weight) * complex(byRe.At(i, column), byIm.At(i, column))
		}
	}
	// A parameter may also stretch a delay.
	for k, term := range e.Terms {
		effect := -root * inner(m.left, applied(joined(term.Slopes, nil), history[k*n:][:n]))
		for entry, stretch := range jacobian.RawRowView(n + k)[len(history):] {
			slopes[n+entry] += effect * complex(stretch, 0)
		}
	}
	return slopes
}

// delayedDrift is the slope of a root's real part by the parameter, along a curve.
func (f *Field) delayedDrift(s *sample, frequency float64) float64 {
	slopes, _ := split(f.RootSlopes(s.place, complex(0, frequency)))
	return floats.Dot(slopes[:len(s.heading)], s.heading) / s.heading[f.Size()]
}

// delayedHopfAt is the projection formula with Δ in place of the shifted Jacobian, and histories in place of
// vectors (Diekmann, van Gils, Verduyn Lunel and Walther 1995).
func (f *Field) delayedHopfAt(place []float64, frequency float64) HopfForm {
	e, turn := f.Equation(place), complex(0, frequency)
	m := f.modeOf(e, turn)
	answer := func(rate complex128, force []complex128) []complex128 {
		values, _ := e.Matrix(rate)
		return historyOf(e, solveComplex(values, force[:e.Size], f.Units), rate)
	}
	form := HopfForm{Right: m.right, Left: m.left}
	form.project(f.past.cubicTerms(f.always(place), historyOf(e, m.right, turn), turn, answer), frequency)
	return form
}
