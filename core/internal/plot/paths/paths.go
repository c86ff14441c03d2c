// Package paths reads the samples of trajectories.
package paths

import (
	"iter"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/studies/run"
)

// Samples returns the values along a path of t, a variable, a quantity or an earlier value, or nil for another name.
func Samples(path *course.Path, name string) []float64 {
	if name == "t" {
		return path.T
	}
	if i := slices.Index(path.Names, name); i >= 0 {
		return path.Values[i]
	}
	for _, earlier := range path.Earlier {
		if earlier.Name == name {
			return earlier.Values
		}
	}
	return nil
}

// AllSamples returns the samples of every run, and refuses a name that they do not have.
func AllSamples(runs []*run.Result, name string) (lists [][]float64, err error) {
	if name != "t" && Samples(runs[0].Path, name) == nil {
		return nil, lab.BadInput("the model has no variable or quantity %q to plot", name)
	}
	for _, run := range runs {
		lists = append(lists, Samples(run.Path, name))
	}
	return lists, nil
}

// Of makes a path of states, so that they can be projected as trajectories are.
func Of(variables []string, states [][]float64) *course.Path {
	path := &course.Path{Names: variables, T: make([]float64, len(states)), Values: make([]lab.Numbers, len(variables))}
	for i, state := range states {
		path.T[i] = float64(i)
		for k, v := range state {
			path.Values[k] = append(path.Values[k], v)
		}
	}
	return path
}

// Aligned returns a path with the given names. Those that it lacks have no values to draw.
func Aligned(path *course.Path, names []string) *course.Path {
	renamed := &course.Path{Names: names, T: path.T, Jumps: path.Jumps, Points: path.Points, Earlier: path.Earlier}
	for _, name := range names {
		values := Samples(path, name)
		if values == nil {
			values = slices.Repeat([]float64{math.NaN()}, len(path.T))
		}
		renamed.Values = append(renamed.Values, values)
	}
	return renamed
}

// NearestIndex finds the entry of a list that is closest to v.
func NearestIndex(list []float64, v float64) (best int) {
	for i, entry := range list {
		if math.Abs(entry-v) < math.Abs(list[best]-v) {
			best = i
		}
	}
	return best
}

// Stretch is a part of a path between two impulses: the samples from First up to but not End.
type Stretch struct{ First, End int }

// Stretches cuts a path at its jumps.
func Stretches(path *course.Path) []Stretch {
	return slices.Collect(StretchesIn(path, Stretch{0, len(path.T)}))
}

// StretchesIn yields what lies within a range of each of the stretches.
func StretchesIn(path *course.Path, within Stretch) iter.Seq[Stretch] {
	return func(yield func(Stretch) bool) {
		first, end := within.First, min(within.End, len(path.T))
		for _, jump := range JumpsIn(path, Stretch{first, end}) {
			if jump > first && !yield(Stretch{first, jump}) {
				return
			}
			first = jump
		}
		if first < end {
			yield(Stretch{first, end})
		}
	}
}

// JumpsIn returns the jumps whose two sides lie within a range.
func JumpsIn(path *course.Path, within Stretch) []int {
	first, _ := slices.BinarySearch(path.Jumps, within.First+1)
	end, _ := slices.BinarySearch(path.Jumps, within.End)
	return path.Jumps[first:max(first, end)]
}

// Peak returns the largest value along a run. A maximum between samples is that of the parabola
// through the nearest three.
func Peak(run *run.Result, name string) float64 {
	if run == nil || len(Samples(run.Path, name)) == 0 {
		return math.NaN()
	}
	t, v := run.Path.T, Samples(run.Path, name)
	top := slices.Max(v)
	if run.Path.Points {
		return top
	}
	for part := range StretchesIn(run.Path, Stretch{0, len(t)}) {
		for i := part.First + 1; i < part.End-1; i++ {
			before, after := t[i]-t[i-1], t[i+1]-t[i]
			if rise, fall := (v[i]-v[i-1])/before, (v[i+1]-v[i])/after; before > 0 && after > 0 && rise > 0 && fall < 0 {
				bend := (fall - rise) / (before + after)
				slope := rise + bend*before
				top = max(top, v[i]-slope*slope/(4*bend))
			}
		}
	}
	return top
}
