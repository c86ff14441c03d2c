package floquet

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
	"saltus/core/internal/ode"
)

const (
	// A factor spans at most reach over the largest eigenvalue that it is to resolve, where the
	// method's relative error is 2e-9. A logarithm below saturated shows that it spanned far more.
	reach, saturated = 1, -2
	// trifle is the share of the effort that goes to directions which need not be resolved. That
	// covers the layers in which a slow direction passes through a fast one, and tightens bounds.
	trifle = 0.01
	// generous is the number of factors that a step may have for that in any case.
	generous = 6
	// A direction decays faster than it turns, roughly, if its damping is dampedShare of its rate.
	dampedShare = 0.5
)

// pace says how many factors a step needs.
type pace struct {
	// each has the number for each eigenvalue, in falling order. It is empty for a jump, and may be
	// if one factor is enough.
	each []float64
	// undamped is the most for one that grows or turns, and so can never be left unresolved.
	undamped float64
}

func (piece *Piece) pace(n int) (p pace) {
	jacobian := piece.Jacobians[ode.RadauStages/2]
	if piece.Jump != nil || radiusBound(n, jacobian)*piece.Span <= reach {
		return p
	}
	for _, rate := range linear.Eigenvalues(mat.NewDense(n, n, jacobian)) {
		needed := cmplx.Abs(rate) * piece.Span / reach
		if math.IsNaN(needed) {
			needed = 0
		}
		p.each = append(p.each, needed)
		if real(rate) > -dampedShare*cmplx.Abs(rate) {
			p.undamped = max(p.undamped, needed)
		}
	}
	slices.Sort(p.each)
	slices.Reverse(p.each)
	return p
}

// radiusBound is a norm, which no eigenvalue exceeds and which costs far less than they do.
func radiusBound(n int, matrix []float64) (bound float64) {
	for row := range slices.Chunk(matrix, n) {
		sum := 0.0
		for _, entry := range row {
			sum += math.Abs(entry)
		}
		bound = max(bound, sum)
	}
	return bound
}

// without returns the number needed if the given count of the fastest directions is left out.
func (p pace) without(count int) float64 {
	if count >= len(p.each) {
		return 0
	}
	return p.each[count]
}

// beyond counts the directions that are too fast for the given number of factors.
func (p pace) beyond(parts float64) (count int) {
	for p.without(count) > parts {
		count++
	}
	return count
}

// plan returns the rule for the number of factors in a step. It leaves out as few directions as it
// can afford, or one in any case if Liouville's formula, which gave volume, can stand in for it.
func plan(paces []pace, affordable, volume float64) func(pace) float64 {
	cost := func(left int) (sum float64) {
		for _, p := range paces {
			sum += max(p.without(left)-1, 0)
		}
		return sum
	}
	left := 1
	if math.IsInf(volume, -1) {
		left = 0
	}
	for cost(left) > affordable {
		left++
	}
	most := max(generous, affordable/float64(len(paces)))
	return func(p pace) float64 {
		return math.Ceil(max(1, p.without(left), min(p.undamped, most), min(p.without(0), max(generous, trifle*most))))
	}
}
