package steady

import (
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/model"
)

const (
	// seedValues is at how many values equilibria are sought. Each search has 1/thrift of the usual
	// starts, and begins with what the one before has found.
	seedValues, thrift = 17, 8
	// The first and the last value are this share inside the range, whose ends are often special.
	endShare = 1e-4
)

// seedValue is out of step with round numbers, at which bifurcations tend to lie.
func (s *Survey) seedValue(k int) float64 {
	share := (float64(k) + (irregular(k)-0.5)/2) / (seedValues - 1)
	switch k {
	case 0:
		share = endShare * irregular(0)
	case seedValues - 1:
		share = 1 - endShare*irregular(0)
	}
	return s.Low + share*(s.High-s.Low)
}

// startOf returns the survey's start as a place of a field.
func (s *Survey) startOf(f *Field) []float64 {
	return slices.Concat(each(f.Variables, func(i int) float64 { return s.Start[i] }),
		each(append([]int{s.Param}, s.Also...), func(k int) float64 { return s.Params[k] }))
}

// search returns the places of a field's equilibria at all those values.
func (w *work) search(f *Field) (seeds [][]float64) {
	alone, unknowns := &model.Model{}, make([]int, f.Size())
	start := w.startOf(f)
	for k, rate := range f.rates {
		alone.Variables, unknowns[k] = append(alone.Variables, model.Variable{Rate: rate}), k
	}
	field := equilibrium.NewField(alone, unknowns)
	region := equilibrium.Region{Start: start[:f.Size()], Params: start, Sizes: f.Units, Positive: f.Densities, Thrift: thrift}
	for k := w.Offset; k < seedValues && w.ctx.Err() == nil; k += max(w.Stride, 1) {
		start[f.Size()], region.Seed = w.seedValue(k), uint64(k)
		found := field.All(region)
		w.Truncated = w.Truncated || len(found.Points) >= equilibrium.MaxPoints
		region.Seen = nil
		for _, p := range found.Points {
			place := slices.Concat(p.State, start[f.Size():])
			if p.Continuum > 0 || p.Zeros() > f.idleDensities(place) {
				w.Continuum = w.Continuum || f.Admits(place)
				continue
			}
			seeds, region.Seen = append(seeds, place), append(region.Seen, p.State)
		}
		w.advance()
	}
	for _, known := range w.Known {
		start[f.Size()] = known.Value
		seeds = append(seeds, append(each(f.Variables, func(i int) float64 { return known.State[i] }), start[f.Size():]...))
	}
	return seeds
}

// idleDensities counts those that are absent, and would neither grow nor decay. Their zero eigenvalues
// do not hinder a curve on which they stay absent.
func (f *Field) idleDensities(place []float64) (count int) {
	_, jacobian := f.At(place)
	for k := range f.Size() {
		if f.isDensity(k) && place[k] == 0 && jacobian.At(k, k) == 0 {
			count++
		}
	}
	return count
}

// extent says where one unknown's equilibria lie: most within spread of centre, and all within reach.
type extent struct{ centre, spread, reach float64 }

// extentOf takes medians, since a few equilibria may be very far out.
func extentOf(values []float64, size float64) extent {
	// Values that differ by less than this share of their size may do so by rounding.
	const constantShare = 1e-7
	if len(values) == 0 {
		return extent{0, size, size}
	}
	slices.Sort(values)
	centre := values[len(values)/2]
	size = max(size, math.Abs(centre))
	distances := each(values, func(v float64) float64 { return math.Abs(v - centre) })
	distances = slices.DeleteFunc(distances, func(d float64) bool { return d < constantShare*size })
	if len(distances) == 0 {
		return extent{centre, size, size}
	}
	slices.Sort(distances)
	return extent{centre, 2 * distances[len(distances)/2], max(size, distances[len(distances)-1])}
}

// unitAt grows with the distance, so that a curve crosses decades in few steps.
func (e extent) unitAt(value float64) float64 {
	// With this many units to the spread, a step is short enough for a picture.
	const units = 6
	return max(e.spread, math.Abs(value-e.centre)) / units
}
