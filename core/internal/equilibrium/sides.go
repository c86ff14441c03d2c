package equilibrium

import (
	"cmp"
	"math"
	"slices"
)

// Side is the flow on one side of a switch that an equilibrium lies on.
type Side struct {
	// Point has the eigenvalues there, and a state just off the switch.
	Point
	// Push is 0 if the flow dies down toward the equilibrium. Otherwise it is -1 where the flow
	// pushes toward the switch, and 1 where it pushes away.
	Push float64
}

const (
	// sideStep is how far off a switch its sides are looked at, in units.
	sideStep = 1e-11
	// A slope or rate jumps if it changes over that step by jumpShare of what it does over a longer one.
	longerStep, jumpShare = 16, 0.9
	// sideError is the relative error that the step causes in an eigenvalue, with a wide margin.
	sideError = 100 * sideStep
)

// sidesOf returns the sides of the first switch through a state, the less stable first, or nil.
func (f *Field) sidesOf(state, units []float64) []Side {
	for k := range units {
		across := make([]float64, len(units))
		across[k] = sideStep * units[k]
		if !f.jumpsAlong(state, across) {
			continue
		}
		var sides []Side
		for _, sign := range [...]float64{-1, 1} {
			side := Side{Point: f.roundedOnly(f.moved(state, across, sign))}
			near, far := slices.Clone(f.at(side.State).rates), f.at(f.moved(state, across, sign*longerStep))
			for row, rate := range near {
				if math.Abs(rate) > far.noise(row) && math.Abs(rate) > jumpShare*math.Abs(far.rates[row]) {
					side.Push = math.Copysign(1, sign*near[k])
				}
			}
			if !slices.ContainsFunc(near, notFinite) {
				sides = append(sides, side)
			}
		}
		slices.SortStableFunc(sides, func(a, b Side) int { return cmp.Compare(b.leading(), a.leading()) })
		return sides
	}
	return nil
}

// jumpsAlong reports whether the flow or its slopes differ on the two sides of a state.
func (f *Field) jumpsAlong(state, across []float64) bool {
	// A smooth function changes by far less than this share over a side step.
	const visible = 1e-6
	values := func(length float64) []float64 {
		s := f.at(f.moved(state, across, length))
		return slices.Concat(s.slopes, s.rates)
	}
	left, right, farLeft, farRight := values(-1), values(1), values(-longerStep), values(longerStep)
	for k := range left {
		jump := math.Abs(right[k] - left[k])
		if jump > visible*math.Abs(left[k]) && jump > jumpShare*math.Abs(farRight[k]-farLeft[k]) {
			return true
		}
	}
	return false
}

// roundedOnly linearizes beside an equilibrium, where the step off the switch is the state's error.
func (f *Field) roundedOnly(state []float64) Point {
	p := Point{State: state, Eigenvalues: f.eigenvalues(f.at(state).slopes)}
	for _, value := range p.Eigenvalues {
		p.errors = append(p.errors, sideError*math.Hypot(real(value), imag(value)))
	}
	return p
}

func (s Side) leading() float64 {
	if len(s.Eigenvalues) == 0 {
		return 0
	}
	return real(s.Eigenvalues[0])
}

// draws reports whether the flow of one variable leads to the switch from this side.
func (s Side) draws() bool { return s.Push < 0 || s.Push == 0 && s.Contracts() }

// sideOf returns the side of a switch in one variable that a state is on.
func (p Point) sideOf(state []float64) Side {
	for i, x := range p.Sides[0].State {
		if (x-p.State[i])*(state[i]-p.State[i]) > 0 {
			return p.Sides[0]
		}
	}
	return p.Sides[1]
}

// stableOnSwitch is exact for one variable and for a continuous flow in the plane (Freire et al.
// 1998). Beyond that it asks that both sides contract.
func stableOnSwitch(sides []Side) bool {
	repels := func(s Side) bool { return !s.draws() }
	if len(sides[0].Eigenvalues) == 1 {
		return !slices.ContainsFunc(sides, repels)
	}
	if slices.ContainsFunc(sides, func(s Side) bool { return s.Push != 0 }) {
		return false
	}
	if len(sides[0].Eigenvalues) > 2 {
		return !slices.ContainsFunc(sides, repels)
	}
	// Each half turn multiplies the distance by exp(π × real / imaginary part). A node keeps the motion.
	growth, caught := 0.0, false
	for _, s := range sides {
		switch {
		case s.Turns():
			growth += s.leading() / math.Abs(imag(s.Eigenvalues[0]))
		case s.Contracts():
			caught = true
		default:
			return false
		}
	}
	return caught || growth < -sideError
}
