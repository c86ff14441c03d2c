package search

import (
	"context"
	"errors"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
	"saltus/core/internal/poincare"
)

const (
	// A seed need only be close enough for Newton's method, so it gets a short and loose run.
	seedReturns, seedRtol = 300, 1e-9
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
		problem, start := s.caseAt(value)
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
	low, _ := s.caseAt(s.Low)
	high, _ := s.caseAt(s.High)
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
