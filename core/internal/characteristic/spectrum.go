package characteristic

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/linear"
)

// MaxGrowing bounds the growing roots that are sought. A long delay may have thousands.
const MaxGrowing = 64

// Spectrum is the rightmost part of an equation's roots.
type Spectrum struct {
	// Roots are by falling real part, and repeated if they are multiple. Errors bounds what rounding does to each.
	Roots  []complex128
	Errors []float64
	// Floor is a real part to the right of which no root is missing.
	Floor float64
}

// Rightmost returns the roots that do not decay, up to MaxGrowing, and then so many that do, with their
// conjugates. It has fewer if there are no more, or the effort is spent. If a slope is not finite or a
// delay is negative, it has none and the Floor is infinite.
func (e Equation) Rightmost(decaying int) Spectrum {
	if slices.ContainsFunc(e.Terms, func(t Term) bool { return !linear.Finite(t.Slopes) || !(t.Delay >= 0 && t.Delay < math.Inf(1)) }) {
		return Spectrum{Floor: math.Inf(1)}
	}
	var finders []*finder
	for _, block := range e.blocks() {
		finders = append(finders, newFinder(block))
	}
	for {
		s, enough := merged(finders).first(decaying)
		if enough || math.IsInf(s.Floor, -1) {
			return s
		}
		highest := slices.MaxFunc(finders, func(a, b *finder) int { return cmp.Compare(a.Floor, b.Floor) })
		// Once stability is decided, further roots are not worth much.
		const worth = maxEffort / 50
		if s.Floor < 0 && len(s.Roots) > 0 && highest.effort < maxEffort-worth || !highest.widen() {
			return s
		}
	}
}

// merged has the roots of all blocks, down to the highest Floor.
func merged(finders []*finder) Spectrum {
	type root struct {
		value complex128
		bound float64
	}
	var roots []root
	s := Spectrum{Floor: math.Inf(-1)}
	for _, f := range finders {
		s.Floor = max(s.Floor, f.Floor)
		for k, value := range f.Roots {
			roots = append(roots, root{value, f.Errors[k]})
		}
	}
	slices.SortStableFunc(roots, func(a, b root) int {
		return cmp.Or(cmp.Compare(real(b.value), real(a.value)), cmp.Compare(imag(b.value), imag(a.value)))
	})
	for _, r := range roots {
		if real(r.value) > s.Floor {
			// Adding 0 turns -0 into 0.
			s.Roots, s.Errors = append(s.Roots, r.value+0), append(s.Errors, r.bound)
		}
	}
	return s
}

// first cuts off the roots that are not wanted, and reports whether it has all that are.
func (s Spectrum) first(decaying int) (cut Spectrum, enough bool) {
	count := min(len(s.Roots)-s.decaying()+decaying, MaxGrowing)
	if count > len(s.Roots) {
		return s, false
	}
	for count > 0 && count < len(s.Roots) && real(s.Roots[count]) == real(s.Roots[count-1]) {
		count++
	}
	if count < len(s.Roots) {
		s.Floor = real(s.Roots[count])
	}
	return Spectrum{s.Roots[:count], s.Errors[:count], s.Floor}, s.Floor < 0 || count >= MaxGrowing
}

func (s Spectrum) decaying() (count int) {
	for k, root := range s.Roots {
		if real(root) < -s.Errors[k] {
			count++
		}
	}
	return count
}

// Growing counts the roots whose real part is positive, beyond their errors.
func (s Spectrum) Growing() (count int) {
	for k, root := range s.Roots {
		if real(root) > s.Errors[k] {
			count++
		}
	}
	return count
}

// Stable reports whether all roots are known to have a negative real part.
func (s Spectrum) Stable() bool { return s.Floor < 0 && s.decaying() == len(s.Roots) }

// WithoutZeros leaves out the roots nearest to zero, which belong to so many conserved totals.
func (s Spectrum) WithoutZeros(count int) Spectrum {
	s.Roots, s.Errors = slices.Clone(s.Roots), slices.Clone(s.Errors)
	for ; count > 0 && len(s.Roots) > 0 && s.Floor < 0; count-- {
		k := slices.Index(s.Roots, slices.MinFunc(s.Roots, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) }))
		s.Roots, s.Errors = slices.Delete(s.Roots, k, k+1), slices.Delete(s.Errors, k, k+1)
	}
	return s
}
