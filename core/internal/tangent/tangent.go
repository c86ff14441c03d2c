// Package tangent finds the orbit of a planar flow that just touches a threshold. It parts the
// starts that meet the threshold from those that do not.
package tangent

import (
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// Problem is a threshold impulse of a model whose future is decided by the two variables of Plane.
type Problem struct {
	Model   *model.Model
	Impulse int
	Plane   [2]int
	hybrid.Setting
	// Start and Sizes say where to look. Variables in the set Positive are never negative.
	Start, Sizes []float64
	Positive     uint64
}

// Geometry is the tangent orbit, with the points that Wei and Chen (2012) name on it, or nil.
type Geometry struct {
	A, APlus, C, D, G []float64
	// Orbit runs backward from A. Safe is the polygon that it encloses with the threshold.
	Orbit, Safe [][]float64
}

// The entries of geometer.guard.
const (
	guardValue = iota
	guardRate
	guardBend
)

type geometer struct {
	Problem
	graph expr.Graph
	// guard gives the threshold's guard with its first two derivatives along the flow, and jump the
	// state after the impulse.
	guardNodes, jumpNodes []*expr.Node
	guard, jump           *kernel.Function
}

// Find returns the tangent orbit whose point of contact is nearest the start, among those that
// come from the side on which the threshold is awaited.
func Find(p Problem) (found Geometry, ok bool) {
	g := newGeometer(p)
	direction, nearest := float64(p.Model.Impulses[p.Impulse].Threshold.Direction), math.Inf(1)
	if direction == 0 {
		direction = -math.Copysign(1, g.guard.At(0, p.Start, p.Params)[guardValue])
	}
	region := equilibrium.Region{Start: p.Start, Params: p.Params, Sizes: p.Sizes, Positive: p.Positive}
	for _, point := range g.system(g.guardNodes[guardValue], g.guardNodes[guardRate]).All(region).Points {
		distance := 0.0
		for _, i := range p.Plane {
			distance += math.Abs(point.State[i]-p.Start[i]) / p.Sizes[i]
		}
		if g.guard.At(0, point.State, p.Params)[guardBend]*direction < 0 && distance < nearest {
			found.A, nearest = point.State, distance
		}
	}
	if found.A == nil {
		return found, false
	}
	found.APlus = slices.Clone(g.jump.At(0, found.A, p.Params))
	g.traceBack(&found, direction)
	return found, true
}

func newGeometer(p Problem) *geometer {
	g := &geometer{Problem: p}
	adopt, motion := g.graph.Rewrite(nil), map[*expr.Node]*expr.Node{}
	for _, i := range p.Plane {
		motion[g.graph.Leaf(expr.Var, i)] = adopt(p.Model.Variables[i].Rate)
	}
	impulse, along := p.Model.Impulses[p.Impulse], g.graph.Along(motion)
	guard := adopt(impulse.Threshold.Left).Sub(adopt(impulse.Threshold.Right))
	g.guardNodes = []*expr.Node{guard, along(guard), along(along(guard))}
	for i := range p.Model.Variables {
		g.jumpNodes = append(g.jumpNodes, g.graph.Leaf(expr.Var, i))
	}
	for _, jump := range impulse.Jumps {
		g.jumpNodes[jump.Variable] = adopt(jump.Value)
	}
	g.guard, g.jump = kernel.NewFunction(g.guardNodes), kernel.NewFunction(g.jumpNodes)
	return g
}

// withRates returns a model without impulses, in which only the plane's variables move.
func (g *geometer) withRates(first, second *expr.Node) *model.Model {
	m := &model.Model{Parameters: g.Model.Parameters, Variables: slices.Clone(g.Model.Variables), Section: -1}
	for i := range m.Variables {
		m.Variables[i].Rate = nil
	}
	m.Variables[g.Plane[0]].Rate, m.Variables[g.Plane[1]].Rate = first, second
	return m
}

// system returns a field whose equilibria are the common zeros of two expressions.
func (g *geometer) system(first, second *expr.Node) *equilibrium.Field {
	return equilibrium.NewField(g.withRates(first, second), g.Plane[:])
}

// imageSide returns a function that changes sign on the threshold's image under the jump, and is
// NaN where that cannot be told.
func (g *geometer) imageSide(found *Geometry) func(state []float64) float64 {
	// The image extends along an axis if it has a point this share of a size aside from that of A.
	const aside = 0.01
	// The target is an extra parameter: which point of the threshold lands at this height?
	target := g.graph.Leaf(expr.Param, len(g.Params))
	for k, across := range g.Plane {
		along := g.Plane[1-k]
		field := g.system(g.guardNodes[guardValue], g.jumpNodes[along].Sub(target))
		side := func(state []float64) float64 {
			source, ok := field.Near(found.A, append(slices.Clip(g.Params), state[along]))
			if !ok {
				return math.NaN()
			}
			return state[across] - g.jump.At(0, source.State, g.Params)[across]
		}
		moved := slices.Clone(found.APlus)
		moved[along] += aside * g.Sizes[along]
		if !math.IsNaN(side(moved)) {
			return side
		}
	}
	// The jump takes the whole threshold to one point, so the line through it stands in.
	across := g.Plane[0]
	if expr.Variables(g.guardNodes[guardValue])>>across&1 == 0 {
		across = g.Plane[1]
	}
	return func(state []float64) float64 { return state[across] - found.APlus[across] }
}
