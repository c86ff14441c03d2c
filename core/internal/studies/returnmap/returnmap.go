// Package returnmap graphs a one-dimensional return map.
package returnmap

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
	"saltus/core/internal/studies/orbits"
)

// Name is the verb.
const Name = "map"

const (
	// cobwebReturns show the way to a cycle without blotting out the graph.
	cobwebReturns = 60
	// maxOrder bounds the iterate that is graphed, whose wiggles double with each order.
	maxOrder = 12
)

// The study's options.
var (
	Order = option.Of[int]{Name: "order", Link: "order", Placeholder: "K", Default: 1, Min: 1, Max: maxOrder, Help: "Which iterate to graph."}
	From  = option.Of[float64]{
		Name: "from", Placeholder: "A", Min: -lab.MaxTime, Max: lab.MaxTime,
		Usual: "below the trajectory and the fixed points", Help: "The lowest value on the section.",
	}
	To     = option.Of[float64]{Name: "to", Placeholder: "B", Min: -lab.MaxTime, Max: lab.MaxTime, Usual: "above them", Help: "The highest."}
	points = option.Of[int]{
		Name: "points", Placeholder: "N", Default: 100, Min: 2, Max: lab.MaxColumns,
		Help: "How many values to start from; more are added where the graph bends.",
	}
)

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Lagged,
		Help:    "Graph a one-dimensional return map, with its fixed points and successor function.",
		Options: []option.Any{Order, From, To, points},
	}
}

// grapher draws up a Result.
type grapher struct {
	*Result
	s      *lab.Setting
	finder *search.Finder
	line   *search.Line
	points int
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	g := grapher{s: s, points: points.In(s.Options), Result: &Result{Order: Order.In(s.Options), Variable: "phase", Fixed: []FixedPoint{}, Cobweb: []float64{}}}
	var err error
	// A graph should not change its variable as a slider moves.
	problem := s.ExactProblem(s.Params)
	problem.KeepMaxima = true
	if g.finder, err = orbits.Finder(ctx, s, problem); err != nil {
		return nil, err
	}
	if section, found := seasonalSection(s, g.finder.Map); found {
		problem.Section, s.Section = section, section
		if g.finder, err = orbits.Finder(ctx, s, problem); err != nil {
			return nil, err
		}
	}
	if s.WaitsOverGenerations(g.finder.Map.Section) || g.finder.Trail.Remembers() {
		return nil, lab.BadInput("The return map has no graph: what comes next also depends on the jumps that wait for their lag.")
	}
	var ok bool
	if g.line, ok = search.NewLine(g.finder.Map, g.finder.Anchor()); !ok {
		if g.finder.Trail.Known() == 0 {
			return nil, lab.BadInput("There is no return to graph. %s", g.finder.Trail.Run.Outcome.Message)
		}
		if g.finder.Map.Dimension() == 0 {
			return nil, lab.BadInput("Every return of this model is at the same point, so its return map has no graph.")
		}
		if s.Model.Generation() >= 0 {
			return nil, lab.BadInput("This map has no graph: it takes more than one number to say what the next generation is.")
		}
		return nil, lab.BadInput("This model's return map is not one-dimensional: it takes more than one number to say what comes next.")
	}
	g.MaximaOf = s.MaximaOf(g.finder.Map.Watched())
	if g.Section = s.SectionOf(g.finder.Map.Section); g.line.Variable >= 0 {
		g.Variable = s.Variables[g.line.Variable]
	}
	g.spinCobweb()
	g.findFixed(ctx)
	g.Complete = !s.WarnOfOverlaps() && g.Complete

	from, to := g.window()
	if s.CountsGenerations(g.Section) {
		from, to = g.mapWindow()
	}
	from, to = From.Or(s.Options, from), To.Or(s.Options, to)
	if !(from < to) {
		return nil, lab.BadInput("The graph's range is empty: from is %v and to is %v.", from, to)
	}
	g.Graph = g.curve(ctx, from, to, func(x float64) search.Sample {
		sample, _ := g.line.Iterate(x, g.Order)
		return sample
	})
	if g.Successor.X = []float64{}; !s.CountsGenerations(g.Section) {
		g.drawSuccessor(ctx, from, to)
	}
	return g.Result, ctx.Err()
}

func (g *grapher) spinCobweb() {
	t := attractor.NewTrail(g.s.Dynamics.Returning().NewSolver().Runs[0])
	problem := g.s.Problem(g.s.Params)
	problem.Section, problem.Maxima = g.finder.Map.Section, g.finder.Map.Maxima
	t.Start(problem, &hybrid.Point{Mantissa: g.s.Start})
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
			if values := cycle.SpectrumOf(g.s, o, cycle.BriefEffort).Values; len(values) > 0 {
				point.Multiplier = lab.Number(real(values[0]))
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
	for _, s := range search.Graph(ctx, f, lab.Spaced(from, to, g.points), func(a, middle, b search.Sample) bool {
		return math.Abs((a.Y+b.Y)/2-middle.Y) > 1e-3*max(to-from, math.Abs(middle.Y))
	}) {
		c.X, c.Y, c.Slope = append(c.X, s.X), append(c.Y, s.Y), append(c.Slope, s.Slope)
		if s.Torn && !math.IsNaN(s.Y) {
			c.X, c.Y, c.Slope = append(c.X, s.X), append(c.Y, math.NaN()), append(c.Slope, math.NaN())
		}
	}
	return c
}
