package search

import (
	"cmp"
	"context"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/chores"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// The sweep of a plain flow begins with this many intervals.
const coarseIntervals = 16

// outcome is what the sweep found at one value.
type outcome struct {
	seed
	regime attractor.Regime
	status hybrid.Status
	order  int
}

// leavesNoRoom reports whether two values end alike, in a way that has no windows of other cycles as
// chaos and tori have.
func (o outcome) leavesNoRoom(other outcome) bool {
	return o.regime == other.regime && o.status == other.status && o.order == other.order && o.order <= 1 &&
		o.regime != attractor.Chaotic && o.regime != attractor.Quasiperiodic && o.regime != attractor.Unsettled
}

// sweeping is a sweep whose latest round is under way.
type sweeping struct {
	// taken has the indices of the values of all rounds so far, in order.
	taken    []int
	outcomes []outcome
	round    []*chores.Chore
}

// beginSweep hands out the first round, which for all but a plain flow is the only one.
func (s *surveyor) beginSweep(ctx context.Context, d *poincare.Dynamics) *sweeping {
	stride := 1
	if s.plain {
		stride = max(1, s.Points/coarseIntervals)
	}
	w := &sweeping{outcomes: make([]outcome, s.Points)}
	for i := 0; i < s.Points-1; i += stride {
		w.taken = append(w.taken, i)
	}
	w.taken = append(w.taken, s.Points-1)
	w.round = s.handOut(ctx, d, w.taken, w.outcomes)
	return w
}

// sweptSeeds takes the attractors at all the values. For a plain flow it goes from coarse to fine, and only
// between values that leave room for something new, given the branches that the Hopf points have led to.
func (s *surveyor) sweptSeeds(ctx context.Context, d *poincare.Dynamics, w *sweeping, fromHopfs []*orbit.Branch) (seeds []seed) {
	taken, outcomes := w.taken, w.outcomes
	for round := w.round; round != nil; {
		if s.Chores.Finish(round); ctx.Err() != nil {
			return nil
		}
		var next []int
		for k, i := range taken[1:] {
			if before := taken[k]; i-before > 1 && !outcomes[before].leavesNoRoom(outcomes[i]) && !s.turnsAtHopf(before, i, outcomes, fromHopfs) {
				next = append(next, (before+i)/2)
			}
		}
		taken, round = slices.Sorted(slices.Values(slices.Concat(taken, next))), s.handOut(ctx, d, next, outcomes)
	}
	for _, o := range outcomes {
		if o.points != nil {
			seeds = append(seeds, o.seed)
		}
	}
	return seeds
}

// turnsAtHopf reports whether rest gives way to a cycle between two values because a stable one is born
// there. The slowest trajectories of all would show no more than that.
func (s *surveyor) turnsAtHopf(i, j int, outcomes []outcome, branches []*orbit.Branch) bool {
	rest, cycle := i, j
	if outcomes[i].regime == attractor.Periodic {
		rest, cycle = j, i
	}
	if outcomes[rest].status != hybrid.Equilibrium || outcomes[cycle].regime != attractor.Periodic || outcomes[cycle].order != 1 {
		return false
	}
	for _, b := range branches {
		born, first := b.Nodes[0], b.Nodes[1]
		if born.Hopf != nil && born.Value > s.value(i) && born.Value < s.value(j) && first.Stable() &&
			(first.Value-born.Value)*(s.value(cycle)-born.Value) > 0 {
			return true
		}
	}
	return false
}

func (s *surveyor) value(i int) float64 {
	return s.Low + (s.High-s.Low)*(float64(i)+0.5)/float64(s.Points)
}

// handOut divides some of the values among chores, which set their outcomes.
func (s *surveyor) handOut(ctx context.Context, d *poincare.Dynamics, indices []int, outcomes []outcome) (round []*chores.Chore) {
	// With several parts for each, the workers end together.
	const partsEach = 4
	size := max(len(indices), 1)
	if workers := s.Chores.Workers(); workers > 1 {
		size = (size/(workers*partsEach*kernel.Lanes) + 1) * kernel.Lanes
	}
	for part := range slices.Chunk(indices, size) {
		round = append(round, s.Chores.Add(func() { s.sweep(ctx, d, part, outcomes) }))
	}
	return round
}

// sweep sets the outcomes at some of the values, unless ctx ends first.
func (s *surveyor) sweep(ctx context.Context, d *poincare.Dynamics, indices []int, outcomes []outcome) {
	_ = sweep.Run(ctx, d, sweep.Plan{
		Count: len(indices), Transient: cmp.Or(s.Effort.Returns, seedReturns), Keep: 1, Workers: 1,
		// A map takes no steps.
		JudgedAbreast: d.Model.Generation() < 0,
		Case: func(k int) (poincare.Problem, []float64) {
			s.advance(1)
			problem, start := s.caseAt(s.value(indices[k]))
			problem.Rtol, problem.KeepMaxima = max(problem.Rtol, seedRtol), true
			return problem, start
		},
		Done: func(k int, r *sweep.Result) {
			o := &outcomes[indices[k]]
			o.regime, o.status, o.order = r.Regime, r.Outcome.Status, r.Order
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
				o.seed = seed{s.value(indices[k]), r.Trail.Section, r.Trail.Maxima, guess}
			}
		},
	})
}
