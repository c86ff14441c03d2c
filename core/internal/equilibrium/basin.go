package equilibrium

import (
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/expr"
)

// LinearWithin reports whether the flow is as good as linear within the given distance of a stable
// equilibrium in each variable: no eigenvalue changes there by half its own damping.
func (f *Field) LinearWithin(p Point, params, reach []float64) bool {
	const patterns = 6
	if !p.Contracts() {
		return false
	}
	f.Totals(p.State, params)
	corner := make([]float64, len(f.unknowns))
	for pattern := range patterns {
		for k, i := range f.unknowns {
			corner[k] = reach[i] * scatter(pattern, k)
		}
		for _, sign := range [...]float64{-1, 1} {
			others := f.eigenvalues(f.at(f.moved(p.State, corner, sign)).slopes)
			for _, value := range p.Eigenvalues {
				if !slices.ContainsFunc(others, func(other complex128) bool { return cmplx.Abs(other-value) < -real(value)/2 }) {
					return false
				}
			}
		}
	}
	return true
}

// Filters returns the set of variables that only follow others: each relaxes linearly, and acts on
// nothing but other filters. They come to rest when the others do.
func (f *Field) Filters() (set uint64) {
	n := len(f.unknowns)
	for known := ^set; known != set; {
		known = set
		for k, i := range f.unknowns {
			read := expr.Variables(f.slopes[k*n+k]) != 0
			for row, other := range f.unknowns {
				read = read || row != k && set>>other&1 == 0 && !f.slopes[row*n+k].Is(0)
			}
			if !read {
				set |= 1 << i
			}
		}
	}
	return set
}

// Escape returns the rate at which the fastest growing disturbance of the point grows, or 0.
func (p Point) Escape() float64 {
	if !p.Repels() {
		return 0
	}
	return math.Abs(real(p.Eigenvalues[0]))
}
