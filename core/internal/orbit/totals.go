package orbit

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
)

// newtonStep returns the step that removes the miss. Where a map conserves totals, its orbits lie in rows
// along which the equations are singular. The step then keeps the totals of a guess.
func (s *shot) newtonStep(totals [][]float64, guess *shot) []float64 {
	jacobian, miss := s.jacobian(0), slices.Clone(s.miss)
	for _, weights := range totals {
		slope := make([]float64, len(s.unknowns))
		for k, u := range s.unknowns {
			if u.point == 0 && u.variable >= 0 {
				slope[k] = weights[u.variable] * s.unit(u, s.point(0))
			}
		}
		square := floats.Dot(slope, slope)
		drift := floats.Dot(weights, s.point(0).State()) - floats.Dot(weights, guess.point(0).State())
		for row := 0; row < len(slope) && square > 0; row++ {
			miss[row] -= slope[row] * drift / square
			floats.AddScaled(jacobian.RawRowView(row), -slope[row]/square, slope)
		}
	}
	return linear.Solve(jacobian, miss)
}
