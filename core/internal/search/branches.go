package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"saltus/core/internal/chores"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/steady"
)

// Survey asks for the branches of periodic orbits over a range of one parameter.
type Survey struct {
	// Case gives the problem and the start for a value of the parameter Param.
	Case      func(value float64) (poincare.Problem, []float64)
	Param     int
	Low, High float64
	MaxOrder  int
	// Points is the number of values at which the attractor is tried as a seed.
	Points int
	Effort Effort
	// Chores takes the sweep, which other cores can do while the first branches are followed. Its owner closes it.
	Chores *chores.Queue
	// Progress hears how many of total parts are done. Like Case, it is called by one goroutine at a time.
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
	// Most cycles of a plain flow are reached from Hopf points, so a search for others gets only plainSteps.
	plainSteps = 40_000
	// shortestCascade is the least number of flips that gives a ratio of their distances.
	shortestCascade = 3
	// For progress, the sweep is one of stages that last equally long. Seeds are followed before it and after it.
	stages = 3
)

type surveyor struct {
	Diagram
	Survey
	family orbit.Family
	// plain is set for a flow that neither jumps nor is driven by time.
	plain bool
	// runsOff is set if every trajectory that gave the scales did so.
	runsOff bool

	// calls keeps those of Case and Progress apart, and done is what Progress heard last.
	calls sync.Mutex
	done  int
}

func (s *surveyor) caseAt(value float64) (poincare.Problem, []float64) {
	s.calls.Lock()
	defer s.calls.Unlock()
	return s.Case(value)
}

func (s *surveyor) advance(parts int) {
	s.calls.Lock()
	defer s.calls.Unlock()
	s.done += parts
	s.Progress(s.done, stages*s.Points)
}

// Branches follows every branch through an attractor of an orbit diagram or an orbit of order 1,
// and all that fork from those. It fails if no value in the range has a return map.
func Branches(ctx context.Context, d *poincare.Dynamics, survey Survey) (*Diagram, error) {
	s := &surveyor{Survey: survey, Diagram: Diagram{Children: map[*orbit.Node]*orbit.Branch{}}}
	s.plain = isPlain(d)
	if s.plain && len(d.Flow().Essential) < 2 {
		// A flow on a line never turns back.
		return &s.Diagram, nil
	}
	if s.plain && s.Effort.Steps == 0 {
		s.Effort.Steps = plainSteps
	}
	if d.Model.Generation() >= 0 {
		s.Effort = s.Effort.forMap(s.MaxOrder)
	}
	s.family = orbit.Family{Map: d.NewMap(), Param: s.Param, Low: s.Low, High: s.High}
	sweeping := s.beginSweep(ctx, d)
	seeds, err := s.searchedSeeds(ctx, d)
	if err != nil {
		return nil, err
	}
	s.followHopfs(ctx, d)
	fromHopfs, fixed := s.Branches, s.fixedSeeds(ctx, d)
	// Parents come before their children, which are then reached through their flips. So those of order 1
	// need not wait for the sweep.
	simplest := slices.DeleteFunc(slices.Clone(seeds), func(a seed) bool { return len(a.points) > 1 })
	s.traceAll(ctx, simplest)
	seeds = slices.Concat(seeds, s.sweptSeeds(ctx, d, sweeping, fromHopfs), fixed)
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(len(a.points), len(b.points)) })
	s.traceAll(ctx, seeds[len(simplest):])
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.Barren = slices.DeleteFunc(s.Barren, s.reaches)
	s.advance(stages*s.Points - s.done)
	return &s.Diagram, nil
}

// traceAll follows seeds, which is one stage.
func (s *surveyor) traceAll(ctx context.Context, seeds []seed) {
	for i, seed := range seeds {
		if ctx.Err() != nil {
			return
		}
		s.family.Problem.Section, s.family.Problem.Maxima = seed.section, seed.maxima
		o, err := s.family.Refine(seed.points, seed.value)
		if err == nil {
			s.trace(ctx, o, seed.value)
		}
		s.advance((i+1)*s.Points/len(seeds) - i*s.Points/len(seeds))
	}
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
