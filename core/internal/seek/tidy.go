package seek

import (
	"math"
	"slices"
)

// Tidy exchanges each coordinate of an optimum for the first of some simpler ones that is very near, feasible and
// as good. It may end on the limit of a constraint, but never on a jump, whose side would depend on the tolerance.
func (s *Search) Tidy(at Sample, simpler func(axis int, v float64) []float64) Sample {
	// A move must be too small to change what Around finds.
	const reach, hair, loss = 2e-7, 1e-9, 1e-7
	if !s.Feasible(at) {
		return at
	}
	worst := at.F + loss*math.Abs(at.F) + s.noise(s.scale)
	for axis, own := range at.X {
		for _, v := range simpler(axis, own) {
			if v == own {
				break
			}
			if math.Abs(v-own) > reach {
				continue
			}
			if !s.Stamina.Lasts() {
				break
			}
			a := s.At(with(at.X, axis, v))[0]
			if !s.Feasible(a) || a.F > worst {
				continue
			}
			if sides := s.At(with(at.X, axis, v-hair), with(at.X, axis, v+hair)); !s.cliff(a, sides[0]) && !s.cliff(a, sides[1]) {
				at = a
				break
			}
		}
	}
	return at
}

// cliff reports whether a sample close to a feasible one is worse by far more than a slope would explain.
func (s *Search) cliff(at, beside Sample) bool {
	breaches := make([]float64, len(beside.G))
	for i := range breaches {
		breaches[i] = s.Breach(beside, i)
	}
	return beside.Gap() || beside.F > at.F && s.leaps(at, beside) || slices.ContainsFunc(breaches, func(b float64) bool { return b > 1e-5 })
}
