package orbit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

// Orbit is a periodic orbit. Its order is the number of its returns.
type Orbit struct {
	Returns []*poincare.Return
	Period  float64
	// Multipliers are those of the return map over the whole cycle, largest first.
	Multipliers []complex128

	shot *shot
}

func (s *shot) orbit() *Orbit {
	o := &Orbit{Returns: s.returns, Multipliers: s.multipliers(), shot: s}
	for _, ret := range s.returns {
		o.Period += ret.Flight
	}
	return o
}

// Order is the number of returns in one cycle.
func (o *Orbit) Order() int { return len(o.Returns) }

// Points returns copies of the orbit's points on the section.
func (o *Orbit) Points() []poincare.Point { return o.shot.points() }

// neutralMargin is how far inside the unit circle a multiplier must lie to count as attracting.
const neutralMargin = 1e-8

// Stable reports whether the orbit attracts all that is near it.
func (o *Orbit) Stable() bool {
	return len(o.Multipliers) == 0 || cmplx.Abs(o.Multipliers[0]) < 1-neutralMargin
}

// Absent lists the densities that are zero all along the orbit.
func (o *Orbit) Absent() []int {
	var absent []int
	for _, v := range o.shot.m.Run.Smooth {
		present := !o.shot.m.Run.Density(v)
		for _, ret := range o.Returns {
			for _, event := range ret.Events {
				present = present || event.Before[v] != 0 || event.After[v] != 0
			}
		}
		if !present {
			absent = append(absent, v)
		}
	}
	return absent
}

// Growth returns the logarithm of the factor by which an absent density, if rare, is multiplied in
// one cycle.
func (o *Orbit) Growth(variable int) float64 {
	s, growth := o.shot, 0.0
	k := slices.Index(s.m.Run.Smooth, variable)
	for i, derivative := range s.derivatives {
		row, column := slices.Index(s.m.Coordinates(s.point(i+1)), k), slices.Index(s.m.Coordinates(s.point(i)), k)
		if row < 0 || column < 0 {
			return math.NaN()
		}
		growth += math.Log(math.Abs(derivative.At(row, column)))
	}
	return growth
}

// Gap returns how far p is from the nearest of the orbit's points, and which that is.
func (o *Orbit) Gap(p *poincare.Point) (gap float64, nearest int) {
	gap = math.Inf(1)
	for i := range o.Returns {
		if d := o.shot.gap(p, o.shot.point(i)); d < gap {
			gap, nearest = d, i
		}
	}
	return gap, nearest
}

// Same reports whether two orbits of one map are the same.
func (o *Orbit) Same(other *Orbit) bool {
	if o.Order() != other.Order() {
		return false
	}
	for _, ret := range other.Returns {
		if gap, _ := o.Gap(&ret.From); gap > 5*sameTolerance {
			return false
		}
	}
	return true
}

// monodromy is the derivative of the whole cycle at its first point, or nil without coordinates.
func (s *shot) monodromy() *mat.Dense {
	if s.derivatives[0] == nil {
		return nil
	}
	product := mat.DenseCopyOf(s.derivatives[0])
	for _, derivative := range s.derivatives[1:] {
		product.Mul(derivative, product)
	}
	return product
}

func (s *shot) multipliers() []complex128 {
	monodromy := s.monodromy()
	if monodromy == nil {
		return nil
	}
	values := linear.Eigenvalues(monodromy)
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)), cmp.Compare(imag(b), imag(a)))
	})
	// A held value that the section overwrites adds a zero, which is no multiplier.
	for _, v := range s.m.Run.Smooth {
		if last := len(values) - 1; s.m.Run.Model.Variables[v].Rate == nil && last >= 0 && cmplx.Abs(values[last]) < 1e-12 {
			values = values[:last]
		}
	}
	return values
}
