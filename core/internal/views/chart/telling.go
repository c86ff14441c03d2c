package chart

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/survey"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/chart"
	"saltus/core/internal/tabular"
)

func (j job) cellData(g *survey.Sampled[study.Cell], values []float64) plot.Data {
	header := slices.Concat(j.Shown, []string{"status", "regime", "order", "dying out", "no impulse"})
	if values != nil {
		header = append(header, Color.In(j.Options))
	}
	return plot.Data{Header: header, Rows: g.Rows(func(node int) tabular.Row {
		c := g.Cells[node]
		cells := tabular.Row{c.Status, c.Regime, c.Order, strings.Join(c.Extinct, " "), c.Silent}
		if values != nil {
			cells = append(cells, values[node])
		}
		return cells
	}), Note: "Each row is a cell of the chart."}
}

func cellOutcome(cells []*study.Cell) string {
	counts := map[behaviour.Class]int{}
	for _, c := range cells {
		counts[behaviour.ClassOf(c.Behaviour)]++
	}
	var parts []string
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b behaviour.Class) int { return cmp.Or(counts[b]-counts[a], int(a-b)) }) {
		_, words := c.Look(sheet.Light.Regions)
		parts = append(parts, words+", "+notation.Percent(float64(counts[c])/float64(len(cells))))
	}
	return "Shares of the cells: " + cmp.Or(strings.Join(parts, "; "), "none yet") + "."
}
