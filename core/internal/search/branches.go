package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/steady"
	"saltus/core/internal/sweep"
)

// Survey asks for the branches of periodic orbits over a range of one parameter.
type Survey struct {
	// Case gives the problem and the start for a value of the parameter Param.
	Case      func(value float64) (poincare.Problem, []float64)
	Param     int
	Low, High float64
	MaxOrder  int
	// Points is the number of values at which the attractor is tried as a seed.
	Points, Workers int
	// Progress hears how many of total parts are done.
	Progress func(done, total int)
	// Equilibria, if set, has the points at which branches may begin and end.
	Equilibria *steady.Diagram
	// Found, if set, is handed each branch as soon as it is complete.
	Found func(*orbit.Branch)
}

// Diagram is what a survey found.
type Diagram struct {
	Branches []*orbit.Branch
	// Children leads from a flip to the branch that is born there.
	Children map[*orbit.Node]*orbit.Branch
	// Truncated is set if there were more branches than MaxBranches.
	Truncated bool
	// Barren has the Hopf points at which no small cycle was found.
	Barren []*orbit.HopfPoint
}

const (
	// MaxBranches bounds those of one diagram.
	MaxBranches = 300
	// Orbits of order 1 are sought at this many values, whether they attract or not.
	searchedValues = 3
	// They stay edgeShare of the range from its ends, where a model is often degenerate.
	edgeShare = 0.03
	// A seed need only be close enough for Newton's method, so it gets a short and loose run.
	seedReturns, seedRtol = 300, 1e-9
	// shortestCascade is the least number of flips that gives a ratio of their distances.
	shortestCascade = 3
	// For progress, tracing is taken to last tracingCost times as long as the sweep.
	tracingCost = 2
)

// seed is a guess of an orbit.
type seed struct {
	value   float64
	section int
	maxima  *poincare.Maxima
	points  []poincare.Point
}

type surveyor struct {
	Diagram
	Survey
	family orbit.Family
}

// Branches follows every branch through an attractor of an orbit diagram or an orbit of order 1,
// and all that fork from those. It fails if no value in the range has a return map.
func Branches(ctx context.Context, d *poincare.Dynamics, survey Survey) (*Diagram, error) {
	s := &surveyor{Survey: survey, Diagram: Diagram{Children: map[*orbit.Node]*orbit.Branch{}}}
	s.family = orbit.Family{Map: d.NewMap(), Param: s.Param, Low: s.Low, High: s.High}
	seeds, err := s.searchedSeeds(ctx, d)
	if err != nil {
		return nil, err
	}
	s.followHopfs(ctx, d)
	swept, err := s.sweptSeeds(ctx, d)
	if err != nil {
		return nil, err
	}
	seeds = append(seeds, swept...)
	// Parents come before their children, which are then reached through their flips.
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(len(a.points), len(b.points)) })
	for i, seed := range seeds {
		if ctx.Err() != nil {
			break
		}
		s.family.Problem.Section, s.family.Problem.Maxima = seed.section, seed.maxima
		o, err := s.family.Refine(seed.points, seed.value)
		if err == nil {
			s.trace(ctx, o, seed.value)
		}
		s.Progress(s.Points+(i+1)*tracingCost*s.Points/len(seeds), (1+tracingCost)*s.Points)
	}
	s.Barren = slices.DeleteFunc(slices.Clone(s.family.Hopfs), s.reaches)
	return &s.Diagram, ctx.Err()
}

// searchedSeeds also leaves the family's map with scales that suit the whole range.
func (s *surveyor) searchedSeeds(ctx context.Context, d *poincare.Dynamics) (seeds []seed, err error) {
	m, usable := s.family.Map, false
	scales, sizes := slices.Clone(m.Scales), slices.Clone(m.Sizes)
	for k := range searchedValues {
		value := s.Low + (s.High-s.Low)*(edgeShare+(1-2*edgeShare)*float64(k)/(searchedValues-1))
		problem, start := s.Case(value)
		problem.KeepMaxima = true
		finder, failure := NewFinder(ctx, d, m, problem, start)
		s.family.Problem = problem
		if failure != nil {
			err = failure
			continue
		}
		all := finder.All
		if finder.escapes {
			all = finder.AllWithSaddles
		}
		for _, o := range all(ctx, 1).Orbits {
			seeds = append(seeds, seed{value, o.Section, m.Maxima, o.Points()})
		}
		for v := range scales {
			scales[v], sizes[v] = max(scales[v], m.Scales[v]), max(sizes[v], m.Sizes[v])
		}
		usable = true
	}
	m.Scales, m.Sizes = scales, sizes
	if usable {
		low, _ := s.Case(s.Low)
		high, _ := s.Case(s.High)
		m.FreeSigns(low.Params, s.family.Problem.Params, high.Params)
		return seeds, nil
	}
	return nil, err
}

