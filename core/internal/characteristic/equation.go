// Package characteristic finds the roots that decide whether an equilibrium of a delay equation is stable.
//
// They are the zeros of det Δ(λ), where Δ(λ) = λ I - Σ A exp(-λ τ), and there are endlessly many. Diagonal
// dominance bounds those to the right of any line, the argument principle counts them, and Newton's method
// finds as many. So none is missed, and no step depends on the units of the variables or of time.
package characteristic

import (
	"math"
	"math/cmplx"
	"slices"
)

const epsilon = 0x1p-52

// Equation is x' = Σ A x(t - τ), in Size variables.
type Equation struct {
	Size  int
	Terms []Term
}

// Term is one A, row by row, with its τ. That is 0 for the present.
type Term struct {
	Delay  float64
	Slopes []float64
}

// Weight is what a mode exp(λ t) is multiplied by in the term.
func (t Term) Weight(root complex128) complex128 { return cmplx.Exp(-root * complex(t.Delay, 0)) }

// matrix is Δ at some λ, row by row, with its derivative and the summed sizes of each entry's terms.
type matrix struct {
	values, slopes []complex128
	sizes          []float64
	inverse        []complex128
}

func newMatrix(n int) *matrix {
	return &matrix{make([]complex128, n*n), make([]complex128, n*n), make([]float64, n*n), make([]complex128, n*n)}
}

// size is within a factor of √2 of the modulus, and far cheaper.
func size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func (e Equation) fill(m *matrix, z complex128) {
	clear(m.values)
	clear(m.slopes)
	clear(m.sizes)
	for k := 0; k < len(m.values); k += e.Size + 1 {
		m.values[k], m.slopes[k], m.sizes[k] = z, 1, size(z)
	}
	for _, t := range e.Terms {
		weight := t.Weight(z)
		for k, slope := range t.Slopes {
			if slope != 0 {
				term := complex(slope, 0) * weight
				m.values[k] -= term
				m.slopes[k] += complex(t.Delay, 0) * term
				m.sizes[k] += size(term) * (1 + t.Delay*size(z))
			}
		}
	}
}

// Matrix returns Δ(λ) and its derivative, row by row.
func (e Equation) Matrix(z complex128) (values, slopes []complex128) {
	m := newMatrix(e.Size)
	e.fill(m, z)
	return m.values, m.slopes
}

// value is the determinant at some λ.
type value struct {
	// log is its logarithm, and slope the derivative of that.
	log, slope complex128
	// noise bounds its relative error. From 1 on, λ is a root but for rounding.
	noise float64
}

// roundings is by how many of their last digits the terms may be off.
const roundings = 4

// determinant inverts the matrix by Gauss and Jordan's elimination, which uses it up.
func (m *matrix) determinant(n int) (v value) {
	a, b := m.values, m.inverse
	clear(b)
	for k := 0; k < len(b); k += n + 1 {
		b[k] = 1
	}
	for c := range n {
		best := c
		for r := c + 1; r < n; r++ {
			if size(a[r*n+c]) > size(a[best*n+c]) {
				best = r
			}
		}
		pivot := a[best*n+c]
		if pivot == 0 {
			return value{noise: math.Inf(1)}
		}
		if v.log += cmplx.Log(pivot); best != c {
			v.log += complex(0, math.Pi)
		}
		m.clearColumn(n, c, best)
	}
	for k := range a {
		across := b[k%n*n+k/n]
		v.slope += across * m.slopes[k]
		v.noise += roundings * epsilon * size(across) * m.sizes[k]
	}
	return v
}

// clearColumn brings the pivot's row to the diagonal, and subtracts it from all others.
func (m *matrix) clearColumn(n, c, pivotRow int) {
	a, b, scale := m.values, m.inverse, 1/m.values[pivotRow*n+c]
	for k := range n {
		here, there := c*n+k, pivotRow*n+k
		a[there], a[here] = a[here], a[there]*scale
		b[there], b[here] = b[here], b[there]*scale
	}
	for r := range n {
		if factor := a[r*n+c]; r != c && factor != 0 {
			for k := range n {
				a[r*n+k] -= factor * a[c*n+k]
				b[r*n+k] -= factor * b[c*n+k]
			}
		}
	}
}

// Among returns the equation of some variables, with the others held at rest. Its first term is the
// present, and the rest have distinct delays and are not zero.
func (e Equation) Among(variables []int) Equation {
	n := len(variables)
	part := Equation{n, []Term{{0, make([]float64, n*n)}}}
	for _, t := range e.Terms {
		at := slices.IndexFunc(part.Terms, func(known Term) bool { return known.Delay == t.Delay })
		if at < 0 {
			at, part.Terms = len(part.Terms), append(part.Terms, Term{t.Delay, make([]float64, n*n)})
		}
		for k := range n * n {
			part.Terms[at].Slopes[k] += t.Slopes[variables[k/n]*e.Size+variables[k%n]]
		}
	}
	part.Terms = slices.DeleteFunc(part.Terms, func(t Term) bool {
		return t.Delay != 0 && !slices.ContainsFunc(t.Slopes, func(slope float64) bool { return slope != 0 })
	})
	return part
}

// blocks returns the equations of the groups of variables that all act on each other. Their roots make up the whole's.
func (e Equation) blocks() (blocks []Equation) {
	feels := make([]uint64, e.Size)
	for _, t := range e.Terms {
		for k, slope := range t.Slopes {
			if row, column := k/e.Size, k%e.Size; slope != 0 || row == column {
				feels[row] |= 1 << column
			}
		}
	}
	for via := range feels {
		for i := range feels {
			if feels[i]>>via&1 == 1 {
				feels[i] |= feels[via]
			}
		}
	}
	for i, set := range feels {
		var group []int
		for k, other := range feels {
			if other == set {
				group = append(group, k)
			}
		}
		if group[0] == i {
			blocks = append(blocks, e.Among(group))
		}
	}
	return blocks
}
