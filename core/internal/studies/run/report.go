package run

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/tabular"
)

func report(run *Result, r lab.Request) lab.Report {
	rep := lab.Report{Data: eventTable(run)}
	switch {
	case run.Path == nil:
	case run.Path.Points && Count(run) > 0 && !course.WithPath.In(r.Options):
		rep.Data = generationTable(run)
	default:
		rep.Data = pathTable(run.Path)
	}
	rep.Notes = lab.UnlessOK(run.Status, run.Message)
	return rep
}

func eventTable(run *Result) tabular.Table {
	return tabular.Table{Header: slices.Concat([]string{"t", "impulse", "state"}, run.Variables), Rows: func(yield func(tabular.Row) bool) {
		for _, e := range Each(run) {
			if !yield(tabular.Row{e.T, e.Impulse, "before", e.Before}) || !yield(tabular.Row{e.T, e.Impulse, "after", e.After}) {
				return
			}
		}
		yield(tabular.Row{run.T, "", "end", run.State})
	}}
}

// generationTable lists the impulses of a map among its generations.
func generationTable(run *Result) tabular.Table {
	path := run.Path
	return tabular.Table{Header: slices.Concat([]string{"t", "impulse", "state"}, run.Variables), Rows: func(yield func(tabular.Row) bool) {
		next := 0
		for i, t := range path.T {
			row := tabular.Row{t, "", "generation"}
			if next < len(path.Jumps) && i == path.Jumps[next]-1 {
				row = tabular.Row{t, Between(run, next, next+1)[0].Impulse, "before"}
			} else if next < len(path.Jumps) && i == path.Jumps[next] {
				row = tabular.Row{t, Between(run, next, next+1)[0].Impulse, "after"}
				next++
			}
			for _, values := range path.Values[:len(run.Variables)] {
				row = append(row, values[i])
			}
			if !yield(row) {
				return
			}
		}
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
