package root

// Halve is bisection of f, with middle to find the place halfway.
func Halve[P any](b Bracket[P], halvings int, middle func(a, b P) P, f func(P) float64) Bracket[P] {
	return Narrow(b, func(b Bracket[P]) (place P, value float64, made bool) {
		if b.Trials >= halvings {
			return place, 0, false
		}
		place = middle(b.A, b.B)
		return place, f(place), true
	})
}

// Bisect hems in the number at which a condition begins to hold. It must not hold at a and must
// hold at b, and the same is true of the result's A and B.
func Bisect(a, b float64, halvings int, holds func(float64) bool) Bracket[float64] {
	return Halve(Bracket[float64]{A: a, B: b, AtA: -1, AtB: 1}, halvings, mean, func(x float64) float64 {
		if holds(x) {
			return 1
		}
		return -1
	})
}

// mean converts its result so that no compiler fuses the halving into a later sum.
func mean(a, b float64) float64 { return float64((a + b) / 2) }
