package chance

import "math"

// The functions of package math differ in their last bits from one processor to another.

// polynomial returns the sum of coefficients[k] x^k.
func polynomial(x float64, coefficients ...float64) (sum float64) {
	for k := len(coefficients) - 1; k >= 0; k-- {
		sum = float64(sum*x) + coefficients[k]
	}
	return sum
}

// atanhTail is (atanh(s) - s) / s, for s up to 0.18.
func atanhTail(s float64) float64 {
	z := float64(s * s)
	zz := float64(z * z)
	even := 1./3 + float64(zz*(1./7+float64(zz*(1./11+float64(zz*(1./15+float64(zz*(1./19))))))))
	odd := 1./5 + float64(zz*(1./9+float64(zz*(1./13+float64(zz*(1./17+float64(zz*(1./21))))))))
	return float64(z*even) + float64(zz*odd)
}

// logRatio is the logarithm of (1 + s) / (1 - s), for s up to 0.18.
func logRatio(s float64) float64 { return float64(2 * (s + float64(s*atanhTail(s)))) }

// Log needs a positive number that is not subnormal.
func Log(x float64) float64 {
	const rootHalf = 0x3fe6a09e667f3bcd
	bits := math.Float64bits(x)
	exponent := int64(bits-rootHalf) >> 52                 //nolint:gosec // The sign is wanted.
	m := math.Float64frombits(bits - uint64(exponent)<<52) //nolint:gosec // It wraps as it should.
	return float64(float64(exponent)*math.Ln2) + logRatio((m-1)/(m+1))
}

func log1p(x float64) float64 {
	if math.Abs(x) < 0.25 {
		return logRatio(x / (2 + x))
	}
	return Log(1 + x)
}

// Exp needs a finite number.
func Exp(x float64) float64 {
	const ln2High = 0x1.62e42feep-1
	k := math.Floor(float64(x*math.Log2E) + 0.5)
	r := x - float64(k*ln2High) - float64(k*(math.Ln2-ln2High))
	return math.Ldexp(polynomial(r, 1, 1, 1./2, 1./6, 1./24, 1./120, 1./720, 1./5040, 1./40320, 1./362880,
		1./3628800, 1./39916800, 1./479001600, 1./6227020800), int(k))
}
