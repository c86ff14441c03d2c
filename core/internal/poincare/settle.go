package poincare

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

const (
	// A change of restShare between checkpoints is rest at any tolerance.
	restShare = 1e-8
	// A decay is exponential if its rate is the same within steadyGrowth at two checkpoints.
	steadyGrowth = 1e-3
	// Checkpoints a factor of longStride apart in time show steps that grow with t.
	longStride = 1.25
	// A variable drifts if its rate explains its move to 1/driftFit, which it does not for noise.
	driftFit = 10
)

// settled reports whether the state has stopped moving, apart from densities that decay steadily.
func (f *Follower) settled(p *hybrid.Point) bool {
	r, w := f.Run, &f.wait
	known := len(w.growth) > 0
	if !known {
		w.growth = append(w.growth, make([]float64, len(p.Mantissa))...)
		w.distances = append(w.distances[:0], make([]float64, len(r.Impulses))...)
	}
	var decaying uint64
	for _, i := range r.Essential {
		if known && f.Negligible(p, i) && p.Mantissa[i] != 0 {
			growth := (p.Log(i) - w.checkpoint.Log(i)) / (p.T - w.checkpoint.T)
			if growth < 0 && math.Abs(growth-w.growth[i]) < steadyGrowth*-growth {
				decaying |= 1 << i
			}
			w.growth[i] = growth
		}
		// At a degenerate equilibrium a density falls like a power of t, and the steps grow with t.
		if known && p.T > longStride*w.checkpoint.T && r.Density(i) && math.Abs(p.Value(i)) < min(restShare*f.peaks[i], math.Abs(w.checkpoint.Value(i))/2) {
			decaying |= 1 << i
		}
	}
	// Time may yet stir a model that depends on it.
	settled := known && len(r.Forcing) == 0 && f.GapInState(p, &w.checkpoint, decaying) <= max(restShare, sameReach*f.Rtol) && !f.drifts(p)
	for i, impulse := range r.Model.Impulses {
		settled = settled && !r.Schedule(i).Pending
		if impulse.Threshold == nil {
			continue
		}
		settled = settled && r.Distance(i) >= w.distances[i]/2
		w.distances[i] = r.Distance(i)
	}
	w.checkpoint.Set(p)
	return settled
}

// drifts reports whether some variable moves steadily, and has gone only a little way since the last
// checkpoint because the steps are so short.
func (f *Follower) drifts(p *hybrid.Point) bool {
	last := &f.wait.checkpoint
	return slices.ContainsFunc(f.Run.Essential, func(i int) bool {
		moved := p.Value(i) - last.Value(i)
		return math.Abs(moved-f.Run.Rate(i)*(p.T-last.T)) < math.Abs(moved)/driftFit
	})
}
