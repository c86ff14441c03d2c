package seek

import (
	"context"
	"slices"
)

// snap moves a sample onto the bounds that it nearly touches, unless that is worse.
func (s *Search) snap(at Sample) Sample {
	const near = 1e-5
	for axis, v := range at.X {
		bound := float64(int(v + 0.5))
		if v == bound || max(v-bound, bound-v) > near {
			continue
		}
		tries := s.At(with(at.X, axis, bound))
		// An edge that meets the bound has to be found again.
		for other := 0; other < s.Dimension && !slices.ContainsFunc(tries, func(a Sample) bool { return !s.beats(at, a) }); other++ {
			if other != axis && at.X[other] > 0 && at.X[other] < 1 {
				tries = append(tries, s.lines([][]float64{tries[0].X}, other, 10*near, finest)...)
			}
		}
		if best := slices.MinFunc(tries, s.compare); !s.beats(at, best) {
			at = best
		}
	}
	return at
}

// edge improves a sample that lies on a jump, a kink or the rim of a gap. The best value along an axis that crosses
// the edge is a smooth function of the other coordinates, to which Newton's method applies.
func (s *Search) edge(at Sample) Sample {
	const across, reach, radius, mostSteps = 1e-6, 0.02, 2e-3, 4
	axis, steepest := -1, at
	for i, sides := range s.beside(at, across) {
		if worse := slices.MaxFunc(sides[:], s.compare); at.X[i] > 0 && at.X[i] < 1 && s.compare(steepest, worse) < 0 {
			axis, steepest = i, worse
		}
	}
	if axis < 0 || !s.Feasible(at) || !s.Stamina.Lasts() {
		return at
	}
	lift := func(samples ...Sample) []Sample {
		var points [][]float64
		for _, a := range samples {
			points = append(points, slices.Insert(slices.Clone(a.X), axis, at.X[axis]))
		}
		return s.lines(points, axis, reach, finest)
	}
	along := &Search{Problem: Problem{Dimension: s.Dimension - 1}, ctx: s.ctx, scale: s.scale, Stamina: s.Stamina}
	along.Evaluate = func(_ context.Context, samples []Sample) error {
		for i, a := range lift(samples...) {
			if samples[i].F = a.F; !s.Feasible(a) {
				samples[i].F = s.gapAt(nil).F
			}
		}
		return s.err
	}
	start := along.At(slices.Delete(slices.Clone(at.X), axis, axis+1))[0]
	if end := lift(along.newton(start, radius, mostSteps).Sample)[0]; !s.beats(at, end) {
		return end
	}
	return at
}

// beside returns the samples a step below and above a sample along each axis, within the cube.
func (s *Search) beside(at Sample, step float64) (sides [][2]Sample) {
	var points [][]float64
	for i, v := range at.X {
		points = append(points, with(at.X, i, v-step), with(at.X, i, v+step))
	}
	for pair := range slices.Chunk(s.At(points...), 2) {
		sides = append(sides, [2]Sample(pair))
	}
	return sides
}
