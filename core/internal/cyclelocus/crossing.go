package cyclelocus

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
	"saltus/core/internal/orbit"
)

// Where two branches cross, the miss that the orbit's unknowns cannot mend is zero to second order, and
// so is no equation to solve. Its slope by the parameters takes its place (after Moore 1980).

const (
	// That slope is a central difference with the step slopeStep, and errs by about crossingTolerance.
	slopeStep, crossingTolerance = 1e-4, 1e-9
	// crossingNudge stays clear of that error.
	crossingNudge = 3e-5
	// The branches have come apart if the miss that was left out exceeds partedMiss.
	partedMiss = 1e-8
)

// crossing reports whether the curve is one on which two branches cross within a face.
func (s *system) crossing() bool { return s.kind == orbit.Transcritical && s.invader < 0 }

func (s *system) crossingResidual(n *node) ([]float64, error) {
	left := leftNull(n.Equations)
	if left == nil {
		return nil, errNoValue
	}
	slope, err := s.slope(n)
	if err != nil {
		return nil, err
	}
	residual := slices.Clone(n.Misses())
	floats.AddScaled(residual, floats.Dot(left, slope)-floats.Dot(left, residual), left)
	return append(residual, critical(orbit.Fold, n.Multipliers())), nil
}

// slope returns that of the misses across the curve. Beyond an edge the model may have no meaning, and
// then one side must do.
func (s *system) slope(n *node) (slope []float64, err error) {
	for _, rule := range [...]struct{ steps, weights [2]float64 }{
		{[2]float64{1, -1}, [2]float64{0.5, -0.5}},
		{[2]float64{1, 2}, [2]float64{2, -0.5}},
		{[2]float64{-1, -2}, [2]float64{-2, 0.5}},
	} {
		slope = make([]float64, n.unknowns())
		for i, step := range rule.steps {
			var e orbit.Equations
			e, _, err = s.shifted(n.Equations, n.at(), n.across.times(step*slopeStep))
			if err != nil {
				break
			}
			floats.AddScaled(slope, rule.weights[i]/slopeStep, floats.SubTo(make([]float64, len(slope)), e.Misses(), n.Misses()))
		}
		if err == nil {
			return slope, nil
		}
	}
	return nil, err
}

// leftNull returns the direction of the misses that the unknowns move least, with length 1, or nil.
func leftNull(e orbit.Equations) []float64 {
	// The shift keeps a singular matrix regular. So near to one, inverse iteration needs few rounds.
	const shift, rounds = 1e-13, 5
	if len(e.Misses()) == 0 {
		return nil
	}
	matrix, vector := e.Jacobian(0), make([]float64, len(e.Misses()))
	for k := range vector {
		matrix.Set(k, k, matrix.At(k, k)+shift)
		// Any start that is not orthogonal to the answer will do.
		vector[k] = math.Sin(float64(k*k + 1))
	}
	turns := [...]*mat.Dense{mat.DenseCopyOf(matrix.T()), matrix}
	for round := range rounds {
		vector = linear.Solve(turns[round%2], vector)
		if vector == nil {
			return nil
		}
		floats.Scale(1/floats.Norm(vector, 2), vector)
	}
	return vector
}
