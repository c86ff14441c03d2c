package seek

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/lab"
)

// Sample is what is known of one point.
type Sample struct {
	X []float64
	// F is to be least. Other is what Front trades it against.
	F, Other float64
	// G has the excess of each constraint, which holds at or below 0, or for an equation at 0.
	G []float64
	// Effort is what the point cost, in the solver's plain steps. It must depend on the point alone.
	Effort float64
}

// Gap reports whether the function or a constraint has no value.
func (s Sample) Gap() bool { return lab.NotFinite(s.F) || slices.ContainsFunc(s.G, math.IsNaN) }

// Problem is a function with its constraints.
type Problem struct {
	Dimension int
	// Equations says of each constraint whether it is one.
	Equations []bool
	// Evaluate fills in samples of which X is given. It is called from several of Solve's tasks at once.
	Evaluate func(ctx context.Context, samples []Sample) error
	// Solve carries out a batch, as lab.Setting.SolveBatch does.
	Solve func(context.Context, lab.Batch) ([]lab.Answer, error)
	// Stage is told which share of a search will be done after its next batch.
	Stage func(share float64)
	Seed  int
	// Rough says that the last digits of an optimum would mean nothing, as for a mean of random paths.
	Rough bool
	// Tireless refines to the end, however slow the samples become.
	Tireless bool
}

// Search is a problem with what has been learnt of it.
type Search struct {
	Problem
	// Samples has those of the survey first.
	Samples []Sample
	// Evaluations counts all points so far.
	Evaluations int
	// Stamina is that of the present part.
	Stamina *Stamina

	ctx context.Context
	// err makes every later sample a gap, on which all methods soon end.
	err error
	// spacing is the survey's. scale and scales are typical differences in F, and sizes of G.
	spacing, scale float64
	scales         []float64
}

// New begins a search that ends with ctx.
func New(ctx context.Context, p Problem) *Search {
	return &Search{Problem: p, ctx: ctx, Stamina: &Stamina{}}
}

// Err is the first failure, after which no result means anything.
func (s *Search) Err() error { return s.err }

// At evaluates points.
func (s *Search) At(points ...[]float64) []Sample {
	samples := make([]Sample, len(points))
	for i, x := range points {
		samples[i].X = x
	}
	if s.Evaluations += len(points); s.err == nil && len(points) > 0 {
		s.err = s.Evaluate(s.ctx, samples)
	}
	for i := range samples {
		if s.Stamina.Spend(samples[i].Effort); s.err != nil {
			samples[i] = s.gapAt(points[i])
		}
	}
	return samples
}

func (s *Search) gapAt(x []float64) Sample {
	return Sample{X: x, F: math.NaN(), G: make([]float64, len(s.Equations))}
}

// EquationTolerance is the share of its typical excess within which an equation holds.
const EquationTolerance = 1e-9

// Breach is how far one constraint is violated, as a share of its typical excess.
func (s *Search) Breach(a Sample, constraint int) float64 {
	g := a.G[constraint]
	switch {
	case s.Equations[constraint]:
		return max(math.Abs(g)/s.scales[constraint]-EquationTolerance, 0)
	case g > 0:
		return max(g/s.scales[constraint], math.SmallestNonzeroFloat64)
	}
	return 0
}

// Violation sums the breaches. It is infinite only at a gap.
func (s *Search) Violation(a Sample) (sum float64) {
	if a.Gap() {
		return math.Inf(1)
	}
	for i := range a.G {
		sum += s.Breach(a, i)
	}
	return min(sum, math.MaxFloat64)
}

// Feasible reports whether a sample has a value and meets all constraints.
func (s *Search) Feasible(a Sample) bool { return s.Violation(a) == 0 }

// compare puts the better sample first.
func (s *Search) compare(a, b Sample) int {
	if a.Gap() && b.Gap() {
		return 0
	}
	return cmp.Or(cmp.Compare(s.Violation(a), s.Violation(b)), cmp.Compare(a.F, b.F))
}

// noise is the difference from a value of F that the solver's error could explain.
func (s *Search) noise(f float64) float64 { return 1e-9*math.Abs(f) + 1e-12*s.scale }

// Tied reports whether two samples are equally good, as far as can be told.
func (s *Search) Tied(a, b Sample) bool {
	if a.Gap() || b.Gap() {
		return a.Gap() == b.Gap()
	}
	return lab.Near(s.Violation(a), s.Violation(b), 1e-9) && math.Abs(a.F-b.F) <= s.noise(a.F)
}

// beats reports whether a is better than b by more than noise.
func (s *Search) beats(a, b Sample) bool { return s.compare(a, b) < 0 && !s.Tied(a, b) }

// leaps reports whether F differs by far more between two close samples than a slope would explain.
func (s *Search) leaps(a, b Sample) bool { return math.Abs(b.F-a.F) > 1e-5*s.scale+1e3*s.noise(a.F) }

// found is where a local search has ended. It is settled if no further one would gain anything.
type found struct {
	Sample
	settled bool
}

// each runs local searches side by side. Each has a Search of its own, with its own random numbers.
func (s *Search) each(count int, task func(own *Search, i int) found) []found {
	if s.err != nil {
		return nil
	}
	answers, err := s.Solve(s.ctx, lab.Batch{Tasks: count, Solve: func(ctx context.Context, from, to int) (answers []lab.Answer, err error) {
		for i := from; i < to && err == nil; i++ {
			own := *s
			own.ctx, own.Evaluations, own.Stamina = ctx, 0, s.Stamina.Fresh()
			f := task(&own, i)
			head := []float64{float64(own.Evaluations), truth(f.settled), f.F, f.Other, truth(own.Stamina.cut)}
			answers, err = append(answers, lab.Answer{Numbers: slices.Concat(head, f.X, f.G)}), own.err
		}
		return answers, err
	}})
	s.err = err
	var all []found
	for _, answer := range answers {
		head, rest := answer.Numbers[:5], answer.Numbers[5:]
		s.Evaluations, s.Stamina.cut = s.Evaluations+int(head[0]), s.Stamina.cut || head[4] == 1
		all = append(all, found{Sample{X: rest[:s.Dimension:s.Dimension], F: head[2], Other: head[3], G: rest[s.Dimension:]}, head[1] == 1})
	}
	return all
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func clamp(v float64) float64 { return min(max(v, 0), 1) }

// with returns x with one coordinate replaced, within the cube.
func with(x []float64, axis int, v float64) []float64 {
	x = slices.Clone(x)
	x[axis] = clamp(v)
	return x
}

// between returns the point a share of the way from a to b.
func between(a, b []float64, share float64) []float64 {
	x := make([]float64, len(a))
	for i := range x {
		x[i] = clamp(a[i] + share*(b[i]-a[i]))
	}
	return x
}

// distance is the largest difference of a coordinate.
func distance(a, b []float64) (d float64) {
	for i := range a {
		if gap := math.Abs(a[i] - b[i]); gap > d {
			d = gap
		}
	}
	return d
}
