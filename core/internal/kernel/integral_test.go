package kernel

import (
	"math"
	"testing"
)

func TestTheGaussRuleIsExactForPolynomials(t *testing.T) {
	for degree := range 2 * gaussPoints {
		var got, want float64
		for i, node := range gaussNodes {
			got += gaussWeights[i] * math.Pow(node, float64(degree))
		}
		if degree%2 == 0 {
			want = 2 / float64(degree+1)
		}
		if math.Abs(got-want) > 1e-15 {
			t.Errorf("the integral of x^%d is %v, want %v", degree, got, want)
		}
	}
}
