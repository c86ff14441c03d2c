package root

import "math"

// Secant is the secant method from x and an earlier trial, for when no bracket is known. It may
// therefore fail. f returns 0 for a value that is small enough, and NaN to give up.
func Secant(before, atBefore, x float64, trials int, f func(float64) float64) (zero float64, found bool) {
	Narrow(Bracket[float64]{}, func(b Bracket[float64]) (place, value float64, made bool) {
		if b.Trials >= trials {
			return 0, 0, false
		}
		value = f(x)
		found = value == 0
		if found || math.IsNaN(value) {
			return 0, 0, false
		}
		before, atBefore, x = x, value, x-value*(x-before)/(value-atBefore)
		return before, value, true
	})
	return x, found
}