func (s *surveyor) sweptSeeds(ctx context.Context, d *poincare.Dynamics) ([]seed, error) {
	value := func(i int) float64 { return s.Low + (s.High-s.Low)*(float64(i)+0.5)/float64(s.Points) }
	seeds := make([]seed, s.Points)
	err := sweep.Run(ctx, d, sweep.Plan{
		Count: s.Points, Transient: seedReturns, Keep: 1, Workers: s.Workers,
		Case: func(i int) (poincare.Problem, []float64) {
			s.Progress(i, (1+tracingCost)*s.Points)
			problem, start := s.Case(value(i))
			problem.Rtol, problem.KeepMaxima = max(problem.Rtol, seedRtol), true
			return problem, start
		},
		Done: func(i int, r *sweep.Result) {
			// An attractor of too high an order may have doubled from one that is wanted.
			order := r.Order
			for order > s.MaxOrder && order%2 == 0 {
				order /= 2
			}
			if r.Regime != attractor.Periodic || order > s.MaxOrder {
				return
			}
			guess, err := r.Judge.Guess(r.Trail, order, r.Dying)
			if err == nil {
				seeds[i] = seed{value(i), r.Trail.Section, r.Trail.Maxima, guess}
			}
		},
	})
	return slices.DeleteFunc(seeds, func(s seed) bool { return s.points == nil }), err
}

// trace adds the branch through an orbit, unless it is known.
func (s *surveyor) trace(ctx context.Context, o *orbit.Orbit, value float64) {
	if o.Neutral() || slices.ContainsFunc(s.Branches, func(b *orbit.Branch) bool { return s.family.Covers(b, o, value) }) {
		return
	}
	b := s.family.Trace(ctx, o, value, s.Branches)
	if b != nil && !s.repeatsHopf(b) {
		s.add(ctx, b)
	}
}

// add takes a new branch, and goes on to its relatives.
func (s *surveyor) add(ctx context.Context, b *orbit.Branch) {
	s.Truncated = s.Truncated || len(s.Branches) == MaxBranches
	if s.Truncated || len(b.Nodes) < 2 {
		return
	}
	s.Branches = append(s.Branches, b)
	if s.Found != nil && ctx.Err() == nil {
		s.Found(b)
	}
	for side, end := range b.Ends {
		node := b.Nodes[side*(len(b.Nodes)-1)]
		parent, err := s.family.Parent(node, end)
		if err == nil {
			s.trace(ctx, parent, node.Value)
		}
	}
	for _, node := range b.Nodes {
		if node.Kind == orbit.Flip && 2*node.Order() > s.MaxOrder {
			continue
		}
		for _, child := range s.family.Fork(ctx, node, s.Branches) {
			if node.Kind == orbit.Flip {
				s.Children[node] = child
			}
			if !slices.Contains(s.Branches, child) {
				s.add(ctx, child)
			}
		}
	}
}

// Cascades returns the sequences of three or more flips in which each is the first on the branch
// born at the one before.
func (d *Diagram) Cascades() (cascades [][]*orbit.Node) {
	next, follows := map[*orbit.Node]*orbit.Node{}, map[*orbit.Node]bool{}
	for flip, child := range d.Children {
		nodes := slices.Clone(child.Nodes)
		if math.Abs(nodes[len(nodes)-1].Value-flip.Value) < math.Abs(nodes[0].Value-flip.Value) {
			slices.Reverse(nodes)
		}
		if i := slices.IndexFunc(nodes, func(n *orbit.Node) bool { return n.Kind != "" }); i >= 0 && nodes[i].Kind == orbit.Flip {
			next[flip], follows[nodes[i]] = nodes[i], true
		}
	}
	for _, b := range d.Branches {
		for _, first := range b.Nodes {
			var cascade []*orbit.Node
			for flip := first; flip != nil && !follows[first]; flip = next[flip] {
				cascade = append(cascade, flip)
			}
			if len(cascade) >= shortestCascade {
				cascades = append(cascades, cascade)
			}
		}
	}
	return cascades
}
