package search

import (
	"cmp"
	"math/bits"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
)

// Up to fewDensities, all their subsets are tried. Up to manyDensities, the faces that lack one or
// keep one are. Beyond that only the face that keeps none is.
const fewDensities, manyDensities = 4, 8

// inoculum starts a density of no known size. Any value but zero lets it find its level.
const inoculum = 0.1

// faceTrails returns trajectories that start without some of the densities.
func (f *Finder) faceTrails() []*attractor.Trail {
	if f.faces != nil {
		return f.faces
	}
	var densities uint64
	for _, v := range f.Map.Run.Smooth {
		if f.Trail.Run.Density(v) && (f.dynamics.Model.Variables[v].Rate != nil || f.dynamics.Model.Generation() >= 0) {
			densities |= 1 << v
		}
	}
	var sets []uint64
	if bits.OnesCount64(densities) <= fewDensities {
		for set := densities; set != 0; set = (set - 1) & densities {
			sets = append(sets, set)
		}
	} else {
		sets = append(sets, densities)
		for rest := densities; rest != 0 && bits.OnesCount64(densities) <= manyDensities; rest &= rest - 1 {
			sets = append(sets, rest&-rest, densities&^(rest&-rest))
		}
	}
	f.faces = []*attractor.Trail{}
	for _, set := range sets {
		start := slices.Clone(f.start)
		for v := range start {
			if set>>v&1 == 1 {
				start[v] = 0
			} else if start[v] == 0 && densities>>v&1 == 1 {
				start[v] = cmp.Or(f.Map.Sizes[v], inoculum)
			}
		}
		f.faces = append(f.faces, f.pilot(f.Map.Problem, f.onApproach(start)))
	}
	if densities != 0 {
		// The stages of one species can be absent only together.
		f.faces = append(f.faces, f.pilot(f.Map.Problem, make([]float64, len(f.start))))
	}
	return f.faces
}

// onApproach moves a start to where the section's impulse would put it, so that it is not beyond a
// threshold. Its zeros stay.
func (f *Finder) onApproach(start []float64) []float64 {
	anchor := f.Anchor()
	ret, err := f.Map.Apply(&anchor)
	if err != nil || anchor.Cause == hybrid.NoGuard {
		return start
	}
	for v, after := range ret.Events[0].After {
		if start[v] != 0 && after != 0 {
			start[v] = after
		}
	}
	return start
}
