package fit

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func TestStudentsQuantile(t *testing.T) {
	for _, freedom := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 30, 1000} {
		n, q := float64(freedom), student(freedom)
		if tails := mathext.RegIncBeta(n/2, 0.5, n/(n+q*q)); math.Abs(tails-0.05) > 2e-6 {
			t.Errorf("with %d degrees of freedom, %v leaves out %v", freedom, q, tails)
		}
	}
}
