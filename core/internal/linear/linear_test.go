package linear_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"saltus/core/internal/linear"
)

// square has many zeros, so that balancing permutes it and some are singular.
func square(t *rapid.T) *mat.Dense {
	n := rapid.IntRange(1, 7).Draw(t, "order")
	entry := rapid.SampledFrom([]float64{0, 0, 0, 1, -1, 0.3, -2.7, 1e-3, 41})
	return mat.NewDense(n, n, rapid.SliceOfN(entry, n*n, n*n).Draw(t, "entries"))
}

func TestAgreesWithTheGeneralRoutines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := square(t)
		var eigen mat.Eigen
		if eigen.Factorize(a, mat.EigenNone) && !slices.Equal(linear.Eigenvalues(a), eigen.Values(nil)) {
			t.Errorf("eigenvalues %v, want %v", linear.Eigenvalues(a), eigen.Values(nil))
		}
		if mat.Cond(a, 2) > 1e6 || mat.Det(a) == 0 {
			return
		}
		if log, sign := linear.LogDet(a); math.Abs(sign*math.Exp(log)/mat.Det(a)-1) > 1e-12 {
			t.Errorf("determinant %g, want %g", sign*math.Exp(log), mat.Det(a))
		}
		x := mat.Row(nil, 0, a)
		var b mat.VecDense
		b.MulVec(a, mat.NewVecDense(len(x), x))
		if got := linear.Solve(a, b.RawVector().Data); !floats.EqualApprox(got, x, 1e-7) {
			t.Errorf("solution %v, want %v", got, x)
		}
	})
}

func TestMultiplyAgreesWithMul(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := square(t)
		b, got := mat.DenseCopyOf(a.T()), mat.DenseCopyOf(a)
		var want mat.Dense
		want.Mul(a, b)
		linear.Multiply(got, a, b)
		if !mat.Equal(got, &want) {
			t.Errorf("product %v, want %v", got, &want)
		}
	})
}

func TestEigenvaluesOfExtremeSize(t *testing.T) {
	for _, size := range []float64{1e-300, 1e300} {
		got := linear.Eigenvalues(mat.NewDense(2, 2, []float64{size, -size, size, size}))[0]
		if !(math.Abs(real(got)/size-1)+math.Abs(imag(got)/size-1) < 1e-14) {
			t.Errorf("got %v for size %g", got, size)
		}
	}
}

func TestSingularOrNotFinite(t *testing.T) {
	broken := mat.NewDense(2, 2, []float64{1, math.NaN(), 0, 1})
	for _, a := range []*mat.Dense{broken, mat.NewDense(2, 2, []float64{1, 2, 2, 4})} {
		if x := linear.Solve(a, []float64{1, 1}); x != nil {
			t.Errorf("got %v, want no solution", x)
		}
	}
	if values := linear.Eigenvalues(broken); len(values) != 2 || !cmplx.IsNaN(values[0]) {
		t.Errorf("got %v, want NaN twice", values)
	}
}
