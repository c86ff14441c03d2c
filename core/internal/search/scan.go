package search

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/poincare"
)

// Scan is a model of a one-dimensional return map over all of its range, on which periodic points
// can be counted cheaply.
//
// Its coordinate is asinh(x / knee), which is linear near zero and logarithmic beyond the knee.
// That of a density has its knee so low that it is a logarithm throughout.
type Scan struct {
	line    *Line
	knee    float64
	samples []Sample
	// steps counts the solver's, and partial is set if some of the map is unresolved.
	steps   int
	partial bool
}

const (
	densityKnee = 1e-200
	// The scan reaches above a typical size by the factor e^reachUp, and below it finely as far as
	// e^-reachDown.
	reachUp, reachDown = 9, 25
	gridStep           = 0.5
	scanTolerance      = 1e-3
	// hair is a distance within which the model need not be resolved.
	hair = 1e-6
	// maxSteps bounds the solver's steps for one scan. Far out, a model is often stiff.
	maxSteps = 3_000_000
	// A map with more than maxTears is likely to have infinitely many, with orbits between them.
	maxTears = 16
	// maxTrials bounds the evaluations of the model in one count.
	maxTrials = 1_000_000
)

// NewScan samples a line. The negative side of a density is left out unless negative is set.
func NewScan(ctx context.Context, line *Line, negative bool) *Scan {
	s := &Scan{line: line, knee: 1}
	m, v := line.Map, line.Variable
	var grid []float64
	switch {
	case v < 0:
		grid = steps(0, math.Asinh(1), 1./32)
	case m.Run.Density(v):
		s.knee = densityKnee
		typical := s.warp(max(m.Sizes[v], 1e-100))
		if m.Sizes[v] == 0 {
			typical = s.warp(1)
		}
		grid = append(steps(1, typical-reachDown-gridStep, 40), steps(typical-reachDown, typical+reachUp, gridStep)...)
	default:
		if negative = true; m.Sizes[v] > 0 {
			s.knee = m.Sizes[v] / 8
		}
		grid = steps(gridStep/4, reachUp+3, gridStep/2)
	}
	if negative && v >= 0 {
		mirrored := make([]float64, len(grid), 2*len(grid))
		for i, u := range grid {
			mirrored[len(grid)-1-i] = -u
		}
		grid = append(mirrored, grid...)
	}
	flaw := func(a, middle, b Sample) float64 {
		return math.Abs(hermite(a, b, middle.X)-middle.Y) / (1 + math.Abs(b.Y-a.Y)/10)
	}
	first := Refine(s.affordable(ctx), s.sample, s.coarse(ctx, grid), func(a, middle, b Sample) bool { return flaw(a, middle, b) > scanTolerance })
	// An error counts for more where the next return magnifies it.
	s.samples = Refine(s.affordable(ctx), s.sample, first, func(a, middle, b Sample) bool {
		flaw := flaw(a, middle, b)
		below, _ := lookUp(first, middle.Y-flaw)
		above, _ := lookUp(first, middle.Y+flaw)
		return flaw > 1e-9 && (math.Abs(above-below) > scanTolerance || math.IsNaN(above) != math.IsNaN(below))
	})
	tears := 0
	for _, sample := range s.samples {
		if sample.Torn && sample.defined() {
			tears++
		}
	}
	s.partial = s.partial || tears > maxTears
	return s
}

// costly is the number of steps at which a return is not worth having.
const costly = 10_000

// coarse samples the grid. It leaves out the ends beyond the first costly return on either side of
// the anchor, since those further out cost more still.
func (s *Scan) coarse(ctx context.Context, grid []float64) (samples []Sample) {
	middle, _ := slices.BinarySearch(grid, s.warp(s.line.Coordinate(&s.line.anchor)))
	for _, direction := range []int{-1, 1} {
		for i := middle + min(direction, 0); i >= 0 && i < len(grid) && ctx.Err() == nil; i += direction {
			samples = append(samples, s.sample(grid[i]))
			if s.line.Map.Run.Work > costly && (i-middle)*direction > 8 {
				break
			}
		}
		if direction < 0 {
			slices.Reverse(samples)
		}
	}
	return samples
}

// affordable returns the test of whether refining may go on.
func (s *Scan) affordable(ctx context.Context) func() bool {
	return func() bool {
		s.partial = s.steps > maxSteps
		return !s.partial && ctx.Err() == nil
	}
}

// steps returns values from low to high, both included, at most step apart.
func steps(low, high, step float64) []float64 {
	n := math.Ceil((high - low) / step)
	var values []float64
	for k := 0.0; k <= n; k++ {
		values = append(values, low+(high-low)*k/n)
	}
	return values
}

func (s *Scan) warp(x float64) float64   { return math.Asinh(x / s.knee) }
func (s *Scan) unwarp(u float64) float64 { return math.Sinh(u) * s.knee }

func (s *Scan) sample(u float64) Sample {
	plain, _ := s.line.Iterate(s.unwarp(u), 1)
	s.steps += s.line.Map.Run.Work
	slope := plain.Slope * math.Hypot(plain.X, s.knee) / math.Hypot(plain.Y, s.knee)
	return Sample{X: u, Y: s.warp(plain.Y), Slope: slope}
}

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
			if u, t.index[k] = lookUp(s.samples, u); beside > u {
				t.rising |= 1 << k
			}
		}
		return t
	}
	offer := func(t trial) {
		guess := make([]poincare.Point, order)
		for k := range guess {
			if t.path[k] < t.path[0]-20*scanTolerance {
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
		tiny := b.path[0]-a.path[0] < 1e-13*(1+math.Abs(middle))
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
		case earlier.path != nil && math.Abs(a.miss()) < min(5*scanTolerance, math.Abs(earlier.miss()), math.Abs(b.miss())) &&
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

// compare reports whether two paths come too far apart, or to both sides of a fold, to interpolate between,
// and whether before
// that both fall clearly below their start, so that no cycle between them starts at its lowest point.
func compare(a, b trial) (apart, lower bool) {
	for k := range a.path {
		x, y := a.path[k], b.path[k]
		switch {
		case math.IsNaN(x) && math.IsNaN(y):
			return false, true
		case math.IsNaN(x) || math.IsNaN(y):
			return b.path[0]-a.path[0] > 1e-9, false
		case k < len(a.path)-1 && (math.Abs(a.index[k]-b.index[k]) > 1.5 || (a.rising^b.rising)>>k&1 == 1 && math.Abs(x-y) > hair):
			return true, false
		case k > 0 && k < len(a.path)-1 && max(x, y)+math.Abs(x-y) < a.path[0]-0.5:
			return false, true
		}
	}
	return false, false
}
