package ode

// These loops take most of the time for the exponents of a large model. They are unrolled by hand,
// and round alike on every processor, which gonum's do not.

// LongDot is Dot in four partial sums, which do not wait for each other.
func LongDot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	i := 0
	for ; i < len(a)-3; i += 4 {
		x, y := (*[4]float64)(a[i:i+4]), (*[4]float64)(b[i:i+4])
		s0, s1, s2, s3 = s0+float64(x[0]*y[0]), s1+float64(x[1]*y[1]), s2+float64(x[2]*y[2]), s3+float64(x[3]*y[3])
	}
	for ; i < len(a); i++ {
		s0 += float64(a[i] * b[i])
	}
	return (s0 + s1) + (s2 + s3)
}

// SubtractScaled takes factor times b from a.
func SubtractScaled(a []float64, factor float64, b []float64) {
	b = b[:len(a)]
	i := 0
	for ; i < len(a)-3; i += 4 {
		x, y := (*[4]float64)(a[i:i+4]), (*[4]float64)(b[i:i+4])
		x[0] -= float64(factor * y[0])
		x[1] -= float64(factor * y[1])
		x[2] -= float64(factor * y[2])
		x[3] -= float64(factor * y[3])
	}
	for ; i < len(a); i++ {
		a[i] -= float64(factor * b[i])
	}
}
