package attractor

// These say how far apart the solver's error and a real motion are taken to be.
const (
	// The steps' errors add up to at most noisePerRtol tolerances in a return.
	noisePerRtol = 30
	// Rounding leaves leastNoise, however tight the tolerance that is asked for. A zoom lowers it.
	leastNoise = 1e-11
	// Returns within sameMargin times the noise are the same: each has its own, and some is left of
	// the transient.
	sameMargin = 3
	// A length of aboveTolerance tolerances is clear of the noise, though not by much.
	aboveTolerance = 100
	// What exceeds an error by the factor beyondDoubt is a real motion, known to three digits.
	beyondDoubt = 1e3
)

// noise is the gap that the solver's error alone can leave between the returns of a cycle.
func (t *Trail) noise() float64 { return max(noisePerRtol*t.Rtol, leastNoise*t.Rtol/t.origin.Rtol) }
