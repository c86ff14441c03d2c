package hybrid

import "math"

// Point is a time and a state. Variable i is Mantissa[i] × 2^Exponent[i].
type Point struct {
	T        float64
	Mantissa []float64
	// Exponent may be nil for all zeros.
	Exponent []int
}

// Value returns variable i, which underflows to 0 for a density below 1e-323.
func (p *Point) Value(i int) float64 {
	if p.Exponent == nil || p.Exponent[i] == 0 {
		return p.Mantissa[i]
	}
	return math.Ldexp(p.Mantissa[i], p.Exponent[i])
}

// Log returns the natural logarithm of the size of variable i, however small that is.
func (p *Point) Log(i int) float64 {
	log := math.Log(math.Abs(p.Mantissa[i]))
	if p.Exponent != nil {
		log += float64(float64(p.Exponent[i]) * math.Ln2)
	}
	return log
}

// State returns all the variables.
func (p *Point) State() []float64 {
	state := make([]float64, len(p.Mantissa))
	for i := range state {
		state[i] = p.Value(i)
	}
	return state
}

// Set makes p a copy of from, reusing its memory.
func (p *Point) Set(from *Point) {
	if n := len(from.Mantissa); len(p.Exponent) != n {
		p.Mantissa, p.Exponent = make([]float64, n), make([]int, n)
	}
	// A loop beats copy for a few numbers, by far in a browser.
	p.T = from.T
	for i, mantissa := range from.Mantissa {
		p.Mantissa[i], p.Exponent[i] = mantissa, 0
		if from.Exponent != nil {
			p.Exponent[i] = from.Exponent[i]
		}
	}
}
