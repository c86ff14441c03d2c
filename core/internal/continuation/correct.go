package continuation

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

// Newton's method must converge briskly, since a shorter step along the curve is cheaper than many
// iterations, and less likely to reach another curve. A stride is the length of one correction.
const (
	maxIterations = 10
	maxStride     = 2
	// A stride within strideFactor × the tolerance is the residual's noise.
	strideFactor = 30
	// An ill-conditioned Jacobian magnifies that noise. So strides that have stopped shrinking may be
	// up to looseStride, if the residual is within residualFactor × the tolerance.
	looseStride, residualFactor = 1e-5, 1e4
	// A first stride beyond slightStride shows that the guess was too far off for its Jacobian to serve.
	slightStride = 1e-3
)

// The ways in which a correction fails, besides those of the curve itself.
var (
	ErrSingular = errors.New("the equations are singular")
	ErrDiverged = errors.New("the correction does not converge")
)

// Correct finds the solution in the hyperplane through a guess with the given normal, by Newton's
// method. Its tangent points to the normal's side. The result may be the guess itself.
func (t *Tracer[P]) Correct(guess P, normal []float64) (none P, err error) {
	p, tolerance, last := guess, t.Curve.Tolerance(), math.Inf(1)
	for iteration := range maxIterations {
		residual, matrix := t.bordered(p, normal)
		step := linear.Solve(matrix, slices.Concat(residual, []float64{0}))
		if step == nil {
			return none, ErrSingular
		}
		stride := p.place().Length(step)
		stagnant := stride > last/2
		if stride <= strideFactor*tolerance ||
			stagnant && stride < looseStride && floats.Norm(residual, math.Inf(1)) <= residualFactor*tolerance {
			return t.orient(p, matrix)
		}
		if stagnant && iteration > 1 || stride > maxStride {
			break
		}
		move := t.along(p, step, -1)
		move.Slight = iteration > 0 || stride <= slightStride
		for k, r := range t.Ranges {
			// Beyond its range a value may be invalid.
			move.Values[k] = min(max(move.Values[k], r.Low), r.High)
		}
		p, err = t.Curve.Move(p, move)
		if err != nil {
			return none, err
		}
		last = stride
	}
	return none, ErrDiverged
}

// Advance corrects the point at a distance along a direction. From a singular point, a direction
// across the tangent leads onto the other curve.
func (t *Tracer[P]) Advance(from P, direction []float64, distance float64) (P, error) {
	return t.reach(from, t.along(from, direction, distance), direction)
}

// Orient sets the Tests of a solution, and its Tangent, on the side of heading.
func (t *Tracer[P]) Orient(p P, heading []float64) (P, error) {
	_, matrix := t.bordered(p, heading)
	return t.orient(p, matrix)
}

// Orientation is a sign that changes where another curve crosses, but not at a fold.
func (t *Tracer[P]) Orientation(p P) float64 {
	_, matrix := t.bordered(p, p.place().Tangent)
	_, sign := linear.LogDet(matrix)
	return sign
}

func (t *Tracer[P]) along(from P, direction []float64, distance float64) Move {
	values := slices.Clone(from.place().Values)
	for k, slide := range from.place().ranged(direction) {
		values[k] += distance * slide * t.Ranges[k].Unit
	}
	return Move{Direction: direction, Distance: distance, Values: values}
}

func (t *Tracer[P]) reach(from P, move Move, normal []float64) (none P, err error) {
	guess, err := t.Curve.Move(from, move)
	if err != nil {
		return none, err
	}
	return t.Correct(guess, normal)
}

// bordered completes the Jacobian with a last row that measures along normal.
func (t *Tracer[P]) bordered(p P, normal []float64) (residual []float64, matrix *mat.Dense) {
	residual, matrix = t.Curve.Linearize(p)
	row := matrix.RawRowView(len(residual))
	copy(row, normal)
	for k := range len(row) - len(t.Ranges) {
		row[k] /= p.place().copies()
	}
	return residual, matrix
}

func (t *Tracer[P]) orient(p P, bordered *mat.Dense) (none P, err error) {
	size, _ := bordered.Dims()
	tangent := linear.Solve(bordered, axis(size, size-1, 1))
	if tangent == nil {
		return none, ErrSingular
	}
	place := p.place()
	floats.Scale(1/place.Length(tangent), tangent)
	place.Tangent = tangent
	place.Tests = t.Curve.Tests(p)
	return p, nil
}

// axis returns the vector whose only entry is k.
func axis(size, k int, entry float64) []float64 {
	vector := make([]float64, size)
	vector[k] = entry
	return vector
}
