package basins

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/survey"
	study "saltus/core/internal/studies/basins"
)

// kept has the attractors of all the parts, and for each start the index of its own.
type kept struct {
	fates      survey.Nodes[int]
	attractors []met
}

func keep(p *plot.Plotter, part lab.Result, fresh bool) {
	k, found := plot.Kept[kept](p), part.(*study.Result)
	if fresh {
		k.attractors = nil
	}
	k.fates.Add(found.Grid, k.mergeAttractors(found), fresh)
}

// mostAttractors bounds the work of merging where every start stays on an orbit of its own.
const mostAttractors = 64

// met is an attractor as a part gave it. heir indexes the one that stands for it, at first itself.
type met struct {
	*fate.Attractor
	heir int
	// start is that of the sample, with its row first.
	start []float64
}

func (k *kept) join(old, heir int) {
	for i := range k.attractors {
		if k.attractors[i].heir == old {
			k.attractors[i].heir = heir
		}
	}
}

// mergeAttractors returns the cells of a part as indices of the kept attractors, or -1.
func (k *kept) mergeAttractors(part *study.Result) []int {
	indices := make([]int, len(part.Attractors))
	for i := range part.Attractors {
		found := &part.Attractors[i]
		x, y := grid.At(part.Grid, max(slices.Index(part.Cells, i), 0))
		start := []float64{y, x}
		indices[i] = -1
		for _, known := range k.attractors {
			switch {
			case known.heir == indices[i] || !known.Same(found):
			case indices[i] < 0:
				indices[i] = known.heir
			default:
				// Two samples of a large attractor may miss each other, until a third meets both.
				k.join(known.heir, indices[i])
			}
		}
		if indices[i] < 0 && len(k.attractors) < mostAttractors {
			indices[i], k.attractors = len(k.attractors), append(k.attractors, met{found, len(k.attractors), start})
		}
		// The first cell's sample is drawn, as in the command, whichever worker was quickest.
		if heir := indices[i]; heir >= 0 && slices.Compare(start, k.attractors[heir].start) < 0 {
			k.attractors[heir].Attractor, k.attractors[heir].start = found, start
		}
	}
	cells := slices.Clone(part.Cells)
	for i, cell := range cells {
		if cell >= 0 {
			cells[i] = indices[cell]
		}
	}
	return cells
}
