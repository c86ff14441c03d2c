package ode

import "math"

// A failed implicit step is dear, so its size is chosen with more care than an explicit one's. Where
// Newton's method fails there is no error to go by, and the step shrinks to afterFailure of its size.
const radauSafety, radauMaxGrowth, afterFailure = 0.8, 4, 0.3

// Errors below trendShare are too near rounding to show a trend.
const trendShare = 1e-3

// Control chooses the sizes of Radau's steps. Its zero value knows no earlier trial.
type Control struct {
	// ideal is the size that the error of the last accepted step suggested.
	ideal float64
	// refused is the error of the last trial, if that failed.
	refused float64
}

// Next returns the size that should follow a trial of h with the given error. Where the ideal size is
// falling, it is expected to go on doing so (Gustafsson, 1994).
func (c *Control) Next(h, share float64) float64 {
	refused := c.refused
	c.refused = 0
	if !(share <= 1) {
		c.refused = share
		if !(share < math.Inf(1)) {
			return h * afterFailure
		}
		return h * larger(minGrowth, growth(share))
	}
	factor := growth(share)
	if factor < radauMaxGrowth && h*factor < c.ideal {
		factor *= h * factor / c.ideal
	}
	c.ideal = h * growth(larger(share, trendShare))
	most := float64(radauMaxGrowth)
	if refused != 0 {
		most = 1
	}
	return h * min(most, larger(minGrowth, factor))
}

// InLayer reports, before Next, whether a second refusal has hardly less error than the first. That is
// the mark of a fast decay at the start, which only a step of its own length resolves.
func (c *Control) InLayer(share float64) bool {
	const leastGain = 8
	return c.refused > 0 && share > leastGain && share < math.Inf(1) && leastGain*share > c.refused
}

func growth(share float64) float64 {
	// The power 5/32 is near the 1/6 that the order asks for, and needs only exact operations.
	eighth := math.Sqrt(math.Sqrt(math.Sqrt(share)))
	return radauSafety / (eighth * math.Sqrt(math.Sqrt(eighth)))
}
