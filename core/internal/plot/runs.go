package plot

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/study"
)

func solve[R study.Result](ctx context.Context, r study.Request) (typed R, err error) {
	result, err := study.Solve(ctx, r)
	if err != nil {
		return typed, err
	}
	typed, ok := result.(R)
	if !ok {
		return typed, fmt.Errorf("plot: the study %q gave a %T", r.Study, result)
	}
	return typed, nil
}

// trajectories returns one run for each start, solving only those that the last call did not.
func (p *Plotter) trajectories(ctx context.Context, spec Spec) ([]*study.Run, error) {
	starts := spec.Starts
	if len(starts) == 0 {
		starts = append(starts, spec.Request.Init)
	}
	runs, kept := make([]*study.Run, len(starts)), map[string]*study.Run{}
	for i, start := range starts {
		given := spec.Request
		r := study.Request{
			Study: "run", Model: given.Model, Source: given.Source, Set: given.Set, Init: start,
			Rtol: given.Rtol, Start: given.Start, Until: given.Until, Path: true,
		}
		key := fmt.Sprint(p.model.identity, r.Set, r.Init, r.Start, orElse(r.Until, -1), orElse(r.Rtol, -1))
		if runs[i] = p.runs[key]; runs[i] == nil {
			var err error
			if runs[i], err = solve[*study.Run](ctx, r); err != nil {
				return nil, err
			}
		}
		kept[key] = runs[i]
	}
	p.runs, p.latest = kept, runs
	return runs, nil
}

// FirstRun solves the trajectories of spec, which drawing then reuses, and returns the first.
func (p *Plotter) FirstRun(ctx context.Context, spec Spec) (*study.Run, error) {
	if err := p.describe(ctx, spec.Request); err != nil {
		return nil, err
	}
	runs, err := p.trajectories(ctx, spec)
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}

func orElse[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}

// samples returns the values along a path of t, a variable or a quantity, or nil for another name.
func samples(path *study.Path, name string) []float64 {
	if name == "t" {
		return path.T
	}
	if i := slices.Index(path.Names, name); i >= 0 {
		return path.Values[i]
	}
	return nil
}

// allSamples returns the samples of every run, and refuses a name that they do not have.
func allSamples(runs []*study.Run, name string) (lists [][]float64, err error) {
	if name != "t" && !slices.Contains(runs[0].Path.Names, name) {
		return nil, refuse("the model has no variable or quantity %q to plot", name)
	}
	for _, run := range runs {
		lists = append(lists, samples(run.Path, name))
	}
	return lists, nil
}

// pathOf makes a path of states, so that they can be projected as trajectories are.
func (m *described) pathOf(states [][]float64) *study.Path {
	path := &study.Path{Names: m.Variables, T: make([]float64, len(states)), Values: make([]study.Numbers, len(m.Variables))}
	for i, state := range states {
		path.T[i] = float64(i)
		for k, v := range state {
			path.Values[k] = append(path.Values[k], v)
		}
	}
	return path
}

// nearestIndex finds the entry of a list that is closest to v.
func nearestIndex(list []float64, v float64) (best int) {
	for i, entry := range list {
		if math.Abs(entry-v) < math.Abs(list[best]-v) {
			best = i
		}
	}
	return best
}

// stretch is a part of a path between two impulses: the samples from first up to but not end.
type stretch struct{ first, end int }

func stretches(path *study.Path) (list []stretch) {
	first := 0
	for _, end := range append(slices.Clip(path.Jumps), len(path.T)) {
		if end > first {
			list = append(list, stretch{first, end})
		}
		first = end
	}
	return list
}
