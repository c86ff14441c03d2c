package expr

import "math"

// Course is what is known of a Feature's value over a stretch.
type Course struct {
	Start, End *Node
	// Fall and Rise are its lowest and highest slope, times the length of the stretch.
	Fall, Rise *Node
}

// Resolution says how much an Argument may change over a stretch: by Swing, not counting what lies
// beyond Tail in size.
type Resolution struct{ Swing, Tail float64 }

// mostRatio is the factor by which a divisor may change. A dozen samples then see enough of its
// reciprocal's peak for an error estimate to notice.
const mostRatio = 1e4

// bounds encloses the value between the steepest lines through its two ends.
func (c Course) bounds() (low, high *Node) {
	low, high = c.Start.Min(c.End), c.Start.Max(c.End)
	turns, change, spread := c.Fall.Below(0).And(c.Rise.Above(0)), c.End.Sub(c.Start), c.Rise.Sub(c.Fall)
	// Where a slope overflows, the lines meet at NaN, and the other line's far end is left.
	trough := c.Start.Add(c.Fall).Max(c.End.Sub(c.Rise)).Max(c.Start.Add(c.Fall.Mul(c.Rise.Sub(change).Div(spread))))
	crest := c.Start.Add(c.Rise).Min(c.End.Sub(c.Fall)).Min(c.Start.Add(c.Rise.Mul(change.Sub(c.Fall).Div(spread))))
	return turns.Select(low.Min(trough), low), turns.Select(high.Max(crest), high)
}

// Leaps returns the truth that a stretch is too long for its samples to show a feature of this kind.
func (kind FeatureKind) Leaps(c Course, r Resolution) *Node {
	low, high := c.bounds()
	switch kind {
	case Argument:
		return high.Min(high.Const(r.Tail)).Sub(low.Max(low.Const(-r.Tail))).Above(r.Swing)
	case Angle:
		return high.Sub(low).Above(math.Pi)
	case Switch:
		return low.Below(0).And(high.Above(0))
	case Level:
		return low.Call(Floor).Plus(1).Less(high)
	}
	agreement, size := c.Start.Sign().Mul(c.End.Sign()), c.Start.Abs().Max(c.End.Abs())
	if kind == SteepDivisor {
		size = c.Start.Abs().Min(c.End.Abs())
	}
	least := c.Start.Above(0).Select(low, high.Neg())
	leaps := agreement.Above(0).And(least.Times(mostRatio).Less(size))
	if kind == Pole {
		return leaps.Or(agreement.Below(0))
	}
	return leaps
}
