package equilibrium

import (
	"cmp"
	"math"
	"slices"
)

// style is one guess about where a model's features lie.
type style int

const (
	inBox style = iota
	nearSizes
	nearMotion
	farTogether
	farApart
)

// The reach of each style. All but the first are powers of ten, of the variables' sizes.
const (
	// The box is a little larger than the motion, which may circle an equilibrium at its edge.
	boxReach = 1.5
	// Equilibria that the motion does not show are mostly within a few decades of it.
	sizesBelow, sizesAbove = -2, 2.5
	// One that the motion passes may have a basin as small as nearestToMotion.
	nearestToMotion = -7
	// Far ones come from parameters of extreme size, and scale all variables or only some.
	togetherReach, apartReach = 12, 9
)

// zeroChance is how often a variable starts at zero, where many equilibria lie.
const zeroChance = 0.15

func (s *search) scattered(kind style) []float64 {
	guess, draw := slices.Clone(s.Start), s.random.Float64
	decades := func(from, to float64) float64 { return math.Pow(10, from+(to-from)*draw()) }
	centre, common, nearness := s.Start, decades(-togetherReach, togetherReach), decades(nearestToMotion, 0)
	if len(s.Seen) > 0 {
		centre = s.Seen[s.random.IntN(len(s.Seen))]
	}
	for _, i := range s.unknowns {
		sign := float64(1 - 2*s.random.IntN(2))
		switch kind {
		case inBox:
			guess[i] = sign * boxReach * s.Sizes[i] * draw()
		case nearSizes:
			guess[i] = sign * s.Sizes[i] * decades(sizesBelow, sizesAbove)
		case nearMotion:
			guess[i] = centre[i] + sign*s.Sizes[i]*nearness*draw()
		case farTogether:
			guess[i] = sign * s.Sizes[i] * common * decades(-1, 1)
		case farApart:
			guess[i] = sign * s.Sizes[i] * decades(-apartReach, apartReach)
		}
		if s.Positive>>i&1 == 1 {
			guess[i] = math.Abs(guess[i])
		}
		if kind != nearMotion && draw() < zeroChance {
			guess[i] = 0
		}
	}
	return guess
}

// tryAround starts between a point and others, and beyond it, as saddles lie between stable points.
// A point that these starts meet again was no lucky find.
func (s *search) tryAround(k int) {
	// All pairs would cost the square of their number.
	const partners = 6
	here := s.points[k].State
	for turn := range min(k, partners) {
		other := s.points[(k-1-turn)%len(s.points)].State
		for way, share := range [...]float64{0.5, 0.25, 0.75, -1, 2} {
			guess := slices.Clone(here)
			for _, i := range s.unknowns {
				guess[i] += share * (other[i] - here[i])
			}
			s.tryAllWays(guess, 1+way%2*2)
		}
	}
}

// scanLine brackets the roots of one variable's rate, at all distances from zero and from the start.
func (s *search) scanLine() {
	// Roots a fifth apart are told apart, at any size that units can cause. Newton's steps are kept to
	// a part of the bracket, so as to stay near it.
	const perDecade, decades, parts = 12, 24, 8
	i, state := s.unknowns[0], slices.Clone(s.Start)
	var grid []float64
	stride := max(s.Thrift, 1)
	for k := int(s.Seed%uint64(stride)) - perDecade*decades; k <= perDecade*decades; k += stride { //nolint:gosec // Both are small.
		offset := s.Sizes[i] * math.Pow(10, float64(k)/perDecade)
		grid = append(grid, offset, -offset, s.Start[i]+offset, s.Start[i]-offset)
	}
	slices.Sort(grid)
	rate := func(x float64) float64 {
		state[i] = x
		return s.at(state).rates[0]
	}
	var brackets [][2]float64
	for k := 1; k < len(grid); k++ {
		if rate(grid[k-1])*math.Copysign(1, rate(grid[k])) < 0 {
			brackets = append(brackets, [2]float64{grid[k-1], grid[k]})
		}
	}
	// If there are too many, those near the start matter most.
	slices.SortStableFunc(brackets, func(a, b [2]float64) int {
		return cmp.Compare(math.Abs(a[0]-s.Start[i]), math.Abs(b[0]-s.Start[i]))
	})
	for _, bracket := range brackets {
		state[i] = (bracket[0] + bracket[1]) / 2
		guess := slices.Clone(state)
		// A sign change is evidence by itself, so it counts twice.
		for range 2 {
			s.try(guess, newton{reach: []float64{(bracket[1] - bracket[0]) / parts}})
		}
	}
}
