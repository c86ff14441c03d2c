package chart

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab/grid"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/survey"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/chart"
	"saltus/core/internal/tabular"
)

func (j job) cellData(g *survey.Sampled[study.Cell]) plot.Data {
	header := slices.Concat(j.Shown, []string{"status", "regime", "order", "dying out", "no impulse"})
	keys := measuresIn(j.Options)
	header = append(header, keys...)
	resting := slices.ContainsFunc(g.Cells, atRest)
	if resting {
		header = append(header, tabular.Suffixed(j.Model.Variables, " at rest")...)
	}
	return plot.Data{Header: append(header, grid.InferredColumn), Rows: g.Rows(func(node int) tabular.Row {
		c := g.Cells[node]
		cells := tabular.Row{c.Status, c.Regime, c.Order, strings.Join(c.Extinct, " "), c.Silent}
		for _, key := range keys {
			value, _ := measure.In(c.Measures, key)
			cells = append(cells, value)
		}
		if resting && c.Rest != nil {
			cells = append(cells, c.Rest)
		} else if resting {
			cells = append(cells, tabular.Blanks(len(j.Model.Variables))...)
		}
		return cells
	}), Note: "Each row is a cell of the chart."}
}

func cellOutcome(cells []*study.Cell, rests *rests) string {
	var classes [behaviour.Classes]string
	for c := range behaviour.Classes {
		_, classes[c] = c.Look(sheet.Light.Regions)
	}
	counts := map[string]int{}
	for _, c := range cells {
		words := classes[behaviour.ClassOf(c.Behaviour)]
		if atRest(c) {
			kind, _ := rests.look(c)
			words = kind.words
		}
		counts[words]++
	}
	var parts []string
	for _, words := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
		parts = append(parts, words+", "+notation.Percent(float64(counts[words])/float64(len(cells))))
	}
	return "Shares of the cells: " + cmp.Or(strings.Join(parts, "; "), "none yet") + "."
}
