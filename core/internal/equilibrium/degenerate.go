package equilibrium

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// singular is the share of its terms below which a slope is zero, once an eigenvalue is known to be.
const singular = 1e-7

// nullDirections returns those in which the rates hardly change, each of length 1 in the units.
func (f *Field) nullDirections(state, units []float64) [][]float64 {
	s, right := f.at(state), make([]float64, len(units))
	basis := nullSpace(f.equations(s, right), units, singular)
	if len(basis) == 0 {
		// Inverse iteration finds the slowest direction, and quickly, since the others are far faster.
		const iterations = 3
		for k, unit := range units {
			right[k] = unit * scatter(0, k)
		}
		for range iterations {
			right = solve(f.equations(s, right), units)
			if right == nil {
				return nil
			}
			floats.Scale(1/lengthIn(units, right), right)
		}
		basis = [][]float64{right}
	}
	for _, direction := range basis {
		floats.Scale(1/lengthIn(units, direction), direction)
	}
	return basis
}

// continuumAt counts the directions in which other equilibria go on from one.
func (f *Field) continuumAt(state, units []float64) (dimension int) {
	const (
		// Shorter probes would stay within the blur of a multiple root.
		longProbe, shortProbe = 1e-2, 1e-3
		// An equilibrium must be within strayShare of the probe's length from its tip, and another one
		// further out by a factor that no regular row of equilibria would match.
		strayShare, further = 0.25, 1.7
	)
	n := newton{Field: f, level: state}
	goesOn := func(direction []float64, length float64) bool {
		guess := f.moved(state, direction, length)
		found := slices.Clone(guess)
		return n.converge(found) && f.distance(found, guess, units) < strayShare*math.Abs(length)
	}
	for _, direction := range f.nullDirections(state, units) {
		for _, length := range [...]float64{longProbe, -longProbe, shortProbe, -shortProbe} {
			if goesOn(direction, length) && goesOn(direction, further*length) {
				dimension++
				break
			}
		}
	}
	return dimension
}

func (f *Field) distance(a, b, units []float64) (distance float64) {
	for k, i := range f.unknowns {
		distance = max(distance, math.Abs(a[i]-b[i])/units[k])
	}
	return distance
}

// connected reports whether a path of equilibria leads from one to another.
func (f *Field) connected(from, to []float64) bool {
	// A curved path may be detour times as long as the straight one.
	const strides, detour = 16, 4
	units, n := f.unitsAt(from, to, f.Typical), newton{Field: f, level: from}
	stride, here := f.distance(from, to, units)/strides, slices.Clone(from)
	for range detour * strides {
		left := f.distance(here, to, units)
		if left <= stride {
			return true
		}
		guess := slices.Clone(here)
		for _, i := range f.unknowns {
			guess[i] += float64(stride / left * (to[i] - here[i]))
		}
		copy(here, guess)
		converged := n.converge(here)
		if !converged || f.distance(here, guess, units) > 2*stride {
			return false
		}
	}
	return false
}

// slowFlow is the motion on the centre manifold of a single zero eigenvalue.
type slowFlow struct {
	// gauge measures how far along it a state is.
	gauge []float64
	// inward says whether it leads to the point from the negative side, and from the positive.
	inward [2]bool
}

// slowFlowAt returns nil if rounding hides the motion.
func (f *Field) slowFlowAt(state, units []float64) *slowFlow {
	// The nearest motion that rounding does not hide decides, so the search goes outward from there.
	const nearest, widening = 1e-12, 4
	directions := f.nullDirections(state, units)
	if len(directions) != 1 {
		return nil
	}
	slow, along := &slowFlow{gauge: make([]float64, len(state))}, directions[0]
	for k, i := range f.unknowns {
		slow.gauge[i] = along[k] / units[k] / units[k]
	}
	for side, sign := range [...]float64{-1, 1} {
		speed := 0.0
		for length := nearest; length < 1 && speed == 0; length *= widening {
			speed = f.slowSpeed(state, f.moved(state, along, sign*length), along, slow.gauge, units)
		}
		if speed == 0 {
			return nil
		}
		slow.inward[side] = speed*sign < 0
	}
	return slow
}

// slowSpeed moves a guess across the slow direction until the flow is along that, and returns its
// speed there. It is 0 if that is lost in rounding.
func (f *Field) slowSpeed(rest, guess, along, gauge, units []float64) (speed float64) {
	// The guess is close, so a few of Newton's steps reach rounding. The speed's unit is so small
	// that it is the last choice for a pivot.
	const iterations, speedUnit = 6, 1e-300
	n := len(units)
	for range iterations {
		s := f.at(guess)
		rows := f.equations(s, s.rates)
		for k := range rows {
			entry := along[k]
			if f.heldByTotal(k) {
				entry = 0
			}
			rows[k] = slices.Insert(rows[k], n, entry)
		}
		across := make([]float64, n+2)
		for k, i := range f.unknowns {
			across[k] = gauge[i]
		}
		step := solve(append([][]float64{across}, rows...), append(slices.Clip(units), speedUnit))
		if step == nil {
			return 0
		}
		guess, speed = f.moved(guess, step, -1), step[n]
	}
	if f.at(guess).still() || f.blend(rest, guess) {
		return 0
	}
	return speed
}

// Draws reports whether the point attracts a state that is very close to it.
func (p Point) Draws(state []float64) bool {
	if p.slow == nil {
		return p.Stable() || p.SemiStable() && p.sideOf(state).draws()
	}
	ahead := 0.0
	for i, weight := range p.slow.gauge {
		ahead += weight * (state[i] - p.State[i])
	}
	return p.restContracts() && (ahead < 0 && p.slow.inward[0] || ahead > 0 && p.slow.inward[1])
}
