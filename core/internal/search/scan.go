package search

import (
	"cmp"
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
	// expected has the places that will be sampled next, in order, and ready the returns from the first of them.
	expected []float64
	ready    []poincare.Attempt
	// work is the solver's for the last sample.
	work int
}

const (
	// densityKnee is below any density that matters, with room left against underflow. A typical size
	// counts as leastTypical at least, to be far above it.
	densityKnee, leastTypical = 1e-200, 1e-100
	// Another variable has its knee at kneeShare of its size, and so reaches further by kneeReach.
	kneeShare, kneeReach = 1. / 8, 3
	// The scan reaches above a typical size by the factor e^reachUp, and below it finely as far as
	// e^-reachDown.
	reachUp, reachDown = 9, 25
	// The first grid only has to show refinement where to look. Far below reachDown the map is
	// linear, and has deepStep. A phase has phaseStep.
	gridStep, deepStep, phaseStep = 0.5, 40, 1. / 32
	// scanTolerance is the model's error, which Newton's method then removes. It doubles where the
	// graph rises by steepRise between two samples, since a steep crossing is well placed anyway.
	scanTolerance, steepRise = 1e-3, 10
	// A flaw or a width below negligible is the noise of a return.
	negligible = 1e-9
	// hair is a distance within which the model need not be resolved.
	hair = 1e-6
	// maxSteps bounds the solver's steps for one scan. Far out, a model is often stiff.
	maxSteps = 3_000_000
	// A map with more than maxTears is likely to have infinitely many, with orbits between them.
	maxTears = 16
)

// NewScan samples a line. The negative side of a density is left out unless negative is set.
func NewScan(ctx context.Context, line *Line, negative bool) *Scan {
	return newScan(ctx, line, negative, maxHalvings)
}

func newScan(ctx context.Context, line *Line, negative bool, halvings int) *Scan {
	s := &Scan{line: line, knee: 1}
	m, v := line.Map, line.Variable
	var grid []float64
	switch {
	case v < 0:
		grid = steps(0, math.Asinh(1), phaseStep)
	case m.Run.Density(v):
		s.knee = densityKnee
		typical := s.warp(max(m.Sizes[v], leastTypical))
		if m.Sizes[v] == 0 {
			typical = s.warp(1)
		}
		grid = append(steps(1, typical-reachDown-gridStep, deepStep), steps(typical-reachDown, typical+reachUp, gridStep)...)
	default:
		negative = true
		if m.Sizes[v] > 0 {
			s.knee = kneeShare * m.Sizes[v]
		}
		grid = steps(gridStep/4, reachUp+kneeReach, gridStep/2)
	}
	if negative && v >= 0 {
		mirrored := make([]float64, len(grid), 2*len(grid))
		for i, u := range grid {
			mirrored[len(grid)-1-i] = -u
		}
		grid = append(mirrored, grid...)
	}
	flaw := func(a, middle, b Sample) float64 {
		return math.Abs(hermite(a, b, middle.X)-middle.Y) / (1 + math.Abs(b.Y-a.Y)/steepRise)
	}
	first := s.refine(ctx, s.coarse(ctx, grid), func(a, middle, b Sample) bool { return flaw(a, middle, b) > scanTolerance }, halvings)
	// An error counts for more where the next return magnifies it.
	s.samples = s.refine(ctx, first, func(a, middle, b Sample) bool {
		flaw := flaw(a, middle, b)
		below, _ := lookUp(first, middle.Y-flaw)
		above, _ := lookUp(first, middle.Y+flaw)
		return flaw > negligible && (math.Abs(above-below) > scanTolerance || math.IsNaN(above) != math.IsNaN(below))
	}, halvings)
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
// The nearest spared samples on each side are taken at any cost.
const costly, spared = 10_000, 8

// coarse samples the grid. It leaves out the ends beyond the first costly return on either side of
// the anchor, since those further out cost more still.
func (s *Scan) coarse(ctx context.Context, grid []float64) (samples []Sample) {
	middle, _ := slices.BinarySearch(grid, s.warp(s.line.Coordinate(&s.line.anchor)))
	for _, direction := range []int{-1, 1} {
		s.expected, s.ready = grid[middle:], nil
		if direction < 0 {
			s.expected = slices.Clone(grid[:middle])
			slices.Reverse(s.expected)
		}
		for i := middle + min(direction, 0); i >= 0 && i < len(grid) && ctx.Err() == nil; i += direction {
			samples = append(samples, s.sample(grid[i]))
			if s.work > cmp.Or(s.line.Map.MaxSteps, costly) && (i-middle)*direction > spared {
				break
			}
		}
		if direction < 0 {
			slices.Reverse(samples)
		}
	}
	return samples
}

// refine is the function, and expects the middle of each interval.
func (s *Scan) refine(ctx context.Context, coarse []Sample, rough func(a, middle, b Sample) bool, halvings int) []Sample {
	s.expected, s.ready = nil, nil
	for i := 1; i < len(coarse); i++ {
		if a, b := coarse[i-1], coarse[i]; worthHalving(a, b) {
			s.expected = append(s.expected, (a.X+b.X)/2)
		}
	}
	return refine(s.affordable(ctx), s.sample, coarse, rough, halvings)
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
	attempt := s.attempt(u)
	plain := s.line.sampleOf(s.unwarp(u), attempt.Return)
	s.steps, s.work = s.steps+attempt.Work, attempt.Work
	slope := plain.Slope * math.Hypot(plain.X, s.knee) / math.Hypot(plain.Y, s.knee)
	return Sample{X: u, Y: s.warp(plain.Y), Slope: slope}
}

// attempt takes an expected place abreast with the next ones, unless returns are so costly that those may not be wanted.
func (s *Scan) attempt(u float64) (attempt poincare.Attempt) {
	const batch, cheap = 8, costly / 10
	if len(s.expected) == 0 || s.expected[0] != u {
		return s.applyAt(u)[0]
	}
	if len(s.ready) == 0 && s.work > cheap {
		s.ready = s.applyAt(u)
	} else if len(s.ready) == 0 {
		s.ready = s.applyAt(s.expected[:min(batch, len(s.expected))]...)
	}
	attempt, s.expected, s.ready = s.ready[0], s.expected[1:], s.ready[1:]
	return attempt
}

func (s *Scan) applyAt(places ...float64) []poincare.Attempt {
	points := make([]poincare.Point, len(places))
	for i, u := range places {
		points[i] = s.line.Point(s.unwarp(u))
	}
	return s.line.Map.ApplyEach(points)
}
