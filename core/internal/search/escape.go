package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

// ranOff reports whether the trajectory from the start has run off, far beyond the map's sizes.
func (f *Finder) ranOff() bool {
	// No transient overshoots by this factor.
	const far = 1e3
	return f.Trail.Run.Outcome.Status == hybrid.Blowup || slices.ContainsFunc(f.Map.Run.Smooth, func(v int) bool {
		return f.Map.Sizes[v] > 0 && f.Trail.Peak(v) > far*max(f.Map.Sizes[v], f.Map.Scales[v])
	})
}

// rescale takes the map's scales from its simplest orbits. Even the first returns of a trajectory
// that escapes can be so large that a tolerance measured by them means nothing.
func (f *Finder) rescale(ctx context.Context) {
	// A value below this share of the scale that it was found with may be a zero.
	const noise = 1e-9
	m := f.Map
	scales, sizes, first := slices.Clone(m.Scales), slices.Clone(m.Sizes), f.firstSizes()
	f.limitScales(first)
	h, end := f.newHunt()
	defer end()
	var found Findings
	h.allowed = sideSteps
	h.seek(ctx, &found, ticks(m))
	if found.Orbits == nil {
		m.Scales, m.Sizes = scales, sizes
		return
	}
	f.simplest = found.Orbits
	largest := make([]float64, len(first))
	for _, o := range found.Orbits {
		for _, ret := range o.Returns {
			for v, after := range ret.Departure() {
				largest[v] = max(largest[v], math.Abs(ret.From.Value(v)), math.Abs(after))
			}
		}
	}
	for v, size := range largest {
		if size > noise*m.Sizes[v] {
			m.Sizes[v] = size
			if !m.Run.Density(v) {
				m.Scales[v] = size
			}
		}
	}
}

// firstSizes returns each variable's larger size of that at the start and the next that differs, or 0.
func (f *Finder) firstSizes() []float64 {
	sizes, points := make([]float64, len(f.start)), f.Trail.Points(f.Map, f.Trail.Known())
	for v, start := range f.start {
		for i := 0; i < len(points) && sizes[v] == 0; i++ {
			if value := points[i].Value(v); value != start {
				sizes[v] = max(math.Abs(value), math.Abs(start))
			}
		}
	}
	return sizes
}

func (f *Finder) limitScales(limits []float64) {
	for v, limit := range limits {
		limit = cmp.Or(limit, math.Inf(1))
		f.Map.Scales[v], f.Map.Sizes[v] = min(f.Map.Scales[v], limit), min(f.Map.Sizes[v], limit)
	}
}
