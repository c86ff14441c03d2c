package continuation

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// This many earlier solutions give a quartic. Until there are so many, the less exact tangent is used too.
	remembered = 4
	// A guess that leaves the tangent by more than this share of the step is no longer to be trusted.
	mostBend = 0.25
)

// leave remembers a solution, unless the curve has turned a corner since.
func (w *walk[P]) leave(p P, turn float64) {
	if w.Comparable == nil || !w.Comparable(p) || turn <= w.Gait(p).Sharpest {
		w.behind = w.behind[:0]
		return
	}
	w.behind = slices.Insert(w.behind[:min(len(w.behind), remembered-1)], 0, p)
}

// guess returns the move for a step. It bends within the hyperplane of the correction, and so leads to
// the same solution as the tangent would.
func (w *walk[P]) guess(step float64) Move {
	place := w.here.place()
	straight := w.along(w.here, place.Tangent, step)
	if len(w.behind) == 0 || step <= cornerStep || !w.Comparable(w.here) {
		return straight
	}
	// What lies aside of the tangent, divided by the way along it, is extrapolated by Neville's scheme.
	var ways []float64
	var bends [][]float64
	if len(w.behind) < remembered {
		ways, bends = append(ways, 0), append(bends, make([]float64, len(place.Tangent)))
	}
	for _, p := range w.behind {
		aside := w.Curve.Offset(w.here, p)
		way := place.Dot(aside, place.Tangent)
		floats.AddScaled(aside, -way, place.Tangent)
		floats.Scale(1/way, aside)
		ways, bends = append(ways, way), append(bends, aside)
	}
	for width := 1; width < len(ways); width++ {
		for i := range len(ways) - width {
			share := (step - ways[i]) / (ways[i+width] - ways[i])
			for k, next := range bends[i+1] {
				bends[i][k] += float64(share * (next - bends[i][k]))
			}
		}
	}
	bend := bends[0]
	if !(place.Length(bend) < mostBend) {
		return straight
	}
	floats.Add(bend, place.Tangent)
	bent := w.along(w.here, bend, step)
	for k, r := range w.Ranges {
		if bent.Values[k] < r.Low || bent.Values[k] > r.High {
			return straight
		}
	}
	return bent
}
