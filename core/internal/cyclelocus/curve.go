// Package cyclelocus follows the bifurcations of cycles through two parameters, across their jumps.
//
// A curve solves the equations of a periodic orbit together with one condition, such as a multiplier
// of -1. Its seeds are the bifurcations on the branches along a few lines across the box.
package cyclelocus

import (
	"math"

	"saltus/core/internal/continuation"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/steady"
)

// Box asks for the curves in a rectangle of two parameters. Calls of its functions do not overlap.
type Box struct {
	Params    [2]int
	Low, High [2]float64
	// Case gives the problem and the start at a place.
	Case              func(at [2]float64) (poincare.Problem, []float64)
	MaxOrder, Workers int
	// Rests asks for the equilibria along one of the parameters, at whose Hopf points cycles begin.
	Rests func(at [2]float64, free int) steady.Survey
	// Progress hears the share that is done, and Found each curve, in an order that Workers does not change.
	Progress func(share float64)
	Found    func(*Curve)
}

func (b *Box) ranges() []continuation.Range {
	return []continuation.Range{continuation.Within(b.Low[0], b.High[0]), continuation.Within(b.Low[1], b.High[1])}
}

// shift returns the vector from one place to another, in the units of the ranges.
func (b *Box) shift(from, to [2]float64) (shift plane) {
	for k, r := range b.ranges() {
		shift[k] = (to[k] - from[k]) / r.Unit
	}
	return shift
}

// moved returns the place after a shift.
func (b *Box) moved(at [2]float64, shift plane) [2]float64 {
	for k, r := range b.ranges() {
		at[k] += shift[k] * r.Unit
	}
	return at
}

// inward is the sign of a step of one parameter that stays in the box.
func (b *Box) inward(at [2]float64, k int) float64 {
	return math.Copysign(1, (b.Low[k]+b.High[k])/2-at[k])
}

// atEdge reports whether a curve that gets stuck at a place does so because of an edge.
func (b *Box) atEdge(at [2]float64) bool {
	const nearEdge = 2e-3
	low, high := b.shift(b.Low, at), b.shift(at, b.High)
	return min(low[0], low[1], high[0], high[1]) < nearEdge
}

// Curve is a line along which cycles of one order bifurcate in one way.
type Curve struct {
	Kind  orbit.Kind
	Order int
	// Absent is the set of densities that are zero all along the cycles.
	Absent uint64
	// Line has a single place if the curve could not be followed at all.
	Line [][2]float64
	// Visible says, from each place to the next, whether the cycle attracts on one side of the curve.
	Visible []bool
	Ends    [2]End
	// Points leaves out those that an earlier curve has.
	Points []Point
}

// End is why a curve stops.
type End struct {
	// Name is one of the constants, the Kind of a bifurcation or the Type of a point.
	Name string
	// Because is set for a curve that is Lost, in words that fit after that word.
	Because string
}

// The ends that are neither.
const (
	AtEdge   = "range"
	Loop     = "loop"
	AtFace   = "absent"
	Infinity = "infinity"
	Lost     = "lost"
	// BogdanovTakens is where a homoclinic loop shrinks to a point.
	BogdanovTakens = "bogdanov-takens"
)

// Point is a place on a curve at which a second condition holds.
type Point struct {
	// Type is one of the constants, or two kinds such as "fold-flip".
	Type string
	// Kinds are the two conditions, for a type that is named after them.
	Kinds []orbit.Kind
	At    [2]float64
	// State is that on arrival at one of the cycle's returns.
	State []float64
}

// The points that have names of their own.
const (
	Cusp        = "cusp"
	Resonance11 = "resonance-1:1"
	Resonance12 = "resonance-1:2"
)
