package seek

import (
	"math"
	"slices"
)

// Setting is what surrounds an optimum.
type Setting struct {
	// Binding says of each constraint whether it is at its limit, or the least move breaks it.
	Binding []bool
	// Erratic is set if the function leaps at every move, as an average over chaos does. Jumps is then empty.
	Erratic bool
	// Jumps and Rims list the axes along which the least move makes the function jump, or lose its value.
	Jumps, Rims []int
	// Level has for each axis the stretch over which the optimum is as good. Its ends are equal if there is none.
	Level [][2]float64
}

// Flat reports whether the optimum lies on a plateau along an axis.
func (a *Setting) Flat(axis int) bool { return a.Level[axis][0] < a.Level[axis][1] }

// Around probes along each axis from an optimum.
func (s *Search) Around(at Sample) Setting {
	const near, far = 2e-6, 2e-4
	around := Setting{Binding: slices.Clone(s.Equations), Level: s.level(at)}
	farther := s.beside(at, far)
	for axis, sides := range s.beside(at, near) {
		for side, a := range sides {
			if a.Gap() {
				around.Rims = append(around.Rims, axis)
				continue
			}
			for i := range a.G {
				around.Binding[i] = around.Binding[i] || s.Breach(a, i) > 0 || at.G[i] == 0
			}
			// Even a square root gains ten times as much over the longer step.
			if s.leaps(at, a) && !(4*math.Abs(a.F-at.F) < math.Abs(farther[axis][side].F-at.F)) && a.X[axis] > 0 && a.X[axis] < 1 {
				around.Jumps = append(around.Jumps, axis)
			}
		}
	}
	around.Jumps, around.Rims = slices.Compact(around.Jumps), slices.Compact(around.Rims)
	if around.Erratic = s.erratic(at); around.Erratic {
		around.Jumps = nil
	}
	return around
}

// level finds how far each coordinate can move alone at no cost.
func (s *Search) level(at Sample) (stretches [][2]float64) {
	const first, growth, halvings = 1e-4, 1.5, 24
	// A smooth optimum is level within its noise too, but a plateau ends more abruptly: just inside its ends it is
	// still level to a far smaller error.
	tied := func(a Sample) bool { return s.Tied(at, a) }
	var ends [][2]Sample
	for axis, sides := range s.beside(at, first) {
		for side, a := range sides {
			end := [2]Sample{at, a}
			for step := first; tied(end[1]) && end[0].X[axis] != float64(side); {
				step = min(step*growth, step+1.0/32)
				end = [2]Sample{end[1], s.At(with(at.X, axis, at.X[axis]+float64(2*side-1)*step))[0]}
			}
			ends = append(ends, end)
		}
	}
	for axis, v := range at.X {
		pair, stretch := ends[2*axis:2*axis+2], [2]float64{v, v}
		if pair[0][0].X[axis] < pair[1][0].X[axis] {
			s.bisect(pair, halvings, tied)
			low, high := pair[0][0], pair[1][0]
			inner := s.At(between(low.X, high.X, 0.15), between(low.X, high.X, 0.85))
			flat := max(math.Abs(inner[0].F-at.F), math.Abs(inner[1].F-at.F)) < s.noise(at.F)/20
			if flat || high.X[axis]-low.X[axis] > 0.2 {
				stretch = [2]float64{low.X[axis], high.X[axis]}
			}
		}
		stretches = append(stretches, stretch)
	}
	return stretches
}

// Retreat steps back from an edge by a hair, so that the optimum is still on its good side when it is solved with
// another tolerance. It returns the optimum itself if no small step helps.
func (s *Search) Retreat(at Sample) Sample {
	const probe = 1e-7
	worse := func(a Sample) bool { return !s.Feasible(a) || a.F > at.F && s.leaps(at, a) }
	if !s.Feasible(at) {
		return at
	}
	inward := make([]float64, s.Dimension)
	for axis, sides := range s.beside(at, probe) {
		switch below, above := worse(sides[0]), worse(sides[1]); {
		case at.X[axis] == 0 || at.X[axis] == 1:
		case below && !above:
			inward[axis] = 1
		case above && !below:
			inward[axis] = -1
		}
	}
	for _, hair := range []float64{2e-9, 1e-10, 1e-12} {
		x := slices.Clone(at.X)
		for i, sign := range inward {
			x[i] = clamp(x[i] + sign*hair)
		}
		if back := s.At(x)[0]; s.Feasible(back) && back.F-at.F <= 100*s.noise(at.F) {
			return back
		}
	}
	return at
}
