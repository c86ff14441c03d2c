// Package search finds periodic orbits and their branches without being given a guess.
package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

// Line is a one-dimensional return map as a function of a number.
type Line struct {
	Map *poincare.Map
	// Variable is the coordinate, or -1 for the phase.
	Variable int
	// anchor gives the rest of a point.
	anchor poincare.Point
}

// NewLine returns m as a function, with anchor as a typical point. It fails unless one number
// decides the future.
func NewLine(m *poincare.Map, anchor poincare.Point) (*Line, bool) {
	if m.Dimension() != 1 || len(m.Run.Essential) != len(m.Run.Smooth) ||
		anchor.Cause < 0 && m.Calendar.Period > 1.5*m.Run.Schedule(m.Section).Every {
		return nil, false
	}
	anchor = m.WithPivot(anchor)
	return &Line{Map: m, Variable: m.Variable(m.Coordinates(&anchor)[0]), anchor: anchor}, true
}

// Point returns the point of the section with coordinate x.
func (l *Line) Point(x float64) poincare.Point {
	p := l.anchor.Clone()
	if l.Variable < 0 {
		p.T = x
	} else {
		p.Mantissa[l.Variable], p.Exponent[l.Variable] = x, 0
	}
	return p
}

// Coordinate is the inverse of Point.
func (l *Line) Coordinate(p *poincare.Point) float64 {
	if l.Variable < 0 {
		return p.T
	}
	return p.Value(l.Variable)
}

// Sample is a point of a graph. Y is NaN where the function is not defined.
type Sample struct {
	X, Y, Slope float64
	// Torn is set if the function jumps between this sample and the next.
	Torn bool
}

func (s Sample) defined() bool { return !math.IsNaN(s.Y) }

// Iterate returns the map applied order times to x, and the returns on the way.
func (l *Line) Iterate(x float64, order int) (Sample, []*poincare.Return) {
	p, slope := l.Point(x), 1.0
	var returns []*poincare.Return
	for k := range order {
		ret, err := l.Map.Apply(&p)
		if err != nil {
			return Sample{X: x, Y: math.NaN(), Slope: math.NaN()}, nil
		}
		p = ret.To
		if k == order-1 {
			p.Pivot = l.anchor.Pivot
		}
		slope, returns = slope*l.Map.Derivative(ret, &p).At(0, 0), append(returns, ret)
	}
	return Sample{X: x, Y: l.Coordinate(&p), Slope: slope}, returns
}

// sampleOf is the result of Iterate once from x, given its return or nil.
func (l *Line) sampleOf(x float64, ret *poincare.Return) Sample {
	if ret == nil {
		return Sample{X: x, Y: math.NaN(), Slope: math.NaN()}
	}
	p := ret.To
	p.Pivot = l.anchor.Pivot
	return Sample{X: x, Y: l.Coordinate(&p), Slope: l.Map.Derivative(ret, &p).At(0, 0)}
}

// isOddMap reports whether the model is a map with f(-x) = -f(x). Its variable is then no population, though
// zero stays zero.
func (l *Line) isOddMap() bool {
	if l.Map.Run.Model.Generation() < 0 || l.Variable < 0 {
		return false
	}
	x := hybrid.StandIn * cmp.Or(l.Map.Sizes[l.Variable], 1)
	above, _ := l.Iterate(x, 1)
	below, _ := l.Iterate(-x, 1)
	return above.Y == -below.Y
}

// hermite interpolates between two samples with their slopes.
func hermite(a, b Sample, x float64) float64 {
	width := b.X - a.X
	s, rise := (x-a.X)/width, b.Y-a.Y
	bow := (1-s)*(a.Slope*width-rise) - s*(b.Slope*width-rise)
	// Next to a tangency the slope is unbounded, and would throw the cubic far off.
	const mostBow = 4
	if !(math.Abs(bow) < mostBow*math.Abs(rise)+width) {
		bow = 0
	}
	return a.Y + s*(rise+(1-s)*bow)
}

const (
	// maxHalvings bounds how closely a gap or a jump is hemmed in.
	maxHalvings = 26
	// maxSamples ends the refining of a graph that is rough at every scale.
	maxSamples = 8000
)

// Graph samples f on a grid, and refines that.
func Graph(ctx context.Context, f func(float64) Sample, grid []float64, rough func(a, middle, b Sample) bool) []Sample {
	coarse := []Sample{f(grid[0])}
	for i := 1; i < len(grid) && ctx.Err() == nil; i++ {
		coarse = append(coarse, f(grid[i]))
	}
	return Refine(func() bool { return ctx.Err() == nil }, f, coarse, rough)
}

// Refine halves the intervals in which rough finds fault with the middle sample, or that hold the
// edge of a gap, for as long as goOn allows. An interval that stays rough is a tear.
func Refine(goOn func() bool, f func(float64) Sample, coarse []Sample, rough func(a, middle, b Sample) bool) []Sample {
	return refine(goOn, f, coarse, rough, maxHalvings)
}

func worthHalving(a, b Sample) bool { return !a.Torn && (a.defined() || b.defined()) }

func refine(goOn func() bool, f func(float64) Sample, coarse []Sample, rough func(a, middle, b Sample) bool, halvings int) []Sample {
	if len(coarse) == 0 {
		return nil
	}
	samples := []Sample{coarse[0]}
	var fill func(a, b Sample, depth int)
	fill = func(a, b Sample, depth int) {
		if !worthHalving(a, b) || !goOn() {
			return
		}
		middle := f((a.X + b.X) / 2)
		whole := a.defined() && b.defined() && middle.defined()
		switch {
		case whole && !rough(a, middle, b):
			samples = append(samples, middle)
		case depth == halvings || len(samples) > maxSamples:
			samples[len(samples)-1].Torn = true
		default:
			fill(a, middle, depth+1)
			samples = append(samples, middle)
			fill(middle, b, depth+1)
		}
	}
	for _, next := range coarse[1:] {
		fill(samples[len(samples)-1], next, 0)
		samples = append(samples, next)
	}
	return samples
}

// lookUp interpolates a graph, and also returns the position in it as a fractional index.
func lookUp(samples []Sample, x float64) (y, index float64) {
	i, _ := slices.BinarySearchFunc(samples, x, func(s Sample, x float64) int {
		if s.X <= x {
			return -1
		}
		return 1
	})
	if i == 0 || i == len(samples) || math.IsNaN(x) {
		return math.NaN(), float64(i)
	}
	a, b := samples[i-1], samples[i]
	index = float64(i-1) + (x-a.X)/(b.X-a.X)
	if a.Torn {
		return a.Y, index
	}
	return hermite(a, b, x), index
}
