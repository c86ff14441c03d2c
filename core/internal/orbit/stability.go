package orbit

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

// Stability says what an orbit does to its neighbours, as far as its multipliers tell.
type Stability string

// An orbit is unstable if a multiplier lies outside the unit circle by more than its error, stable
// if all lie inside by more than theirs, and otherwise neutral.
const (
	Stable   Stability = "stable"
	Neutral  Stability = "neutral"
	Unstable Stability = "unstable"
)

// Stability returns the orbit's.
func (o *Orbit) Stability() Stability {
	stability := Stable
	for i, mu := range o.Multipliers {
		if o.OnCircle(i) {
			stability = Neutral
		} else if !(cmplx.Abs(mu) < 1) {
			return Unstable
		}
	}
	return stability
}

// OnCircle reports whether multiplier i lies on the unit circle, within its error.
func (o *Orbit) OnCircle(i int) bool {
	return i < len(o.Multipliers) && math.Abs(cmplx.Abs(o.Multipliers[i])-1) <= o.Errors[i]
}

// Stable reports whether the orbit attracts all that is near it.
func (o *Orbit) Stable() bool { return o.Stability() == Stable }

// AtFlip reports whether a multiplier is -1, within its error.
func (o *Orbit) AtFlip() bool {
	for i, mu := range o.Multipliers {
		if cmplx.Abs(mu+1) <= o.Errors[i] {
			return true
		}
	}
	return false
}

// tangentError is a generous relative error for an entry of the monodromy. The errors of many steps
// add up to far more than the tolerance, but a loose tolerance means few steps.
func (s *shot) tangentError() float64 {
	const manySteps = 500
	rtol := s.returns[0].Problem.Rtol
	return min(manySteps*rtol, math.Sqrt(rtol)/2)
}

// errorsOf returns how far each multiplier moves when the monodromy is disturbed by its error. That
// is far more than the error itself where two multipliers meet.
func (s *shot) errorsOf(multipliers []complex128) []float64 {
	errors, share := make([]float64, len(multipliers)), s.tangentError()
	for i, mu := range multipliers {
		errors[i] = share * (1 + cmplx.Abs(mu))
	}
	// With one of these signs at least, the disturbances of a pair of entries do not cancel.
	for _, sign := range [...]float64{1, -1} {
		if len(multipliers) > 1 {
			for i, distance := range distances(multipliers, linear.Eigenvalues(s.disturbed(share, sign))) {
				errors[i] = max(errors[i], distance)
			}
		}
	}
	for i, distance := range s.drift(multipliers, errors) {
		errors[i] = max(errors[i], distance)
	}
	return errors
}

// distances returns that from each of values to the nearest of others.
func distances(values, others []complex128) []float64 {
	nearest := make([]float64, len(values))
	for i, value := range values {
		nearest[i] = math.Inf(1)
		for _, other := range others {
			nearest[i] = min(nearest[i], cmplx.Abs(value-other))
		}
	}
	return nearest
}

// disturbed returns the monodromy with errors off its diagonal, of the given sign below it.
func (s *shot) disturbed(share, sign float64) *mat.Dense {
	monodromy, p := s.monodromy(), s.point(0)
	disturbed := mat.DenseCopyOf(monodromy)
	var units []float64
	for _, k := range s.m.Coordinates(p) {
		units = append(units, math.Abs(s.unit(unknown{variable: s.m.Variable(k)}, p)))
	}
	for i, to := range units {
		for j, from := range units {
			// An entry that is exactly zero is so by the model's structure.
			entry := monodromy.At(i, j)
			if i == j || entry == 0 || from == 0 {
				continue
			}
			// The units overstate the error of a variable that is far from its origin.
			change := share * (math.Abs(entry) + min(to/from, 1/math.Abs(monodromy.At(j, i))))
			if i > j {
				change *= sign
			}
			disturbed.Set(i, j, entry+change)
		}
	}
	return disturbed
}

// longestDrift bounds how far an orbit is moved to see its multipliers change, in the unknowns' units.
const longestDrift = 1e-3

// drift returns how far the multipliers move within the orbit's own uncertainty, or nil where that
// cannot matter. It does at a fold, whose place is known only to the square root of the tolerance.
func (s *shot) drift(multipliers []complex128, errors []float64) []float64 {
	// Near a fold, a multiplier is off by about the root of the error: by foldReach times that at most.
	// The miss counts missMargin times, since Newton's step goes only halfway to a double root.
	const foldReach, missMargin = 10, 2
	problem, doubtful := s.returns[0].Problem, false
	for i, mu := range multipliers {
		gap := cmplx.Abs(mu - 1)
		doubtful = doubtful || gap > errors[i] && gap < foldReach*math.Sqrt(s.tangentError())
	}
	if !doubtful || len(s.unknowns) == 0 {
		return nil
	}
	misses := make([]float64, len(s.miss))
	for k, miss := range s.miss {
		// Unequal shares keep them out of any subspace of symmetry.
		misses[k] = missMargin*miss + math.Copysign(s.noise()*(3-float64(k%3)), miss)
	}
	step := linear.Solve(s.jacobian(0), misses)
	defer s.m.Borrow(problem)()
	if step == nil {
		return nil
	}
	moved, err := shoot(s.m, s.moved(step, -min(1, longestDrift/floats.Norm(step, math.Inf(1)))))
	if err != nil {
		return nil
	}
	return distances(multipliers, linear.Eigenvalues(moved.monodromy()))
}
