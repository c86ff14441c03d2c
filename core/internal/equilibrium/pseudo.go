package equilibrium

import (
	"cmp"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// Pseudo is Field.All for the points at which sliding motion stands still. Their eigenvalues are
// those within the switching surface.
func Pseudo(m *model.Model, variables []int, region Region) []Point {
	return onSurfaces(m, variables, region.Params, func(f *Field) []Point { return f.All(region).Points })
}

// PseudoAt returns the pseudo-equilibrium that sliding motion has come to rest at.
func PseudoAt(m *model.Model, variables []int, rest, params []float64) (Point, bool) {
	// Motion that has come to rest is much nearer than this share of its size.
	const nearShare = 1e-4
	points := onSurfaces(m, variables, params, func(f *Field) []Point {
		p, ok := f.Near(rest, params)
		if ok && floats.Distance(p.State, rest, 1) <= nearShare*floats.Norm(rest, 1) {
			return []Point{p}
		}
		return nil
	})
	if len(points) == 0 {
		return Point{}, false
	}
	return points[0], true
}

// onSurfaces searches the sliding flow of each switch, where both sides push into it.
func onSurfaces(m *model.Model, variables []int, params []float64, search func(*Field) []Point) (points []Point) {
	for _, sides := range m.Switches(variables) {
		sliding, pushes := slidingOn(m, sides)
		// The flow off the surface is made up, and may conserve what the model does not.
		field := NewField(sliding, variables)
		field.conserver = NewField(m, variables)
		for _, p := range search(field) {
			if push := pushes.At(0, p.State, params); !(push[0] <= 0 && push[1] >= 0) {
				continue
			}
			if len(p.Eigenvalues) == 0 {
				continue
			}
			across := slices.MinFunc(p.Eigenvalues, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a+1), cmplx.Abs(b+1)) })
			i := slices.Index(p.Eigenvalues, across)
			p.Eigenvalues, p.errors, p.Sides = slices.Delete(p.Eigenvalues, i, i+1), slices.Delete(p.errors, i, i+1), nil
			points = append(points, p)
		}
	}
	return points
}

// slidingOn returns Filippov's flow on one surface, continued off it so that the distance decays at
// the rate 1. pushes gives the rate of that distance above the surface and below it.
func slidingOn(m *model.Model, sides [2]*expr.Node) (sliding *model.Model, pushes *kernel.Function) {
	var g expr.Graph
	adopt := g.Rewrite(nil)
	distance := adopt(sides[0]).Sub(adopt(sides[1]))
	var motions [2]map[*expr.Node]*expr.Node
	var push [2]*expr.Node
	for k, side := range []float64{1, -1} {
		onSide := g.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
			if !n.Compares() {
				return nil
			}
			switch a, b := expr.Opposed(n.Args[0], n.Args[1]); sides {
			case [2]*expr.Node{a, b}:
				return g.Apply(n.Op, g.Const(side), g.Const(0))
			case [2]*expr.Node{b, a}:
				return g.Apply(n.Op, g.Const(0), g.Const(side))
			}
			return nil
		})
		motions[k] = map[*expr.Node]*expr.Node{}
		for i, v := range m.Variables {
			if v.Rate != nil {
				motions[k][g.Leaf(expr.Var, i)] = onSide(v.Rate)
			}
		}
		push[k] = g.Along(motions[k])(distance)
	}
	share := push[0].Add(distance).Div(push[0].Sub(push[1]))
	sliding = &model.Model{Variables: slices.Clone(m.Variables)}
	for i := range sliding.Variables {
		if above := motions[0][g.Leaf(expr.Var, i)]; above != nil {
			sliding.Variables[i].Rate = above.Add(share.Mul(motions[1][g.Leaf(expr.Var, i)].Sub(above)))
		}
	}
	return sliding, kernel.NewFunction(push[:])
}
