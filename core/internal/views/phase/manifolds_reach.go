package phase

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/manifold"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/run"
)

// manifoldReach makes the axes hold the saddles near the runs, their arms that end somewhere, and the
// beginning of the others.
func (j job) manifoldReach(runs []*run.Result) []*course.Path {
	// In sizes of the runs: a saddle is near, and an arm would shrink them to a speck.
	const near, speck = 1.5, 30
	// An endless arm shows for this share of the picture.
	const stub = 0.2
	found := j.manifolds()
	if found == nil || len(found.Manifolds) == 0 {
		return nil
	}
	var held [][]float64
	for _, run := range runs {
		if len(run.Path.T) == 0 {
			continue
		}
		low, high := make([]float64, len(j.Model.Variables)), make([]float64, len(j.Model.Variables))
		for k := range low {
			low[k], high[k] = slices.Min(run.Path.Values[k]), slices.Max(run.Path.Values[k])
		}
		held = append(held, low, high)
	}
	origin := make([]float64, len(j.Model.Variables))
	sizes := spansOf(append(held, origin))
	remoteness := func(m equilibria.Manifold) float64 { return apart(m.Saddle, origin, sizes) }
	nearest := remoteness(slices.MinFunc(found.Manifolds, func(a, b equilibria.Manifold) int { return cmp.Compare(remoteness(a), remoteness(b)) }))
	var endless []equilibria.Manifold
	for _, m := range found.Manifolds {
		end := manifold.End(m.End)
		if remoteness(m) > max(near, nearest) && (end != manifold.Homoclinic || remoteness(m) > speck) {
			continue
		}
		held = append(held, m.Saddle)
		huge := slices.ContainsFunc(m.Line, func(state []float64) bool { return apart(state, origin, sizes) > speck*max(nearest, 1) })
		switch {
		case j.Log:
			// The line begins and ends arbitrarily near to zero.
		case end == manifold.Homoclinic || !huge && end != manifold.Far && end != manifold.Stopped && (end != manifold.TooLong || m.Kind == string(manifold.Unstable)):
			held = append(held, m.Line...)
		default:
			endless = append(endless, m)
		}
	}
	spans := spansOf(held)
	for _, m := range endless {
		beyond := slices.IndexFunc(m.Line, func(state []float64) bool { return apart(state, m.Saddle, spans) > stub })
		held = append(held, m.Line[:max(beyond, 0)]...)
	}
	return j.pathOf(held)
}

// spansOf returns the range of each variable among some states.
func spansOf(states [][]float64) []float64 {
	spans := make([]float64, len(states[0]))
	for k := range spans {
		low, high := math.Inf(1), math.Inf(-1)
		for _, state := range states {
			low, high = min(low, state[k]), max(high, state[k])
		}
		spans[k] = high - low
	}
	return spans
}

// apart is the greatest difference between two states, in those of the sizes that are not zero.
func apart(a, b, sizes []float64) (distance float64) {
	for k, size := range sizes {
		if size > 0 {
			distance = max(distance, math.Abs(a[k]-b[k])/size)
		}
	}
	return distance
}
