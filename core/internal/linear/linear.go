// Package linear wraps gonum's factorizations for matrices that may be singular or not finite.
//
// It calls LAPACK's routines for small matrices by name. Those that package mat calls bring the
// blocked algorithms and eigenvectors with them, which the page would have to download.
package linear

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

var routines gonum.Implementation

// Finite reports whether no value is NaN or infinite, by way of their sum.
func Finite(values []float64) bool { return math.Abs(floats.Sum(values)) < math.Inf(1) }

// entries returns a copy of a square matrix, row after row, and its order.
func entries(a *mat.Dense) (values []float64, n int) {
	n, _ = a.Dims()
	values = make([]float64, 0, n*n)
	for i := range n {
		values = append(values, a.RawRowView(i)...)
	}
	return values, n
}

// Multiply sets product to a times b. All three have one square shape, and no memory in common.
func Multiply(product, a, b *mat.Dense) {
	blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, a.RawMatrix(), b.RawMatrix(), 0, product.RawMatrix())
}

// Solve returns x with a x = b, or nil if there is no single finite one. A large condition number
// is no reason to refuse, being usual near a bifurcation and with mixed units.
func Solve(a *mat.Dense, b []float64) []float64 {
	lu, n := entries(a)
	pivots := make([]int, n)
	if !Finite(lu) {
		return nil
	}
	regular := factor(lu, n, pivots)
	if !regular {
		return nil
	}
	x := slices.Clone(b)
	routines.Dgetrs(blas.NoTrans, n, 1, lu, n, pivots, x, 1)
	if !Finite(x) {
		return nil
	}
	return x
}

// factor is LAPACK's Dgetf2, but skips the rows that need no change. In the matrices of multiple
// shooting those are nearly all.
func factor(a []float64, n int, pivots []int) (regular bool) {
	regular = true
	for j := range n {
		best := j
		for i := j + 1; i < n; i++ {
			if math.Abs(a[i*n+j]) > math.Abs(a[best*n+j]) {
				best = i
			}
		}
		pivots[j] = best
		row, other := a[j*n:][:n], a[best*n:][:n]
		for k := 0; best != j && k < n; k++ {
			row[k], other[k] = other[k], row[k]
		}
		if row[j] == 0 {
			regular = false
			continue
		}
		for i := j + 1; i < n; i++ {
			target := a[i*n:][:n]
			if target[j] == 0 {
				continue
			}
			target[j] /= row[j]
			for k, share := j+1, target[j]; k < n; k++ {
				target[k] -= float64(share * row[k])
			}
		}
	}
	return regular
}

// LogDet returns the logarithm of the size of a square matrix's determinant, and its sign.
func LogDet(a *mat.Dense) (log, sign float64) {
	lu, n := entries(a)
	pivots := make([]int, n)
	factor(lu, n, pivots)
	sign = 1
	for i, pivot := range pivots {
		if (lu[i*n+i] < 0) != (pivot != i) {
			sign = -sign
		}
		log += math.Log(math.Abs(lu[i*n+i]))
	}
	return log, sign
}

// Eigenvalues returns those of a square matrix, which are all NaN if it is not finite.
func Eigenvalues(a *mat.Dense) []complex128 {
	h, n := entries(a)
	values := slices.Repeat([]complex128{cmplx.NaN()}, n)
	if !Finite(h) {
		return values
	}
	exponent := moderate(h)
	re, im := make([]float64, n), make([]float64, n)
	low, high := routines.Dgebal(lapack.PermuteScale, n, h, n, make([]float64, n))
	routines.Dgehd2(n, low, high, h, n, make([]float64, n-1), make([]float64, n))
	// Balancing leaves the eigenvalues outside low and high on the diagonal.
	for i := range n {
		re[i] = h[i*n+i]
	}
	unconverged := routines.Dlahqr(false, false, n, low, high, h, n, re[:high+1], im[:high+1], low, high, nil, 1)
	if unconverged > 0 {
		return values
	}
	for i := range values {
		values[i] = complex(math.Ldexp(re[i], exponent), math.Ldexp(im[i], exponent))
	}
	return values
}

// moderate divides by a power of two if products of the values would overflow or underflow, and
// returns its exponent.
func moderate(values []float64) (exponent int) {
	// The square of 2^safe is still far from the ends of the range.
	const safe = 450
	_, largest := math.Frexp(floats.Norm(values, math.Inf(1)))
	exponent = largest - min(max(largest, -safe), safe)
	for i, v := range values {
		values[i] = math.Ldexp(v, -exponent)
	}
	return exponent
}
