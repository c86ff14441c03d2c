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
	// Multipliers are those of the return map over the whole cycle, largest first. Spectrum has
	// the digits of small ones.
	Multipliers []complex128
	// Errors has how far each of them may be off.
	Errors []float64

	// Absent is the set of densities that are zero all along it.
	Absent uint64
	// Section is the impulse that makes its returns.
	Section int

	shot *shot
}

func (s *shot) orbit() *Orbit {
	o := &Orbit{Returns: s.returns, Multipliers: s.multipliers(), Absent: s.absent(), Section: s.m.Section, shot: s}
	o.Errors = s.errorsOf(o.Multipliers)
	for _, ret := range s.returns {
		o.Period += ret.Flight
	}
	return o
}

// Order is the number of returns in one cycle.
func (o *Orbit) Order() int { return len(o.Returns) }

// Points returns copies of the orbit's points on the section.
func (o *Orbit) Points() []poincare.Point { return o.shot.points() }

// absent takes in other variables too if a density is among them: those are
// stages of a species, or fed by one.
func (s *shot) absent() (set uint64) {
	run, density := s.m.Run, false
	for _, v := range run.Smooth {
		present := run.Model.Variables[v].Rate == nil && run.Model.Generation() < 0
		for _, ret := range s.returns {
			for _, event := range ret.Events {
				present = present || event.Before[v] != 0 || event.After[v] != 0
			}
			present = present || ret.Moves>>v&1 == 1
		}
		if recalls := run.Model.Variables[v].Recalls; recalls != nil && set>>recalls.Variable&1 == 1 {
			// Newton's method leaves rounding in it.
			present = false
		}
		if !present {
			set, density = set|1<<v, density || run.Density(v)
		}
	}
	if !density {
		return 0
	}
	return set
}

// Growth returns the logarithm of the factor by which an absent density, if rare, is multiplied in
// one cycle.
func (o *Orbit) Growth(variable int) float64 { return o.shot.growth(variable) }

func (s *shot) growth(variable int) (growth float64) {
	if stages := s.stagesOf(variable); len(stages) > 1 {
		for _, mu := range linear.Eigenvalues(s.block(stages)) {
			growth = max(growth, cmplx.Abs(mu))
		}
		return math.Log(growth)
	}
	for i := range s.returns {
		growth += s.growthFrom(i, variable)
	}
	return growth
}

// stagesOf returns the slots of the variables that are zero at the first point, and that both feed
// the given one and are fed by it, in one cycle or several.
func (s *shot) stagesOf(variable int) (slots []int) {
	whole, coordinates := s.monodromy(), s.m.Coordinates(s.point(0))
	own := slices.Index(coordinates, slices.Index(s.m.Run.Smooth, variable))
	if own < 0 {
		return nil
	}
	reached := func(entry func(from, to int) float64) []int {
		found := []int{own}
		for next := 0; next < len(found); next++ {
			for slot, k := range coordinates {
				if v := s.m.Variable(k); v >= 0 && s.point(0).Mantissa[v] == 0 && entry(found[next], slot) != 0 && !slices.Contains(found, slot) {
					found = append(found, slot)
				}
			}
		}
		return found
	}
	feeding, fed := reached(whole.At), reached(whole.T().At)
	slices.Sort(feeding)
	return slices.DeleteFunc(feeding, func(slot int) bool { return !slices.Contains(fed, slot) })
}

// block returns the part of the monodromy for some of the first point's coordinates.
func (s *shot) block(slots []int) *mat.Dense {
	whole, part := s.monodromy(), mat.NewDense(len(slots), len(slots), nil)
	for row, i := range slots {
		for column, j := range slots {
			part.Set(row, column, whole.At(i, j))
		}
	}
	return part
}

// growthFrom is the part of growth in the return from point i.
func (s *shot) growthFrom(i, variable int) float64 {
	k := slices.Index(s.m.Run.Smooth, variable)
	row, column := slices.Index(s.m.Coordinates(s.point(i+1)), k), slices.Index(s.m.Coordinates(s.point(i)), k)
	if row < 0 || column < 0 {
		return math.NaN()
	}
	return math.Log(math.Abs(s.derivatives[i].At(row, column)))
}

// Gap returns how far p is from the nearest of the orbit's points.
func (o *Orbit) Gap(p *poincare.Point) float64 {
	gap := math.Inf(1)
	for i := range o.Returns {
		gap = min(gap, o.shot.gap(p, o.shot.point(i)))
	}
	return gap
}

// Holds reports whether each of points is within tolerance of one of the orbit's.
func (o *Orbit) Holds(points []poincare.Point, tolerance float64) bool {
	return !slices.ContainsFunc(points, func(p poincare.Point) bool { return o.Gap(&p) > tolerance })
}

// Same reports whether two orbits of one map are the same.
func (o *Orbit) Same(other *Orbit) bool {
	// Each of the two may be off by its resolution, which is only an estimate.
	const margin = 5
	return o.Order() == other.Order() && o.Section == other.Section && o.Holds(other.Points(), margin*max(o.Resolution(), other.Resolution()))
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

// eigenvalues returns the monodromy's, largest first.
func (s *shot) eigenvalues() []complex128 {
	monodromy := s.monodromy()
	if monodromy == nil {
		return nil
	}
	values := linear.Eigenvalues(monodromy)
	slices.SortStableFunc(values, largerFirst)
	return values
}

func largerFirst(a, b complex128) int {
	return cmp.Or(cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)), cmp.Compare(imag(b), imag(a)))
}

func (s *shot) multipliers() []complex128 {
	// An exact zero comes out of the eigenvalue routine as rounding.
	const zero = 1e-12
	values := s.eigenvalues()
	// A held value that the section overwrites adds a zero, which is no multiplier.
	for range s.m.Run.Held {
		if last := len(values) - 1; last >= 0 && cmplx.Abs(values[last]) < zero {
			values = values[:last]
		}
	}
	return values
}

// Neutral reports whether the orbit is one of a continuum, as in a conservative system. Whether
// it attracts is for Stability to say.
func (o *Orbit) Neutral() bool { return o.shot.neutral() }

// Criterion returns the terms of the analogue of Poincaré's criterion (Simeonov and Bainov 1988)
// for a planar orbit: its multiplier is the product of the jump factors and exp(divergence).
// A jump factor is the determinant of the instant's saltation matrix.
func (o *Orbit) Criterion() (factors []float64, divergence float64, planar bool) {
	if m := o.shot.m; len(m.Run.Smooth) != 2 || len(o.Multipliers) != 1 || m.Dimension() != 1 || o.unfactored() {
		return nil, 0, false
	}
	for _, ret := range o.Returns {
		divergence += ret.Divergence
		for _, saltation := range ret.Saltations {
			log, sign := linear.LogDet(saltation)
			factors = append(factors, sign*math.Exp(log))
		}
	}
	return factors, divergence, true
}
