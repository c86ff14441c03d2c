package main

import (
	"context"
	"slices"

	"saltus/core/study"
)

type runVerb struct {
	modelOptions
	Until *float64 `placeholder:"T" help:"The time at which the run ends (default: the model's; see saltus describe)."`
	Start float64  `placeholder:"T0" help:"The time at which it begins (default: 0)."`
	Path  bool     `help:"Give the whole trajectory, sampled closely enough to draw."`
	plotOptions
}

func (v *runVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("run", c)
	if err != nil {
		return err
	}
	r.Start, r.Until, r.Path = v.Start, v.Until, v.Path
	return answerOrDraw(ctx, c, r, v.plotOptions, runReport)
}

func runReport(run *study.Run) report {
	rep := report{data: eventTable(run)}
	if run.Path != nil {
		rep.data = pathTable(run.Path)
	}
	rep.notes = unlessOK(run.Status, run.Message)
	return rep
}

func eventTable(run *study.Run) table {
	return table{slices.Concat([]string{"t", "impulse", "state"}, run.Variables), func(yield func(row) bool) {
		for _, e := range run.Events {
			if !yield(row{e.T, e.Impulse, "before", e.Before}) || !yield(row{e.T, e.Impulse, "after", e.After}) {
				return
			}
		}
		yield(row{run.T, "", "end", run.State})
	}}
}

func pathTable(path *study.Path) table {
	return table{slices.Concat([]string{"t"}, path.Names), func(yield func(row) bool) {
		for i, t := range path.T {
			sample := row{t}
			for _, values := range path.Values {
				sample = append(sample, values[i])
			}
			if !yield(sample) {
				return
			}
		}
	}}
}
