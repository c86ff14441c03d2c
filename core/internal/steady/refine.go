package steady

import (
	"context"
	"math"
	"slices"
)

const (
	// A change of sign is narrowed to bracketLength, so that three zeros do not pass for one.
	bracketLength = 1e-2
	// A dip toward zero is looked into down to dipLength. Two zeros that are closer count as a touch.
	dipLength = 1e-5
	// maxRefined bounds the samples that one of a curve's steps is cut into, on average.
	maxRefined = 20
)

// refine adds samples until no test can have zeros that its signs do not show.
func (c *curve) refine(ctx context.Context) {
	limit := maxRefined * (len(c.samples) + maxRefined)
	failed := map[*sample]bool{}
	for k := 0; k+1 < len(c.samples) && len(c.samples) < limit && ctx.Err() == nil; k++ {
		if failed[c.samples[k]] || !c.hidesZeros(k) {
			continue
		}
		// The cut is off the middle, where a symmetric model would have its singular point.
		const share = 0.47
		middle := c.between(c.samples[k], c.samples[k+1], share)
		if middle == nil {
			failed[c.samples[k]] = true
			continue
		}
		// The step before has another neighbour now, so it is looked at again.
		c.samples, k = slices.Insert(c.samples, k+1, middle), max(k-2, -1)
	}
}

// hidesZeros reports whether the step from a sample must be cut.
func (c *curve) hidesZeros(k int) bool {
	a, b := c.samples[k], c.samples[k+1]
	length := c.distance(a.place, b.place)
	if length < dipLength {
		return false
	}
	for test := range a.tests {
		switch {
		case a.signs[test] != b.signs[test]:
			if length > bracketLength {
				return true
			}
		case a.signs[test] != 0:
			if c.zeroWithin(k-1, k, test, length)+c.zeroWithin(k+2, k+1, test, length) < 1 {
				return true
			}
			// Further roots cannot cross before this one does, and their tests may be mere stand-ins.
			if c.Delayed() && test >= firstRealTest && a.signs[test] < 0 {
				return false
			}
		}
	}
	return false
}

// zeroWithin continues a test from a neighbour through a sample in a straight line, and returns the
// share of a length at which that reaches zero. A convex dip lies above the lines from both sides.
func (c *curve) zeroWithin(neighbour, k, test int, length float64) float64 {
	// The slope is taken to be steeper, for dips that are not convex.
	const steeper = 2
	if neighbour < 0 || neighbour >= len(c.samples) {
		return 0
	}
	from, s := c.samples[neighbour], c.samples[k]
	fall := (from.tests[test] - s.tests[test]) * float64(s.signs[test]) / c.distance(from.place, s.place)
	if !(fall > 0) {
		return math.Inf(1)
	}
	return math.Abs(s.tests[test]) / (steeper * fall * length)
}

// bracket is a change of a test's sign between two samples.
type bracket struct {
	a, b *sample
	test int
}

// brackets lists those of one test. Samples at which it has no sign lie within them.
func (c *curve) brackets(test int) (list []bracket) {
	var last *sample
	for _, s := range c.samples {
		if s.signs[test] == 0 {
			continue
		}
		if last != nil && last.signs[test] != s.signs[test] {
			list = append(list, bracket{last, s, test})
		}
		last = s
	}
	return list
}

func (b bracket) changes(test int) bool { return b.a.tests[test]*b.b.tests[test] < 0 }
