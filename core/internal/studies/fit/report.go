package fit

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(r *Result, _ lab.Request) lab.Report {
	var estimates, correlations []tabular.Row
	for j, name := range r.Names {
		estimates = append(estimates, tabular.Row{name, r.Estimates[name], r.Errors[name], r.Intervals[name][0], r.Intervals[name][1]})
		correlations = append(correlations, tabular.Row{name, r.Correlations[j]})
	}
	data := tabular.TableOf([]string{"name", "estimate", "error", "2.5%", "97.5%"}, estimates...)
	summary := []tabular.Table{data, tabular.TableOf(
		[]string{"rss", "values", "freedom", "deviation", "explained", "tries", "found"},
		tabular.Row{r.RSS, r.Count, r.Freedom, r.Deviation, r.Explained, r.Tries, r.Found},
	)}
	if len(r.Names) > 1 {
		summary = append(summary, tabular.TableOf(slices.Concat([]string{"correlation"}, r.Names), correlations...))
	}
	var others []tabular.Row
	for _, m := range r.Others {
		row := tabular.Row{m.RSS, m.Found}
		for _, name := range r.Names {
			row = append(row, m.Estimates[name])
		}
		others = append(others, row)
	}
	if others != nil {
		summary = append(summary, tabular.TableOf(slices.Concat([]string{"other minima: rss", "found"}, r.Names), others...))
	}
	return lab.Report{Data: data, Summary: summary, Notes: r.Notes}
}
