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
	// A few corners of the box stand for all, whose number is exponential.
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
			others := f.spectrumAt(f.moved(p.State, corner, sign))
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
	if f.past != nil {
		return 0
	}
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

// OnStableSpace reports whether a state's offset from the point has, but for rounding, no part along
// the directions in which disturbances do not decay. A start on an axis or a line of symmetry has none.
func (f *Field) OnStableSpace(p Point, state, params []float64) bool {
	if f.past != nil {
		return false
	}
	f.Totals(p.State, params)
	n, s := len(f.unknowns), f.at(p.State)
	offset, noise := make([]complex128, n), make([]float64, n)
	for k, i := range f.unknowns {
		offset[k], noise[k] = complex(state[i]-p.State[i], 0), roundingMargin*epsilon*(math.Abs(state[i])+math.Abs(p.State[i]))
	}
	// Multiplying by J - λ removes the part that belongs to λ.
	for m, value := range p.Eigenvalues {
		if real(value) >= -p.errors[m] {
			continue
		}
		next, nextNoise, size := make([]complex128, n), make([]float64, n), cmplx.Abs(value)
		for row := range n {
			next[row], nextNoise[row] = -value*offset[row]/complex(size, 0), noise[row]+p.errors[m]/size*cmplx.Abs(offset[row])
			for column, slope := range s.row(row) {
				next[row] += complex(slope/size, 0) * offset[column]
				nextNoise[row] += math.Abs(slope/size) * noise[column]
			}
		}
		offset, noise = next, nextNoise
	}
	for k, rest := range offset {
		if !(cmplx.Abs(rest) <= noise[k]) {
			return false
		}
	}
	return true
}
