// Package root finds a zero of a function of one variable.
//
// There is one search, Narrow. Bisect, Halve, Illinois, Newton and Secant are that search with a
// rule for the next trial and for when to stop. Nothing here allocates.
package root

// Bracket is two places between which a function changes sign. A place is a number, or anything
// else that a rule can interpolate, such as a point of a curve.
type Bracket[P any] struct {
	A, B     P
	AtA, AtB float64
	// Latest is the place of the last trial, and Trials counts them.
	Latest P
	Trials int
}

// Share is how far on the way from A to B the secant is zero.
func (b Bracket[P]) Share() float64 { return b.AtA / (b.AtA - b.AtB) }

// Rule makes the next trial and returns its place and value, or reports false to end the search.
type Rule[P any] func(Bracket[P]) (place P, value float64, made bool)

// Narrow replaces one end by each of the rule's trials, so that A and B keep their sides. The
// sides are "negative" and "not negative": zero and NaN count as the second.
func Narrow[P any](b Bracket[P], rule Rule[P]) Bracket[P] {
	for {
		place, value, made := rule(b)
		switch {
		case !made:
			return b
		case (value < 0) == (b.AtA < 0):
			b.A, b.AtA = place, value
		default:
			b.B, b.AtB = place, value
		}
		b.Latest = place
		b.Trials++
	}
}
