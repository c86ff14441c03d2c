package characteristic

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

// maxEffort bounds the determinants for one block. It suffices for a delay of some thousand periods.
const maxEffort = 400_000

// finder gathers the roots of one block.
type finder struct {
	Equation
	Spectrum
	matrix *matrix
	effort int
	// All roots lie left of right. Those right of the Floor are lower than height.
	right, height float64
}

func (f *finder) at(z complex128) value {
	f.effort--
	f.fill(f.matrix, z)
	return f.matrix.determinant(f.Size)
}

// newFinder is done at once with a block that has no delay.
func newFinder(e Equation) *finder {
	f := &finder{Equation: e, matrix: newMatrix(e.Size), effort: maxEffort}
	sum := make([]float64, e.Size*e.Size)
	for _, t := range e.Terms {
		for k, slope := range t.Slopes {
			sum[k] += slope
		}
	}
	undelayed := linear.Eigenvalues(mat.NewDense(e.Size, e.Size, sum))
	if len(e.Terms) == 1 {
		f.Roots, f.Floor = undelayed, math.Inf(-1)
		for _, root := range undelayed {
			f.Errors = append(f.Errors, f.errorAt(root))
		}
		return f
	}
	// The first box has room for a pair or two. It is of a size that no model would single out.
	const firstHeight = 4.1357
	unit := 1 / e.memory(0)
	f.Floor, f.height = e.leftmost(0, unit), firstHeight*unit
	f.right = f.Floor + unit + math.Abs(f.Floor)/8
	// Where the delays are short, these roots are specks in the first box.
	for _, guess := range undelayed {
		if imag(guess) >= 0 && cmplx.Abs(guess) < unit {
			f.seek(guess, box{complex(-f.height, -f.height), complex(f.height, f.height)})
		}
	}
	return f
}

// widen lowers the Floor by a box twice as high as the last. It reports false once the effort is spent.
func (f *finder) widen() bool {
	// The box reaches this far below the axis, so that real roots are inside.
	const below = 0.3719
	f.height *= 2
	unit := 1 / f.memory(0)
	if f.effort < 0 || f.height > maxEffort*unit {
		return false
	}
	left := f.leftmost(f.height, unit)
	if c, ok := f.count(box{complex(left, -below*unit), complex(f.right, f.height)}); ok && f.gather(c, 0) {
		f.Floor = min(f.Floor, left)
	}
	return true
}

// gather finds the roots that a box holds, and reports whether it has them all.
func (f *finder) gather(c census, depth int) bool {
	// Newton's method finds a few roots from their centre. More are divided first.
	const few, deepest = 4, 100
	for {
		missing, sum := c.count, c.sum
		for _, root := range f.Roots {
			if c.holds(root) {
				missing, sum = missing-1, sum-root
			}
		}
		if missing <= 0 || depth == deepest {
			return missing == 0
		}
		if missing > few && depth < deepest/4 || !f.seek(sum/complex(float64(missing), 0), c.box) {
			break
		}
	}
	for _, share := range [...]float64{0.4817, 0.5641, 0.3779} {
		first, second := c.cut(share)
		if part, ok := f.count(first); ok {
			return f.gather(part, depth+1) && f.gather(census{second, c.count - part.count, c.sum - part.sum}, depth+1)
		}
	}
	return false
}

// seek adds a new root within a box, with its conjugate, and reports whether it found one.
func (f *finder) seek(guess complex128, within box) bool {
	root, ok := f.converge(guess, cmplx.Abs(within.high-within.low))
	if !ok || !within.holds(root) && !within.holds(cmplx.Conj(root)) {
		return false
	}
	f.add(root)
	return true
}

func (f *finder) add(root complex128) {
	bound := f.errorAt(root)
	if math.Abs(imag(root)) <= bound {
		f.Roots, f.Errors = append(f.Roots, complex(real(root), 0)), append(f.Errors, bound)
	} else {
		f.Roots, f.Errors = append(f.Roots, root, cmplx.Conj(root)), append(f.Errors, bound, bound)
	}
}

// converge is Newton's method with the known roots divided out (Maehly 1954), so it finds a multiple one
// as often as it counts. It gives up beyond a reach from the guess.
func (f *finder) converge(guess complex128, reach float64) (root complex128, ok bool) {
	// A multiple root gains only a share in each iteration. From a real guess, all steps would be real.
	const iterations, aside = 200, 1e-3
	z := guess + complex(0, aside*min(cmplx.Abs(guess), reach))
	for range iterations {
		v := f.at(z)
		for _, known := range f.Roots {
			v.slope -= 1 / (z - known)
		}
		next := z - 1/v.slope
		if v.noise >= 1 {
			// The bound on rounding is generous, so one more step may gain the last digits.
			if v.noise < math.Inf(1) && f.at(next).noise > v.noise {
				z = next
			}
			return z, !f.repeats(z)
		}
		if z = next; !(cmplx.Abs(z-guess) <= reach) {
			break
		}
	}
	return z, false
}

// repeats reports whether a root is known as often as it counts. Beside a root, the logarithm's slope
// is its multiplicity over the distance.
func (f *finder) repeats(root complex128) bool {
	const beside = 16
	distance, known := beside*f.errorAt(root), 0.0
	for _, other := range f.Roots {
		if cmplx.Abs(other-root) <= distance {
			known++
		}
	}
	return known > 0 && distance*cmplx.Abs(f.at(root+complex(distance, 0)).slope) < known+0.5
}

// errorAt returns the distance from a root at which the determinant stands out from its rounding.
func (f *finder) errorAt(root complex128) float64 {
	const distinct, widening, tries = 0.25, 4, 600
	distance := epsilon * cmplx.Abs(root)
	if distance == 0 {
		distance = math.Ldexp(1, -tries)
	}
	for try := 0; try < tries && !(f.at(root+complex(distance, 0)).noise < distinct); try++ {
		distance *= widening
	}
	return distance
}

// Pair returns the two roots, conjugate or real, that Newton's method finds from those with the sum zero and
// a given product.
func (e Equation) Pair(product float64) (pair [2]complex128, ok bool) {
	f := &finder{Equation: e, matrix: newMatrix(e.Size)}
	for guess := cmplx.Sqrt(complex(-product, 0)); len(f.Roots) < len(pair); guess = -f.Roots[0] {
		root, ok := f.converge(guess, math.Inf(1))
		if !ok {
			return pair, false
		}
		f.add(root)
	}
	return [2]complex128(f.Roots), len(f.Roots) == len(pair)
}
