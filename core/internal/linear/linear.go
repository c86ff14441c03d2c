// Package linear wraps gonum's factorizations for matrices that may be singular or not finite.
package linear

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func finite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// Solve returns x with a x = b, or nil if there is no single finite one.
func Solve(a *mat.Dense, b []float64) []float64 {
	if !finite(mat.Sum(a)) {
		return nil
	}
	var lu mat.LU
	lu.Factorize(a)
	x := make([]float64, len(b))
	err := lu.SolveVecTo(mat.NewVecDense(len(x), x), false, mat.NewVecDense(len(b), b))
	// A large condition number is reported too, but is usual near a bifurcation and with mixed units.
	var condition mat.Condition
	if errors.As(err, &condition) && !finite(float64(condition)) || !finite(floats.Sum(x)) {
		return nil
	}
	return x
}

// Eigenvalues returns those of a square matrix, which are all NaN if it is not finite.
func Eigenvalues(a *mat.Dense) []complex128 {
	var eigen mat.Eigen
	if finite(mat.Sum(a)) && eigen.Factorize(a, mat.EigenNone) {
		return eigen.Values(nil)
	}
	n, _ := a.Dims()
	return slices.Repeat([]complex128{cmplx.NaN()}, n)
}
