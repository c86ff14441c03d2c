package locus

import (
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/linear"
	"saltus/core/internal/steady"
)

// An unknown below negligible times its unit may be zero but for rounding. A place where branches
// cross is known less well, to crossingBlur.
const negligible, crossingBlur = 1e-12, 1e-7

// probeShare of a unit is how far from a place the form of the equations is looked at.
const probeShare = 0.01

// findFace sets to zero the unknowns that are all but zero and that the flow keeps there, whatever the
// others and the parameters are. The rest are free.
func (s *system) findFace(p *node) {
	blur := negligible
	if s.crosses() {
		blur = crossingBlur
	}
	var zeros []int
	for i, unit := range s.scales.units {
		if math.Abs(p.place[i]) <= blur*unit {
			zeros = append(zeros, i)
		}
	}
	zeros = s.field.StayingZero(s.beside(p.place, nil), zeros)
	s.free = s.besides(zeros)
	for _, i := range zeros {
		p.place[i] = 0
	}
}

// findStages counts among the densities those of some variables that stay zero once all of them are, as
// the exposed and the infectious do.
func (s *system) findStages(place []float64, nonnegative uint64) {
	candidates := slices.DeleteFunc(s.besides(nil), func(i int) bool { return nonnegative>>s.field.Variables[i]&1 == 0 })
	for _, i := range s.field.StayingZero(s.beside(place, nil), candidates) {
		s.scales.densities |= 1 << i
	}
}

// crosses reports whether the curve is one on which two branches cross.
func (s *system) crosses() bool { return s.kind == steady.Transcritical || s.kind == steady.Pitchfork }

// beside returns a place nearby that is in no way special, but that some unknowns are zero.
func (s *system) beside(place []float64, zeros []int) []float64 {
	place = slices.Clone(place)
	shares := irregular(len(place))
	for i, unit := range s.scales.units {
		if place[i] += probeShare * shares[i] * unit; slices.Contains(zeros, i) {
			place[i] = 0
		}
	}
	for k, column := range s.columns {
		r := s.ranges[k]
		place[column] += math.Copysign(probeShare*shares[column]*r.Unit, (r.Low+r.High)/2-place[column])
	}
	return place
}

// besides lists the unknowns other than some.
func (s *system) besides(some []int) (rest []int) {
	for i := range s.field.Size() {
		if !slices.Contains(some, i) {
			rest = append(rest, i)
		}
	}
	return rest
}

// findBlock chooses, among the groups of unknowns that all act on each other, that with the critical
// eigenvalue. The curve then stays regular where one of another group passes zero.
func (s *system) findBlock(p *node) {
	if s.kind == steady.Hopf && s.field.Delayed() {
		s.block = s.besides(nil)
		return
	}
	_, p.jacobian = s.field.At(p.place)
	critical, least := complex(0, math.Sqrt(p.product)), math.Inf(1)
	for _, group := range s.groups(p.place) {
		for _, value := range linear.Eigenvalues(s.part(p, group)) {
			if distance := cmplx.Abs(value - critical); distance < least {
				s.block, least = group, distance
			}
		}
	}
	if s.unfolded = s.crosses() && len(s.block) > 0 && slices.Contains(s.free, s.block[0]); s.unfolded {
		s.block = s.free
	}
}

// groups returns the strongly connected components of the Jacobian on the face, by Warshall's closure.
func (s *system) groups(place []float64) (groups [][]int) {
	_, jacobian := s.field.At(s.beside(place, s.besides(s.free)))
	feels := make([]uint64, s.field.Size())
	for i := range feels {
		for k := range feels {
			if k == i || jacobian.At(i, k) != 0 {
				feels[i] |= 1 << k
			}
		}
	}
	for k := range feels {
		for i := range feels {
			if feels[i]>>k&1 == 1 {
				feels[i] |= feels[k]
			}
		}
	}
	for i, set := range feels {
		if slices.Index(feels, set) == i {
			groups = append(groups, slices.DeleteFunc(s.besides(nil), func(k int) bool { return feels[k] != set }))
		}
	}
	return groups
}

// absent is the set of the model's densities that are zero on the face.
func (s *system) absent() (set uint64) {
	for _, i := range s.besides(s.free) {
		set |= (s.scales.densities >> i & 1) << s.field.Variables[i]
	}
	return set
}
