package lab

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// A rate is tried at signProbes states, up to signReach times larger or smaller than the start.
const (
	signProbes = 64
	signReach  = 100
	// A symmetry is an identity, so few probes show it.
	mirrorProbes = 8
)

// Nonnegative returns the set of variables that start at zero or above and that the flow, noise or map cannot
// take below it, such as populations and concentrations. It goes by samples, and ignores jumps.
func (s *Setting) Nonnegative() (set uint64) {
	rates := map[int]*kernel.Function{}
	for i, v := range s.Model.Variables {
		if s.Start[i] >= 0 {
			set |= 1 << i
		}
		if v.Rate != nil {
			rates[i] = kernel.NewFunction([]*expr.Node{withNoiseAgainst(v)})
		}
	}
	if last := s.Model.Generation(); last >= 0 {
		for _, step := range s.Model.Impulses[last].Jumps {
			rates[step.Variable] = kernel.NewFunction([]*expr.Node{step.Value})
		}
	}
	// One variable that may be negative can draw others after it.
	for before := uint64(0); set != before; {
		before = set
		for i, rate := range rates {
			if before>>i&1 == 1 && fallsAtZero(s, i, rate, before) {
				set &^= 1 << i
			}
		}
	}
	return set
}

// withNoiseAgainst returns v's rate, or -1 wherever a noise acts on it, since that pushes both ways.
func withNoiseAgainst(v model.Variable) *expr.Node {
	rate := v.Rate
	for _, factor := range v.Diffusion {
		if factor != nil {
			rate = factor.Abs().Above(0).Select(rate.Const(-1), rate)
		}
	}
	return rate
}

// fallsAtZero reports whether a variable's rate can be negative where the variable is zero and
// those of a set are positive. Unless zero is at rest, a map is tried away from it too.
func fallsAtZero(s *Setting, variable int, rate *kernel.Function, positive uint64) bool {
	random, state := rand.New(rand.NewPCG(1, 1)), make([]float64, len(s.Start))
	until := DefaultsOf(s.Model).Until
	draw := func(i int) float64 {
		value := cmp.Or(math.Abs(s.Start[i]), 1) * math.Pow(signReach, 2*random.Float64()-1)
		if positive>>i&1 == 0 && random.IntN(2) == 0 {
			return -value
		}
		return value
	}
	rate.Outside = func(leaf *expr.Node, _ float64) float64 {
		delayed, _ := leaf.Delayed()
		return draw(delayed)
	}
	for range signProbes {
		for i := range state {
			state[i] = draw(i)
		}
		t, own := until*random.Float64(), state[variable]
		state[variable] = 0
		next := rate.At(t, state, s.Params)[0]
		if next > 0 && s.Model.Generation() >= 0 {
			state[variable] = own
			next = rate.At(t, state, s.Params)[0]
		}
		if next < 0 {
			return true
		}
	}
	return false
}

// Mirrored returns those of a set of variables whose sign can be reversed without changing the flow, as in
// x' = r x - x³. Such a variable is an amplitude and no population, though zero is a wall for it.
func (s *Setting) Mirrored(set uint64) uint64 {
	var rates []*expr.Node
	var owners []int
	for i, v := range s.Model.Variables {
		if v.Rate != nil {
			rates, owners = append(rates, v.Rate), append(owners, i)
		}
	}
	flow, random, state := kernel.NewFunction(rates), rand.New(rand.NewPCG(1, 1)), make([]float64, len(s.Start))
	// The past is the present, times a factor for each delay.
	flow.Outside = func(leaf *expr.Node, _ float64) float64 {
		delayed, delay := leaf.Delayed()
		return state[delayed] * math.Sqrt(float64(2+delay))
	}
	for probe := 0; probe < mirrorProbes && set != 0; probe++ {
		for i, start := range s.Start {
			state[i] = cmp.Or(math.Abs(start), 1) * math.Pow(signReach, 2*random.Float64()-1)
		}
		own := slices.Clone(flow.At(0, state, s.Params))
		for k, i := range owners {
			if set>>i&1 == 1 {
				state[i], own[k] = -state[i], -own[k]
				if !slices.Equal(own, flow.At(0, state, s.Params)) {
					set &^= 1 << i
				}
				state[i], own[k] = -state[i], -own[k]
			}
		}
	}
	return set
}
