package characteristic

import "math"

// excludes reports whether no root has both a real part of at least left and an imaginary part of at least
// height. That is so if Δ is diagonally dominant there in some units, which shows in the positive pivots
// of its comparison matrix (Ostrowski 1937). The equation must come from Among.
func (e Equation) excludes(left, height float64) bool {
	n := e.Size
	a := make([]float64, n*n)
	for _, t := range e.Terms {
		weight := math.Exp(-left * t.Delay)
		for k, slope := range t.Slopes {
			switch {
			case t.Delay == 0 && k%(n+1) == 0:
				a[k] += math.Hypot(height, max(left-slope, 0))
			case slope != 0:
				a[k] -= math.Abs(slope) * weight
			}
		}
	}
	for c := range n {
		if !(a[c*n+c] > 0) {
			return false
		}
		for r := c + 1; r < n; r++ {
			factor := a[r*n+c] / a[c*n+c]
			for k := c + 1; k < n; k++ {
				a[r*n+k] -= factor * a[c*n+k]
			}
		}
	}
	return true
}

// leftmost returns a line to the right of which all roots are lower than a height, nearly as far left as
// excludes allows. The unit is a first guess of its distance from zero.
func (e Equation) leftmost(height, unit float64) float64 {
	// Beyond farthest, the weights are about to overflow.
	const halvings, farthest = 50, 600
	low, high := -unit, unit
	for !e.excludes(high, height) && high < math.Inf(1) {
		low, high = high, 2*high
	}
	for e.excludes(low, height) && -low < farthest*unit {
		low, high = 2*low, low
	}
	for range halvings {
		if middle := (low + high) / 2; e.excludes(middle, height) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// memory bounds the delay in any term of the determinant, and so how fast that can turn along a vertical
// line. It leaves out terms that have died away at the line's real part.
func (e Equation) memory(line float64) (sum float64) {
	const diedAway = 50
	for row := range e.Size {
		longest := 0.0
		for _, t := range e.Terms {
			for _, slope := range t.Slopes[row*e.Size:][:e.Size] {
				if slope != 0 && line*t.Delay < diedAway {
					longest = max(longest, t.Delay)
				}
			}
		}
		sum += longest
	}
	return sum
}
