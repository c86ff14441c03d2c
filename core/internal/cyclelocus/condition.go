package cyclelocus

import (
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/orbit"
)

// condition is the function of a cycle that is zero on the curve.
func (s *system) condition(e orbit.Equations) float64 {
	switch {
	case s.touch != nil:
		return s.touch.miss(s.m, e)
	case s.invader >= 0:
		return e.Growth(s.invader)
	}
	return critical(s.kind, e.Multipliers())
}

// critical is zero where multipliers are those of a flip, a fold or a torus, and of size about 1 far from that.
func critical(kind orbit.Kind, multipliers []complex128) float64 {
	product := complex128(1)
	for i, mu := range multipliers {
		switch kind {
		case orbit.Flip:
			product *= fromOne(-mu)
		case orbit.Torus:
			for _, other := range multipliers[:i] {
				product *= fromOne(mu * other)
			}
		default:
			product *= fromOne(mu)
		}
	}
	return real(product)
}

// fromOne is 1 - mu, scaled so that a huge multiplier does not swamp the others.
func fromOne(mu complex128) complex128 { return (1 - mu) / complex(math.Hypot(1, cmplx.Abs(mu)), 0) }

// twice is zero where a multiplier that is known to equal one is double. It is the characteristic
// polynomial's slope, which keeps its digits where the multipliers themselves lose half of them.
func twice(one complex128, multipliers []complex128) float64 {
	var sum complex128
	scale := 1.0
	for i, mu := range multipliers {
		product := complex128(1)
		for j, other := range multipliers {
			if j != i {
				product *= 1 - other/one
			}
		}
		sum, scale = sum+product, scale*math.Hypot(1, cmplx.Abs(mu))
	}
	return real(sum) / scale
}

// split separates the multipliers that make a bifurcation from the others.
func split(kind orbit.Kind, multipliers []complex128) (own, others []complex128) {
	var chosen []int
	least := math.Inf(1)
	consider := func(miss complex128, indices ...int) {
		if cmplx.Abs(miss) < least {
			chosen, least = indices, cmplx.Abs(miss)
		}
	}
	for i, mu := range multipliers {
		switch kind {
		case orbit.Flip:
			consider(mu+1, i)
		case orbit.Torus:
			for j, other := range multipliers[:i] {
				consider(mu*other-1, j, i)
			}
		case orbit.Fold, orbit.Transcritical:
			consider(mu-1, i)
		default:
		}
	}
	for i, mu := range multipliers {
		if slices.Contains(chosen, i) {
			own = append(own, mu)
		} else {
			others = append(others, mu)
		}
	}
	return own, others
}

// others returns the multipliers within the cycle's face that the curve leaves free.
func (s *system) others(n *node) []complex128 {
	if s.invader >= 0 {
		return n.Multipliers()
	}
	_, others := split(s.kind, n.Multipliers())
	return others
}

// outward is positive if the cycle repels in some direction besides that of its bifurcation.
func (s *system) outward(n *node) float64 {
	if s.touch != nil && s.touch.fires {
		// The variant's multipliers are not the model's.
		if s.attractsBeside(n) {
			return -1
		}
		return 1
	}
	most := -1.0
	for _, mu := range s.others(n) {
		most = max(most, math.Tanh(math.Log(cmplx.Abs(mu))))
	}
	for _, v := range n.Absent() {
		// The stages of one species share their growth.
		if growth := n.Growth(v); s.invader < 0 || growth != n.Growth(s.invader) {
			most = max(most, math.Tanh(growth))
		}
	}
	return most
}
