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
		case end == manifold.Homoclinic || !huge && bounded(m):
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

// bounded reports whether an arm stays in a part of the space. Followed backward, one that winds on may not.
func bounded(m equilibria.Manifold) bool {
	end := manifold.End(m.End)
	return end != manifold.Far && end != manifold.Stopped && (end != manifold.TooLong || m.Kind == string(manifold.Unstable))
}

// beforeEscape returns the runs that the axes should hold. One that runs off along a manifold is cut short,
// or it would shrink the saddles and their loops to a speck.
func (j job) beforeEscape(runs []*run.Result) []*run.Result {
	// In spans of the starts, equilibria and bounded arms: a run has escaped if it ends this far from its start,
	// and it is then held up to the second distance.
	const escaped, held = 4, 1
	found := j.manifolds()
	if found == nil || len(found.Manifolds) == 0 || slices.Contains(j.Shown, "t") {
		return runs
	}
	stateAt := func(path *course.Path, sample int) (state []float64) {
		for _, values := range path.Values[:len(j.Model.Variables)] {
			state = append(state, values[sample])
		}
		return state
	}
	var core [][]float64
	for _, e := range found.Equilibria {
		core = append(core, e.State)
	}
	for _, m := range found.Manifolds {
		if bounded(m) {
			core = append(core, m.Line...)
		}
	}
	for _, run := range runs {
		if len(run.Path.T) > 0 {
			core = append(core, stateAt(run.Path, 0))
		}
	}
	spans, framed := spansOf(core), slices.Clone(runs)
	for k, name := range j.Model.Variables {
		if !slices.Contains(j.Shown, name) {
			spans[k] = 0
		}
	}
	for i, whole := range runs {
		gone := func(sample int) float64 { return apart(stateAt(whole.Path, sample), stateAt(whole.Path, 0), spans) }
		end := len(whole.Path.T)
		if end == 0 || gone(end-1) <= escaped {
			continue
		}
		for gone(end-1) > held {
			end--
		}
		// A wide cycle has been as far before, and has come back.
		returned := false
		for sample := 0; sample < end && !returned; sample++ {
			returned = gone(sample) > escaped
		}
		if returned {
			continue
		}
		part := *whole
		part.Path = &course.Path{Names: whole.Path.Names, T: whole.Path.T[:end]}
		for _, values := range whole.Path.Values {
			part.Path.Values = append(part.Path.Values, values[:end])
		}
		framed[i] = &part
	}
	return framed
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
