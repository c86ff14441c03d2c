package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

const (
	cobwebReturns = 60
	// maxMapOrder bounds the iterate that is graphed, whose wiggles double with each order.
	maxMapOrder = 12
)

// grapher draws up a ReturnMap.
type grapher struct {
	*setting
	*ReturnMap
	finder *search.Finder
	line   *search.Line
	points int
}

func solveMap(ctx context.Context, s *setting) (*ReturnMap, error) {
	g := grapher{setting: s, ReturnMap: &ReturnMap{Variable: "phase", Fixed: []FixedPoint{}, Cobweb: []float64{}}}
	var err error
	if g.Order, err = option("order", s.request.Order, 1, 1, maxMapOrder); err != nil {
		return nil, err
	}
	if g.points, err = option("points", s.request.Points, defaultMapPoints, 2, maxColumns); err != nil {
		return nil, err
	}
	// A graph should not change its variable as a slider moves.
	problem := s.exactProblem(s.params)
	problem.KeepMaxima = true
	if g.finder, err = s.finder(ctx, problem); err != nil {
		return nil, err
	}
	var ok bool
	if g.line, ok = search.NewLine(g.finder.Map, g.finder.Anchor()); !ok {
		if g.finder.Trail.Known() == 0 {
			return nil, badInput("There is no return to graph. %s", g.finder.Trail.Run.Outcome.Message)
		}
		if g.finder.Map.Dimension() == 0 {
			return nil, badInput("Every return of this model is at the same point, so its return map has no graph.")
		}
		return nil, badInput("This model's return map is not one-dimensional: it takes more than one number to say what comes next.")
	}
	g.MaximaOf = s.maximaOf(g.finder.Map.Watched())
	if g.Section = s.sectionOf(g.finder.Map.Section); g.line.Variable >= 0 {
		g.Variable = s.header.Variables[g.line.Variable]
	}
	g.spinCobweb()
	g.findFixed(ctx)

	from, to := g.window()
	if from, err = option("from", s.request.From, from, -maxTime, maxTime); err != nil {
		return nil, err
	}
	if to, err = option("to", s.request.To, to, -maxTime, maxTime); err != nil {
		return nil, err
	}
	if !(from < to) {
		return nil, badInput("The graph's range is empty: from is %v and to is %v.", from, to)
	}
	g.Graph = g.curve(ctx, from, to, func(x float64) search.Sample {
		sample, _ := g.line.Iterate(x, g.Order)
		return sample
	})
	g.drawSuccessor(ctx, from, to)
	g.Header = s.header
	return g.ReturnMap, ctx.Err()
}

func (g *grapher) spinCobweb() {
	t := attractor.NewTrail(g.dynamics.Returning().NewSolver().Runs[0])
	problem := g.problem(g.params)
	problem.Section, problem.Maxima = g.finder.Map.Section, g.finder.Map.Maxima
	t.Start(problem, &hybrid.Point{Mantissa: g.start})
	for n := 1; len(g.Cobweb) < cobwebReturns && t.Follow(n) && t.Section == problem.Section; n = g.Order {
		g.Cobweb = append(g.Cobweb, g.line.Coordinate(&t.Points(g.finder.Map, 1)[0]))
	}
}

// after returns the line's coordinate just after the jumps at the start of a return.
func (g *grapher) after(ret *poincare.Return) float64 {
	if g.line.Variable < 0 {
		return ret.From.T
	}
	return ret.Departure()[g.line.Variable]
}

func (g *grapher) findFixed(ctx context.Context) {
	g.Complete = true
	for order := 1; order <= g.Order; order++ {
		if g.Order%order != 0 {
			continue
		}
		found := g.finder.All(ctx, order)
		g.Complete = g.Complete && found.Complete()
		for _, o := range found.Orbits {
			point := FixedPoint{Order: order, Stable: o.Stable(), Neutral: o.Stability() == orbit.Neutral}
			// A held value that is overwritten has no multiplier, which is as good as 0.
			if values := g.spectrumOf(o, briefEffort).Values; len(values) > 0 {
				point.Multiplier = Number(real(values[0]))
			}
			for _, ret := range o.Returns {
				point.Before, point.After = g.line.Coordinate(&ret.From), g.after(ret)
				g.Fixed = append(g.Fixed, point)
			}
		}
	}
	slices.SortFunc(g.Fixed, func(a, b FixedPoint) int { return cmp.Compare(a.Before, b.Before) })
}

// window returns a range that holds the cobweb and the fixed points, with room around them.
func (g *grapher) window() (from, to float64) {
	if g.line.Variable < 0 {
		return 0, 1
	}
	values := slices.Clone(g.Cobweb)
	for _, point := range g.Fixed {
		values = append(values, point.Before)
	}
	if len(values) == 0 || slices.Max(values) == 0 && slices.Min(values) == 0 {
		values = append(values, max(g.finder.Map.Sizes[g.line.Variable], 1e-300))
	}
	from, to = slices.Min(values), slices.Max(values)
	room := 0.3 * max(to-from, math.Abs(to)/4, math.Abs(from)/4)
	if from >= 0 && (from < 2*room || g.finder.Map.Run.Density(g.line.Variable)) {
		return 0, 1.3 * to
	}
	return from - room, to + room
}

// curve samples f finely enough to be drawn with straight lines.
func (g *grapher) curve(ctx context.Context, from, to float64, f func(float64) search.Sample) Curve {
	var c Curve
	for _, s := range search.Graph(ctx, f, spaced(from, to, g.points), func(a, middle, b search.Sample) bool {
		return math.Abs((a.Y+b.Y)/2-middle.Y) > 1e-3*max(to-from, math.Abs(middle.Y))
	}) {
		c.X, c.Y, c.Slope = append(c.X, s.X), append(c.Y, s.Y), append(c.Slope, s.Slope)
		if s.Torn && !math.IsNaN(s.Y) {
			c.X, c.Y, c.Slope = append(c.X, s.X), append(c.Y, math.NaN()), append(c.Slope, math.NaN())
		}
	}
	return c
}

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
	for _, x := range spaced(from, to, 12) {
		point := g.line.Point(x)
		if ret := g.finder.Map.Jump(&point); ret != nil && g.line.Variable >= 0 {
			landed, highest = append(landed, ret.Departure()), max(highest, g.after(ret))
		}
	}
	v, m := g.line.Variable, g.finder.Map
	straight := len(landed) > 1 && m.Calendar.Period == 0 && m.Run.Density(v) && from >= 0 &&
		len(m.Run.Impulses[m.Section].Jumps) > 0 && !slices.ContainsFunc(landed, func(state []float64) bool {
		return slices.ContainsFunc(m.Run.Essential, func(i int) bool { return i != v && !near(state[i], landed[0][i], 1e-12) })
	})
	if straight && highest > 0 {
		follower := poincare.NewFollower(g.dynamics.Returning().NewSolver().Runs[0])
		follower.Patience, follower.MaxPatience = m.Patience, m.MaxPatience
		g.Successor = g.curve(ctx, 0, 1.2*highest, func(x float64) search.Sample {
			return search.Sample{X: x, Y: g.successor(follower, override(landed[0], map[int]float64{v: x})) - x}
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
	firings := follower.Run.Instant.Firings
	return firings[len(firings)-1].After[g.line.Variable]
}
