package fit

import (
	"math"

	"saltus/core/internal/chance"
	"saltus/core/internal/squares"
)

// spread is the uncertainty of the estimates, to first order. It is s²(JᵀJ)⁻¹, where s² is the sum of squares over
// the degrees of freedom, and J has the slopes by the unknowns that are not on a bound.
type spread struct {
	*squares.Linear
	held    []bool
	freedom int
	// deviation is s, and NaN without any freedom.
	deviation float64
}

func (m *misfit) spreadAt(best *squares.Point) *spread {
	s := &spread{freedom: len(m.data), deviation: math.NaN()}
	for j, x := range best.X {
		s.held = append(s.held, x == m.lower[j] || x == m.upper[j])
	}
	s.Linear = m.Linearize(best, nil, s.held)
	for _, effect := range s.Effects {
		if effect > s.Least {
			s.freedom--
		}
	}
	if s.freedom > 0 {
		s.deviation = math.Sqrt(best.Sum() / float64(s.freedom))
	}
	return s
}

// parts returns the independent parts of a function's error for s = 1, given its slopes by the unknowns. They are
// NaN if it changes in a direction that the data do not determine.
func (s *spread) parts(slopes, parts []float64) []float64 {
	// An undetermined direction is known only so well.
	const blur = 1e-4
	size, parts := 0.0, parts[:0]
	for j, slope := range slopes {
		if !s.held[j] {
			size += math.Abs(float64(slope * s.Scales[j]))
		}
	}
	for k, axis := range s.Axes {
		along := 0.0
		for j, slope := range slopes {
			if !s.held[j] {
				along += float64(slope * s.Scales[j] * axis[j])
			}
		}
		switch {
		case s.Effects[k] > s.Least:
			parts = append(parts, along/s.Effects[k])
		case math.Abs(along) > max(blur*size, s.Least):
			parts = append(parts, math.NaN())
		}
	}
	return parts
}

// ofUnknown is parts for one of them.
func (s *spread) ofUnknown(j int) []float64 {
	const involved = 1e-4
	var parts []float64
	for k, axis := range s.Axes {
		switch {
		case s.Effects[k] > s.Least:
			parts = append(parts, axis[j]*s.Scales[j]/s.Effects[k])
		case math.Abs(axis[j]) > involved:
			parts = append(parts, math.NaN())
		default:
			parts = append(parts, 0)
		}
	}
	return parts
}

// student is the number of standard errors on either side that make an interval of 95%.
func student(freedom int) float64 {
	few := [...]float64{math.NaN(), 12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157}
	if freedom < len(few) {
		return few[max(freedom, 0)]
	}
	// Fisher's expansion in 1/freedom (Abramowitz and Stegun, 26.7.5), with its coefficients at this level.
	sum := 0.0
	for _, coefficient := range [...]float64{1.589534, 2.555850, 2.822499, 2.372271} {
		sum = (sum + coefficient) / float64(freedom)
	}
	return chance.Probit(0.975) + sum
}
