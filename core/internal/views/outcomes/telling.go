package outcomes

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

func binData(charts []chart) plot.Data {
	var rows []tabular.Row
	for _, c := range charts {
		if c.Below > 0 {
			rows = append(rows, tabular.Row{c.Name, "", c.Edges[0], c.Below})
		}
		for i, count := range c.Counts {
			rows = append(rows, tabular.Row{c.Name, c.Edges[i], c.Edges[i+1], count})
		}
		if c.Above > 0 {
			rows = append(rows, tabular.Row{c.Name, c.Edges[len(c.Counts)], "", c.Above})
		}
	}
	return plot.Data{
		Header: []string{"name", "from", "to", "paths"}, Rows: slices.Values(rows),
		Note: "Each row is a bar. Those named t are of the time of the first impulse.",
	}
}

func (j job) outcome() string {
	var parts []string
	for _, name := range j.Shown {
		if f, i := j.result.SpreadOf(slices.Index(j.result.Names, name)); f.Paths > 0 {
			parts = append(parts, fmt.Sprintf("In nine paths of ten, %s ends between %s and %s.",
				j.Model.Symbol(name), notation.Spoken(f.Low[i]), notation.Spoken(f.High[i])))
		}
	}
	for _, c := range j.result.Telling() {
		parts = append(parts, fmt.Sprintf("The chance that %s is %s.", c.Definition, notation.Spoken(c.Chance)))
	}
	return strings.Join(parts, " ")
}

// estimate sets a number with its standard error.
func estimate[V, E ~float64](value V, err E) scene.Text {
	if !(err > 0) {
		return notation.Number(value, 4)
	}
	return slices.Concat(notation.Number(value, 3), scene.Plain("\u00a0±\u00a0"), notation.Number(err, 2))
}

func (j job) tables() []plot.Table {
	r := j.result
	chances := plot.Table{Title: "Chances", Head: notation.Words("Event", "Chance", "Paths")}
	for _, c := range r.Telling() {
		chances.Add(j.Model.Prose(c.Event+": "+c.Definition), estimate(c.Chance, c.Error), scene.Plain(lab.Grouped(float64(c.Paths))))
	}
	for _, e := range r.Endings {
		if e.Status == "stopped" {
			chances.Add(scene.Plain("the model stops the path"), estimate(e.Share, e.ShareError), scene.Plain(lab.Grouped(float64(r.Paths))))
		}
	}
	finals := plot.Table{Title: "At the end", Folded: true, Head: notation.Words("Quantity", "Mean", "Variance", "5%", "Median", "95%")}
	for k, name := range r.Names {
		f, i := r.SpreadOf(k)
		finals.Add(j.Model.Named(name), estimate(f.Mean[i], f.MeanError[i]), estimate(f.Variance[i], f.VarianceError[i]),
			notation.Number(f.Low[i], 3), notation.Number(f.Median[i], 3), notation.Number(f.High[i], 3))
	}
	impulses := plot.Table{Title: "Impulses", Folded: true, Head: notation.Words("Impulse", "Mean count", "Share of paths", "First time")}
	for _, i := range r.Impulses {
		impulses.Add(j.Model.Prose(i.Text), estimate(i.Count, i.CountError), estimate(i.Share, i.ShareError), estimate(i.FirstTime, i.FirstTimeError))
	}
	return slices.DeleteFunc([]plot.Table{chances, finals, impulses}, func(t plot.Table) bool { return t.Rows == nil })
}
