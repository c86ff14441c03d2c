package steady

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
)

// nearestKept equilibria show two or three turns of an angle.
const nearestKept = 6

// beyondNearest returns a test for the places that are left out of a field with an angle. That has endlessly
// many equilibria, and those far from the start would be an arbitrary few.
func (w *work) beyondNearest(f *Field, seeds [][]float64) func(place []float64) bool {
	var angles uint64
	expr.Walk(func(n *expr.Node) {
		if n.Op == expr.Sin || n.Op == expr.Cos {
			angles |= expr.Variables(n.Args[0])
		}
	}, f.rates...)
	start, units := w.startOf(f), slices.Clone(f.Units)
	distance := func(place []float64) (d float64) {
		for k, unit := range units {
			if angles>>k&1 == 1 {
				d = max(d, math.Abs(place[k]-start[k])/unit)
			}
		}
		return d
	}
	byValue, reach := map[float64][]float64{}, math.Inf(1)
	for _, place := range seeds {
		byValue[place[f.Size()]] = append(byValue[place[f.Size()]], distance(place))
	}
	for _, distances := range byValue {
		// A sine may also cross a line just a few times.
		if angles != 0 && len(distances) > 2*nearestKept {
			slices.Sort(distances)
			reach, w.Truncated = min(reach, distances[nearestKept-1]), true
		}
	}
	return func(place []float64) bool { return distance(place) > reach }
}
