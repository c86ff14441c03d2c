package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

const (
	// A seed need only be close enough for Newton's method, so it gets a short and loose run.
	seedReturns, seedRtol = 300, 1e-9
	// The sweep of a plain flow begins with this many intervals.
	coarseIntervals = 16
)

var errConserves = errors.New("The map conserves a total, so its orbits lie in rows and form no branches. " + //nolint:staticcheck // It is shown as it is.
	"Replace one variable by the total less the others, such as S by N - I.")

// seed is a guess of an orbit.
type seed struct {
	value   float64
	section int
	maxima  *poincare.Maxima
	points  []poincare.Point
}

func isPlain(d *poincare.Dynamics) bool {
	return len(hybrid.Analyse(d.Model).Forcing) == 0 &&
		!slices.ContainsFunc(d.Model.Impulses, func(i model.Impulse) bool { return i.Acts() || i.Clock != nil })
}

// extents are the largest scales and sizes that a map has had.
type extents struct{ scales, sizes []float64 }

func (e *extents) widen(m *poincare.Map) {
	if e.sizes == nil {
		e.scales, e.sizes = make([]float64, len(m.Sizes)), make([]float64, len(m.Sizes))
	}
	for v := range e.sizes {
		e.scales[v], e.sizes[v] = max(e.scales[v], m.Scales[v]), max(e.sizes[v], m.Sizes[v])
	}
}

// searchedSeeds also leaves the family's map with scales that suit the whole range.
func (s *surveyor) searchedSeeds(ctx context.Context, d *poincare.Dynamics) (seeds []seed, err error) {
	m := s.family.Map
	// A trajectory that runs off overstates the scales, so its own count only for want of others.
	var bounded, all extents
	conserving := true
	for _, share := range s.Effort.searches() {
		value := s.Low + (s.High-s.Low)*share
		problem, start := s.Case(value)
		problem.KeepMaxima = true
		s.family.Problem = problem
		if s.plain {
			problem.Rtol = max(problem.Rtol, seedRtol)
		}
		finder, failure := NewFinder(ctx, d, m, problem, start)
		if failure != nil {
			err = failure
			continue
		}
		// At one value alone, the map may only be degenerate.
		conserving = conserving && m.Totals() != nil
		find := finder.All
		switch {
		case s.plain && m.Dimension() == 1:
			find = finder.allInPlane
		case finder.escapes:
			find = finder.AllWithSaddles
		}
		for order := 1; order <= min(s.Effort.orders(finder), s.MaxOrder); order++ {
			for _, o := range find(s.Effort.limit(ctx, m), order).Orbits {
				seeds = append(seeds, seed{value, o.Section, m.Maxima, o.Points()})
			}
		}
		all.widen(m)
		if !finder.escapes || finder.simplest != nil {
			bounded.widen(m)
		}
	}
	switch {
	case all.sizes != nil && conserving:
		return nil, errConserves
	case bounded.sizes != nil:
		m.Scales, m.Sizes = bounded.scales, bounded.sizes
	case all.sizes != nil:
		m.Scales, m.Sizes, s.runsOff = all.scales, all.sizes, true
	default:
		return nil, err
	}
	low, _ := s.Case(s.Low)
	high, _ := s.Case(s.High)
	m.FreeSigns(low.Params, s.family.Problem.Params, high.Params)
	return seeds, nil
}

// allInPlane is All for a plain flow in the plane. Its faces have no cycles, and the scan shows all that
// a trajectory could. That may give up early on the many starts that run off or come to rest.
func (f *Finder) allInPlane(ctx context.Context, order int) (found Findings) {
	// A return may take spareWork, and slowdown times as much as those of the trajectory.
	const spareWork, slowdown = 500, 10
	// The edge of the starts that return in time is ragged, and not worth more halvings than this.
	const halvings = 6
	line, ok := NewLine(f.Map, f.Anchor())
	if !ok {
		return f.All(ctx, order)
	}
	f.Map.MaxSteps = spareWork
	if f.Fate.Regime == attractor.Periodic {
		f.Map.MaxSteps += slowdown * f.Trail.Run.Work / max(f.Trail.Returns, 1)
	}
	f.scan = newScan(ctx, line, line.Variable >= 0 && f.Trail.Negative(line.Variable), halvings)
	f.Map.MaxSteps = 0
	f.tryScan(ctx, &found, order)
	return found
}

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

// sweptSeeds takes the attractors at all the values. For a plain flow it goes from coarse to fine, and
// only between values that leave room for something new.
func (s *surveyor) sweptSeeds(ctx context.Context, d *poincare.Dynamics) (seeds []seed, err error) {
	stride := 1
	if s.plain {
		stride = max(1, s.Points/coarseIntervals)
	}
	var taken []int
	for i := 0; i < s.Points-1; i += stride {
		taken = append(taken, i)
	}
	taken = append(taken, s.Points-1)
	outcomes := make([]outcome, s.Points)
	for next := taken; next != nil && err == nil; {
		err = s.sweep(ctx, d, next, len(taken)-len(next), outcomes)
		next = nil
		for k, i := range taken[1:] {
			if before := taken[k]; i-before > 1 && !outcomes[before].leavesNoRoom(outcomes[i]) && !s.turnsAtHopf(before, i, outcomes) {
				next = append(next, (before+i)/2)
			}
		}
		taken = slices.Sorted(slices.Values(slices.Concat(taken, next)))
	}
	for _, o := range outcomes {
		if o.points != nil {
			seeds = append(seeds, o.seed)
		}
	}
	return seeds, err
}

// turnsAtHopf reports whether rest gives way to a cycle between two values because a stable one is born
// there. The slowest trajectories of all would show no more than that.
func (s *surveyor) turnsAtHopf(i, j int, outcomes []outcome) bool {
	rest, cycle := i, j
	if outcomes[i].regime == attractor.Periodic {
		rest, cycle = j, i
	}
	if outcomes[rest].status != hybrid.Equilibrium || outcomes[cycle].regime != attractor.Periodic || outcomes[cycle].order != 1 {
		return false
	}
	for _, b := range s.Branches {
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

// sweep sets the outcomes at some of the values, after so many are done.
func (s *surveyor) sweep(ctx context.Context, d *poincare.Dynamics, indices []int, done int, outcomes []outcome) error {
	return sweep.Run(ctx, d, sweep.Plan{
		Count: len(indices), Transient: cmp.Or(s.Effort.Returns, seedReturns), Keep: 1, Workers: s.Workers,
		Case: func(k int) (poincare.Problem, []float64) {
			s.Progress(done+k, (1+tracingCost)*s.Points)
			problem, start := s.Case(s.value(indices[k]))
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
