package plot

import (
	"context"
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/studies/run"
)

// Trajectories returns one compact run for each start, solving only those that the last call did not.
func (j *Job) Trajectories() ([]*run.Result, error) {
	p, starts := j.Plotter, j.Starts
	if len(starts) == 0 {
		starts = []map[string]float64{lab.Init.In(j.Request.Options)}
	}
	common := j.Request.For(run.Name, lab.Set, lab.Rtol, lab.Seed, course.Start, course.Until)
	runs, kept := make([]*run.Result, len(starts)), map[string]*run.Result{}
	for i, start := range starts {
		r := common.With(lab.Init.Is(start), course.WithPath.Is(true), course.Start.Is(j.Begins()))
		r.Compact = true
		key := fmt.Sprint(j.Model.Identity, r.Options)
		if runs[i] = p.runs[key]; runs[i] == nil {
			var err error
			if runs[i], err = lab.Solve[*run.Result](j.Context, p.Catalog, r); err != nil {
				return nil, err
			}
		}
		kept[key] = runs[i]
	}
	p.runs, p.latest = kept, runs
	return runs, nil
}

// Begins is the time at which the trajectories start.
func (s Spec) Begins() float64 { return course.Start.In(s.Request.Options) }

// Ends is the time up to which the trajectories are followed.
func (j *Job) Ends() float64 {
	return course.Until.Or(j.Request.Options, j.Begins()+j.Model.Defaults.Until)
}

// Latest returns the trajectories that were last solved for this model, if any.
func (p *Plotter) Latest() []*run.Result { return p.latest }

// FirstRun solves the trajectories of spec, which drawing then reuses, and returns the first, compact.
func (p *Plotter) FirstRun(ctx context.Context, spec Spec) (*run.Result, error) {
	j, err := p.job(ctx, spec)
	if err != nil {
		return nil, err
	}
	runs, err := j.Trajectories()
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}
