package root

// Newton is Newton's method, kept within the bracket by bisection.
type Newton struct {
	// Trials bounds the calls of the function.
	Trials int
	// Patience, unless zero, is the number of trials after which only bisection is trusted.
	Patience int
	// Settled is asked after each trial x, from which the method would go on to x - step, with
	// the bracket from a to b. It gives the answer if that is known well enough.
	Settled func(x, step, a, b float64) (zero float64, settled bool)
}

// Find starts from x, in a bracket with A below B. A trial with the value 0 is the answer, so f
// may return that for any value within its noise.
func (m Newton) Find(b Bracket[float64], x float64, f func(float64) (value, slope float64)) float64 {
	var step float64
	Narrow(b, func(b Bracket[float64]) (place, value float64, made bool) {
		if b.Trials > 0 {
			zero, settled := m.Settled(x, step, b.A, b.B)
			if settled {
				x = zero
				return 0, 0, false
			}
			x -= step
			if !(b.A < x && x < b.B) || m.Patience > 0 && b.Trials >= m.Patience {
				x = mean(b.A, b.B)
			}
		}
		if b.Trials >= m.Trials {
			return 0, 0, false
		}
		value, slope := f(x)
		step = value / slope
		return x, value, value != 0
	})
	return x
}
