package plane

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// Time stands for t as an axis.
const Time = -1

// Plane is a model seen along two axes. What depends on anything but those axes and the
// parameters has no one place in the plane, and its methods return nothing for it.
type Plane struct {
	Model  *model.Model
	Params []float64
	// Axes index the model's variables, or are Time.
	Axes [2]int
}

// Field returns the rates of the two axes at each node of grid, row by row.
func (p Plane) Field(grid Grid) (field []Point) {
	rates := [2]func(Point) float64{}
	for i, axis := range p.Axes {
		if axis == Time {
			rates[i] = func(Point) float64 { return 1 }
			continue
		}
		rates[i] = p.function(p.Model.Variables[axis].Rate)
		if rates[i] == nil {
			return nil
		}
	}
	field = make([]Point, 0, len(grid[0])*len(grid[1]))
	for _, y := range grid[1] {
		for _, x := range grid[0] {
			field = append(field, Point{rates[0](Point{x, y}), rates[1](Point{x, y})})
		}
	}
	return field
}

// Nullcline returns the curves on which the rate of the first or second axis is zero.
func (p Plane) Nullcline(axis int, grid Grid) (curves [][]Point) {
	if p.Axes[axis] == Time {
		return nil
	}
	rate := p.Model.Variables[p.Axes[axis]].Rate
	if !p.shows(rate) {
		return nil
	}
	// One factor at a time, since marching squares would round off the places where they cross.
	for _, factor := range factors(rate, nil) {
		curves = append(curves, Contour(p.function(factor), grid)...)
	}
	return curves
}

func factors(n *expr.Node, found []*expr.Node) []*expr.Node {
	switch {
	case n.Op == expr.Mul:
		return factors(n.Args[1], factors(n.Args[0], found))
	case n.Op == expr.Div || n.Op == expr.Neg:
		return factors(n.Args[0], found)
	case n.Moves() && !slices.Contains(found, n):
		return append(found, n)
	}
	return found
}

// Threshold returns the curves on which an impulse may fire.
func (p Plane) Threshold(impulse model.Impulse, grid Grid) (curves [][]Point) {
	guard := p.guard(impulse)
	if guard == nil {
		return nil
	}
	curves = Contour(guard, grid)
	holds := p.function(impulse.Condition)
	if holds == nil {
		return curves
	}
	var allowed [][]Point
	for _, curve := range curves {
		first := 0
		for i := range len(curve) + 1 {
			if i == len(curve) || holds(curve[i]) == 0 {
				if i-first > 1 {
					allowed = append(allowed, curve[first:i])
				}
				first = i + 1
			}
		}
	}
	return allowed
}

// Switches returns the curves across which the rate of an axis jumps.
func (p Plane) Switches(grid Grid) (curves [][]Point) {
	own := new(expr.Graph).Rewrite(nil)
	for _, sides := range p.switches() {
		if distance := p.function(own(sides[0]).Sub(own(sides[1]))); distance != nil {
			curves = append(curves, Contour(distance, grid)...)
		}
	}
	return curves
}

func (p Plane) switches() [][2]*expr.Node {
	return p.Model.Switches(slices.DeleteFunc(slices.Clone(p.Axes[:]), func(axis int) bool { return axis == Time }))
}

// Image returns where the jump takes the part of the threshold that lies in grid. It is empty if
// the jump lands on the threshold again, or sets out from beyond it, after a lag or a generation.
func (p Plane) Image(impulse model.Impulse, grid Grid) [][]Point {
	// A point is off the threshold if its guard is this many times the contour's own error.
	const offFactor = 1e3
	if impulse.Lag != nil || p.Model.Generation() >= 0 {
		return nil
	}
	var jumps [2]func(Point) float64
	for _, jump := range impulse.Jumps {
		if i := slices.Index(p.Axes[:], jump.Variable); i >= 0 {
			jumps[i] = p.function(jump.Value)
			if jumps[i] == nil {
				return nil
			}
		}
	}
	curves, guard, leaves := p.Threshold(impulse, grid), p.guard(impulse), false
	for _, curve := range curves {
		for k, before := range curve {
			for i, jump := range jumps {
				if jump != nil {
					curve[k][i] = jump(before)
				}
			}
			leaves = leaves || math.Abs(guard(curve[k])) > offFactor*math.Abs(guard(before))
		}
	}
	if !leaves {
		return nil
	}
	return curves
}

func (p Plane) guard(impulse model.Impulse) func(Point) float64 {
	if impulse.Threshold == nil {
		return nil
	}
	// The model's own graph is shared, so nothing may be built in it.
	own := new(expr.Graph).Rewrite(nil)
	return p.function(own(impulse.Threshold.Left).Sub(own(impulse.Threshold.Right)))
}

// shows reports whether the two axes decide the value of n.
func (p Plane) shows(n *expr.Node) bool {
	if n == nil || n.Uses&(expr.UsesPast|expr.UsesDraw) != 0 {
		return false
	}
	hidden, timed := expr.Variables(n), n.Uses&expr.UsesTime != 0
	for _, axis := range p.Axes {
		if axis == Time {
			timed = false
		} else {
			hidden &^= 1 << axis
		}
	}
	return hidden == 0 && !timed
}

// function returns n as a function on the plane, or nil if it is none.
func (p Plane) function(n *expr.Node) func(Point) float64 {
	if !p.shows(n) {
		return nil
	}
	f := kernel.NewFunction([]*expr.Node{n})
	// Time comes first, so that an axis plus one is its place.
	point := make([]float64, 1+len(p.Model.Variables))
	return func(at Point) float64 {
		point[p.Axes[0]+1], point[p.Axes[1]+1] = at[0], at[1]
		return f.At(point[0], point[1:], p.Params)[0]
	}
}
