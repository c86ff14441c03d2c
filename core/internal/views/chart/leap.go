package chart

import (
	"math"
	"slices"

	"saltus/core/internal/plot/survey"
	study "saltus/core/internal/studies/chart"
)

// leap is a cliff in the state at rest, where the motion goes over to another equilibrium.
type leap struct {
	variable int
	// middle parts low values from high ones.
	middle float64
	// among lists the kinds of equilibria that have such a cliff.
	among []speciesSet
	// height sums the steps, each as a share of the variable's size.
	height float64
}

const (
	// A step between neighbours is a leap if it is leapShare of the size of their values, and
	// leapRatio times the steps on either side. Beside a fold or a pole those are less than 3 times smaller.
	leapShare, leapRatio = 0.2, 4
	// fewestLeaps make a cliff, and not a stray cell.
	fewestLeaps = 3
)

// greatestLeap returns that of the variable which leaps most, or nil.
func (r *rests) greatestLeap(g *survey.Sampled[study.Cell]) (greatest *leap) {
	runs := r.runsOfFour(g)
	for variable := range r.Model.Variables {
		found := &leap{variable: variable}
		var feet, tops []float64
		for _, run := range runs {
			a, b, c, d := run[0].Rest[variable], run[1].Rest[variable], run[2].Rest[variable], run[3].Rest[variable]
			step, size := math.Abs(c-b), max(math.Abs(b), math.Abs(c))
			if step > leapShare*size && step > leapRatio*max(math.Abs(b-a), math.Abs(d-c)) {
				feet, tops, found.height = append(feet, min(b, c)), append(tops, max(b, c)), found.height+step/size
				if absent := r.absent(run[1]); !slices.Contains(found.among, absent) {
					found.among = append(found.among, absent)
				}
			}
		}
		if len(feet) >= fewestLeaps && (greatest == nil || found.height > greatest.height) {
			found.middle, greatest = (slices.Max(feet)+slices.Min(tops))/2, found
		}
	}
	return greatest
}

// runsOfFour lists the runs of four cells along a row or a column that rest with the same species.
func (r *rests) runsOfFour(g *survey.Sampled[study.Cell]) (runs [][4]*study.Cell) {
	const moving = ^speciesSet(0)
	kinds, width := make([]speciesSet, len(g.Cells)), len(g.Xs)
	for node, c := range g.Cells {
		if kinds[node] = moving; atRest(c) {
			kinds[node] = r.absent(c)
		}
	}
	add := func(node, step int) {
		if kind := kinds[node]; kind != moving && kinds[node+step] == kind && kinds[node+2*step] == kind && kinds[node+3*step] == kind {
			runs = append(runs, [4]*study.Cell{g.Cells[node], g.Cells[node+step], g.Cells[node+2*step], g.Cells[node+3*step]})
		}
	}
	for node := range kinds {
		if node%width+3 < width {
			add(node, 1)
		}
		if node+3*width < len(kinds) {
			add(node, width)
		}
	}
	return runs
}
