package returnmap

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

// landings returns the states just after the jumps at x and at its Order-th return.
func (g *grapher) landings(x float64) (first, last *poincare.Return) {
	_, returns := g.line.Iterate(x, g.Order)
	if returns == nil {
		return nil, nil
	}
	return returns[0], g.finder.Map.Jump(&returns[len(returns)-1].To)
}

// drawSuccessor uses the whole line that jumps land on where that is parallel to the coordinate's
// axis, as in Wei and Chen's method, and otherwise the part of it that the graph's range reaches.
func (g *grapher) drawSuccessor(ctx context.Context, from, to float64) {
	var landed [][]float64
	highest := 0.0
	for _, x := range lab.Spaced(from, to, 12) {
		point := g.line.Point(x)
		if ret := g.finder.Map.Jump(&point); ret != nil && g.line.Variable >= 0 {
			landed, highest = append(landed, ret.Departure()), max(highest, g.after(ret))
		}
	}
	v, m := g.line.Variable, g.finder.Map
	straight := len(landed) > 1 && m.Calendar.Period == 0 && m.Run.Density(v) && from >= 0 &&
		len(m.Run.Impulses[m.Section].Jumps) > 0 && !slices.ContainsFunc(landed, func(state []float64) bool {
		return slices.ContainsFunc(m.Run.Essential, func(i int) bool { return i != v && !lab.Near(state[i], landed[0][i], 1e-12) })
	})
	if straight && highest > 0 {
		follower := poincare.NewFollower(g.s.Dynamics.Returning().NewSolver().Runs[0])
		follower.Patience, follower.MaxPatience = m.Patience, m.MaxPatience
		g.Successor = g.curve(ctx, 0, 1.2*highest, func(x float64) search.Sample {
			return search.Sample{X: x, Y: g.successor(follower, lab.Override(landed[0], map[int]float64{v: x})) - x}
		})
		g.Successor.Slope = nil
		return
	}
	g.Successor.X = []float64{}
	for i, x := range g.Graph.X {
		if first, last := g.landings(x); last != nil && !math.IsNaN(g.Graph.Y[i]) {
			g.Successor.X, g.Successor.Y = append(g.Successor.X, g.after(first)), append(g.Successor.Y, g.after(last)-g.after(first))
		} else if n := len(g.Successor.X); n > 0 {
			g.Successor.X, g.Successor.Y = append(g.Successor.X, g.Successor.X[n-1]), append(g.Successor.Y, math.NaN())
		}
	}
}

// successor returns the coordinate after Order returns from a state that a jump has landed on.
func (g *grapher) successor(follower *poincare.Follower, landed []float64) float64 {
	follower.Start(g.finder.Map.Problem, &hybrid.Point{Mantissa: landed})
	for range g.Order {
		// A start on the threshold fires it at once, which a jump onto it would not.
		if follower.Next() != poincare.Returned || follower.Run.Instant.Arrival.T == 0 {
			return math.NaN()
		}
	}
	if after := follower.Land(func() {}); after != nil {
		return after[g.line.Variable]
	}
	return math.NaN()
}
