package attractor

import (
	"cmp"
	"math"
	"slices"
)

// isMap reports whether the trail's returns are generations.
func (t *Trail) isMap() bool { return t.Section == t.Run.Model.Generation() }

// foldsOver reports whether a map of one variable shuffles the order of its points. A rotation keeps them
// in their order round the circle, so such a motion is not quasi-periodic. Near the end of a cascade of
// doublings it passes every other test for that.
func (t *Trail) foldsOver() bool {
	if !t.isMap() || len(t.Run.Essential) != 1 {
		return false
	}
	v, stride := t.Run.Essential[0], int(math.Max(t.Calendar.Period, 1))
	var agos []int
	for ago := stride; ago < t.Known(); ago += stride {
		agos = append(agos, ago)
	}
	slices.SortFunc(agos, func(a, b int) int { return cmp.Compare(t.Ago(a).Value(v), t.Ago(b).Value(v)) })
	falls := 0
	for k := 1; k < len(agos); k++ {
		if t.Ago(agos[k]-stride).Value(v) < t.Ago(agos[k-1]-stride).Value(v) {
			falls++
		}
	}
	return falls > 1
}
