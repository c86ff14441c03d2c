package sensitivity

import (
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(r *Result, _ lab.Request) lab.Report {
	report := lab.Report{Data: r.Table()}
	if summary := r.Summary(); summary != "" {
		report.Notes = []string{summary}
	}
	return report
}

// Table has a row for each parameter.
func (r *Result) Table() tabular.Table {
	var header []string
	var rows []tabular.Row
	for _, p := range r.Parameters {
		switch r.Method {
		case Elasticity:
			header = []string{"name", "value", "elasticity", "error", "derivative"}
			rows = append(rows, tabular.Row{p.Name, p.Value, p.Elasticity, p.Error, p.Derivative})
		case PRCC:
			header = []string{"name", "from", "to", "prcc", "low", "high"}
			rows = append(rows, tabular.Row{p.Name, p.From, p.To, p.PRCC, p.Interval[0], p.Interval[1]})
		case Sobol:
			header = []string{"name", "from", "to", "first", "first low", "first high", "total", "total low", "total high"}
			rows = append(rows, tabular.Row{
				p.Name, p.From, p.To, p.First, p.FirstInterval[0], p.FirstInterval[1], p.Total, p.TotalInterval[0], p.TotalInterval[1],
			})
		}
	}
	return tabular.TableOf(header, rows...)
}

// Summary says in a sentence what the indices rest on, unless there are none.
func (r *Result) Summary() string {
	digits := func(v lab.Number) string { return lab.Digits(float64(v), 4) }
	switch {
	case r.Lacking != "":
		return ""
	case r.Census == nil:
		return fmt.Sprintf("At the present values, %s is %s.", r.Of, digits(*r.Value))
	}
	valued := "All " + r.runs()
	if r.Missing > 0 {
		valued = lab.Grouped(float64(r.Runs-r.Missing)) + " of " + r.runs()
	}
	return fmt.Sprintf("%s gave a value. In nine of ten, %s lies between %s and %s, and its median is %s.",
		valued, r.Of, digits(r.Low), digits(r.High), digits(r.Median))
}

func (c *Census) runs() string {
	if c.Runs == c.Samples {
		return lab.Grouped(float64(c.Runs)) + " samples"
	}
	return lab.Grouped(float64(c.Runs)) + " runs"
}
