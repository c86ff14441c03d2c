package orbit

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/loop"
)

// A period grows without bound where the cycle runs into a saddle, or a fold of equilibria opens on it.

// FoldPoint is where two equilibria meet.
type FoldPoint struct {
	Value float64
	State []float64
}

const (
	// A period is soaring if its logarithm grows by soaringRate for each unit of the parameter.
	soaringRate = 0.3
	// After a vain search for a loop, the period must grow by retryGrowth before the next.
	retryGrowth = 1.05
	// A branch is followed to within loopGap units of its loop, so that a bifurcation on the way is seen.
	loopGap = 1e-5
	// It is left sooner once it repels by steepMultiplier and its steps are below shortStep. The saddle
	// then magnifies the solver's error so much that the rest of the way cannot be made.
	// Loops may lie close together, so it should be within steepGap units by then.
	steepMultiplier, shortStep, steepGap = 30, 5e-3, 1e-2
	// A loop more than widestGap units from where a branch is lost may be any other's.
	widestGap = 0.1
	// A cycle has reached a fold within foldGap units, if it passes it within foldDistance of its own
	// width, and the inverse square of its period leads there within foldAim of what is left.
	foldGap, foldDistance, foldAim = 1e-3, 0.05, 0.2
	// A variable that covers less than this share of its size is measured by that share.
	leastWidth = 1e-6
)

// approach watches a branch for the ends at which its period is infinite.
type approach struct {
	*Family
	// loop is the one that lies ahead, if known. tried is the period at the last search for it.
	loop  *loop.Loop
	tried float64
	// belied is set if the branch does not seem to lead to that loop after all.
	belied bool
}

// flowOf returns the flow within an orbit's face, or nil if equilibria can play no part in it.
func (f *Family) flowOf(s *station) *loop.Flow {
	run, absent := f.Map.Run, s.absent()
	variables := slices.DeleteFunc(slices.Clone(run.Smooth), func(v int) bool { return absent>>v&1 == 1 || run.Model.Variables[v].Rate == nil })
	if f.Map.Calendar.Period > 0 || len(run.Forcing) > 0 || len(variables) == 0 {
		return nil
	}
	if f.flows == nil {
		f.flows = map[uint64]*loop.Flow{}
	}
	if f.flows[absent] == nil {
		f.flows[absent] = loop.NewFlow(run.Model, f.Map.Dynamics.Flow, variables)
	}
	flow := f.flows[absent]
	flow.Params, flow.Param, flow.Low, flow.High = f.Problem.Params, f.Param, f.Low, f.High
	return flow
}

func (s *station) cycle() loop.Cycle {
	c := loop.Cycle{Value: s.value(), Period: s.period()}
	e := NewExtremes(s.point(0).State())
	note := func(state []float64) {
		e.Note(state)
		c.States = append(c.States, state)
	}
	for _, leg := range s.returns {
		s.m.Replay(leg, func(step hybrid.Step) {
			state := make([]float64, len(e.Least))
			step.At(1, state)
			note(state)
		}, func(now *hybrid.Instant) {
			for _, firing := range now.Firings {
				note(slices.Clone(firing.After))
			}
		})
	}
	for v, least := range e.Least {
		width := max(e.Greatest[v]-least, leastWidth*s.m.Sizes[v])
		if width == 0 {
			width = 1
		}
		c.Units = append(c.Units, width)
	}
	return c
}

func (f *Family) soars(here, next *station) bool {
	return math.Log(next.period()/here.period()) > soaringRate*math.Abs(next.value()-here.value())/f.unit()
}

// arrival returns the node at which the branch ends after a step, or nil.
func (a *approach) arrival(ctx context.Context, here, next *station) *Node {
	if !a.soars(here, next) {
		if retryGrowth*next.period() < a.tried {
			a.loop, a.tried = nil, next.period()
		}
		return nil
	}
	flow := a.flowOf(next)
	if flow == nil {
		return nil
	}
	onward, growth := next.value()-here.value(), next.period()-here.period()
	if (a.loop == nil || a.belied) && next.period() > retryGrowth*a.tried {
		cycle := next.cycle()
		cycle.Growth, a.tried = growth, next.period()
		if l := flow.Near(ctx, cycle, onward); l != nil {
			a.loop, a.belied = l, false
		}
	}
	if a.loop == nil {
		return a.foldAhead(flow, here, next)
	}
	if belied, tells := a.loop.Belied(next.value(), onward, growth); tells {
		a.belied = belied
	}
	multipliers := next.joined().multipliers()
	steep := len(multipliers) > 0 && cmplx.Abs(multipliers[0]) > steepMultiplier &&
		here.Length(a.offset(here, next.shot, next.value(), 0)) < shortStep
	gap := math.Abs(a.loop.Value-next.value()) / a.unit()
	if gap < loopGap || steep && a.headsForLoop(next) && gap < steepGap {
		return a.loopNode(next)
	}
	return nil
}

func (a *approach) headsForLoop(s *station) bool {
	return a.loop != nil && !a.belied && (a.loop.Value-s.value())*s.slide() > 0 && math.Abs(a.loop.Value-s.value()) < widestGap*a.unit()
}

func (a *approach) loopNode(s *station) *Node {
	node := newNode(s, Homoclinic)
	node.Value, node.Loop = a.loop.Value, a.loop
	if len(a.loop.Saddles) > 1 {
		node.Kind = Heteroclinic
	}
	return node
}

func (a *approach) foldAhead(flow *loop.Flow, here, next *station) *Node {
	before, now := math.Pow(here.period(), -2), math.Pow(next.period(), -2)
	aim := next.value() + (next.value()-here.value())*now/(before-now)
	for _, fold := range a.Folds {
		gap := math.Abs(next.value() - fold.Value)
		if gap < foldGap*a.unit() && math.Abs(aim-fold.Value) < foldAim*gap && flow.Distance(next.cycle(), fold.State) < foldDistance {
			node := newNode(next, SaddleNode)
			node.Value = fold.Value
			return node
		}
	}
	return nil
}
