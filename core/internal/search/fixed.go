package search

import (
	"context"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/poincare"
)

// fixedSeeds returns the fixed points of a map at some values. They come from its formulas, since no
// trajectory need come near one that repels.
func (s *surveyor) fixedSeeds(ctx context.Context, d *poincare.Dynamics) (seeds []seed) {
	// Each search has 1/thrift of the usual starts. The values are out of step with round numbers.
	const values, thrift, phase = 7, 4, 0.4137
	// Beyond so many, the fixed points are the endless copies of an angle's.
	const endless = 12
	m := s.family.Map
	if d.Model.Generation() < 0 || m.Section != d.Model.Generation() || len(m.Run.Forcing) > 0 {
		return nil
	}
	field, region := equilibrium.NewField(equilibrium.Stepping(d.Model), m.Run.Smooth), equilibrium.Region{Thrift: thrift}
	for v, size := range m.Sizes {
		if region.Sizes = append(region.Sizes, size); size == 0 {
			region.Sizes[v] = 1
		}
		if m.Run.Density(v) {
			region.Positive |= 1 << v
		}
	}
	for ; region.Seed < values && ctx.Err() == nil; region.Seed++ {
		value := s.Low + (s.High-s.Low)*(float64(region.Seed)+phase)/values
		problem, start := s.caseAt(value)
		region.Start, region.Params = start, problem.Params
		points := field.All(region).Points
		for _, p := range points {
			if len(points) <= endless && p.Zeros() == 0 && !field.Drowned(p.State) {
				seeds = append(seeds, seed{value, m.Section, m.Maxima, []poincare.Point{m.Near(p.State)}})
			}
		}
	}
	return seeds
}
