package run

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/tabular"
)

func report(run *Result, _ lab.Request) lab.Report {
	rep := lab.Report{Data: eventTable(run)}
	if run.Path != nil {
		rep.Data = pathTable(run.Path)
	}
	rep.Notes = lab.UnlessOK(run.Status, run.Message)
	return rep
}

func eventTable(run *Result) tabular.Table {
	return tabular.Table{Header: slices.Concat([]string{"t", "impulse", "state"}, run.Variables), Rows: func(yield func(tabular.Row) bool) {
		for _, e := range run.Events {
			if !yield(tabular.Row{e.T, e.Impulse, "before", e.Before}) || !yield(tabular.Row{e.T, e.Impulse, "after", e.After}) {
				return
			}
		}
		yield(tabular.Row{run.T, "", "end", run.State})
	}}
}

func pathTable(path *course.Path) tabular.Table {
	return tabular.Table{Header: slices.Concat([]string{"t"}, path.Names), Rows: func(yield func(tabular.Row) bool) {
		for i, t := range path.T {
			sample := tabular.Row{t}
			for _, values := range path.Values {
				sample = append(sample, values[i])
			}
			if !yield(sample) {
				return
			}
		}
	}}
}
