package search

import (
	"math"

	"saltus/core/internal/poincare"
)

const (
	// maxTrials bounds the evaluations of the model in one count.
	maxTrials = 1_000_000
	// The model's error grows along a path. So a point is lower than the start only by clearlyLower, and
	// all between two paths are only if both are by farLower.
	clearlyLower, farLower = 20 * scanTolerance, 0.5
	// A path that comes within nearMiss of closing may close under the true map.
	nearMiss = 5 * scanTolerance
	// An interval of the relative width narrowest is not halved, being close to rounding.
	narrowest = 1e-13
	// Two paths within adjacent samples of each other have no feature of the graph between them.
	adjacent = 1.5
)

// trial is the path of a point under the model.
type trial struct {
	// path has order + 1 coordinates, which are NaN once it has met a gap. index places each in
	// the graph.
	path, index []float64
	// rising has bit k set if the graph rises at path[k].
	rising uint64
}

func (t trial) miss() float64 { return t.path[len(t.path)-1] - t.path[0] }

// Guesses returns the model's periodic orbits of the given order or a divisor, each from its
// lowest point. It reports false if there are too many to count.
func (s *Scan) Guesses(order int) (guesses [][]poincare.Point, complete bool) {
	if len(s.samples) == 0 {
		return nil, false
	}
	trials := 0
	try := func(u float64) trial {
		trials++
		t := trial{path: make([]float64, order+1), index: make([]float64, order+1)}
		for k := range t.path {
			t.path[k] = u
			beside, _ := lookUp(s.samples, u+hair)
			u, t.index[k] = lookUp(s.samples, u)
			if beside > u {
				t.rising |= 1 << k
			}
		}
		return t
	}
	offer := func(t trial) {
		guess := make([]poincare.Point, order)
		for k := range guess {
			if t.path[k] < t.path[0]-clearlyLower {
				return
			}
			guess[k] = s.line.Point(s.unwarp(t.path[k]))
		}
		guesses = append(guesses, guess)
	}
	var earlier trial
	var visit func(a, b trial)
	visit = func(a, b trial) {
		apart, lower := compare(a, b)
		middle := (a.path[0] + b.path[0]) / 2
		crosses := a.miss()*b.miss() <= 0
		tiny := b.path[0]-a.path[0] < narrowest*(1+math.Abs(middle))
		switch {
		case lower || trials > maxTrials:
		case !tiny && (apart || crosses && math.Abs(a.miss()-b.miss()) > scanTolerance):
			half := try(middle)
			visit(a, half)
			visit(half, b)
			return
		case crosses && !apart:
			offer(a)
			// Two orbits that have just been born in a fold may lie within the model's error.
		case earlier.path != nil && math.Abs(a.miss()) < min(nearMiss, math.Abs(earlier.miss()), math.Abs(b.miss())) &&
			earlier.miss()*a.miss() > 0:
			offer(earlier)
			offer(b)
		}
		earlier = a
	}
	previous := try(s.samples[0].X)
	for _, sample := range s.samples[1:] {
		next := try(sample.X)
		visit(previous, next)
		previous = next
	}
	return guesses, trials <= maxTrials && !s.partial
}

// compare reports whether two paths come too far apart, or to both sides of a fold, to interpolate
// between, and whether before that both fall clearly below their start, so that no cycle between
// them starts at its lowest point.
func compare(a, b trial) (apart, lower bool) {
	for k := range a.path {
		x, y := a.path[k], b.path[k]
		switch {
		case math.IsNaN(x) && math.IsNaN(y):
			return false, true
		case math.IsNaN(x) || math.IsNaN(y):
			return b.path[0]-a.path[0] > negligible, false
		case k < len(a.path)-1 && (math.Abs(a.index[k]-b.index[k]) > adjacent || (a.rising^b.rising)>>k&1 == 1 && math.Abs(x-y) > hair):
			return true, false
		case k > 0 && k < len(a.path)-1 && max(x, y)+math.Abs(x-y) < a.path[0]-farLower:
			return false, true
		}
	}
	return false, false
}
