package basins

import (
	"cmp"
	"slices"
	"strings"

	"saltus/core/internal/lab/grid"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/survey"
	"saltus/core/internal/tabular"
)

func (j job) basinData(g *survey.Sampled[int], basinOf func(int) *basin) plot.Data {
	return plot.Data{Header: slices.Concat(j.Shown, []string{"basin", "kind", grid.InferredColumn}), Rows: g.Rows(func(node int) tabular.Row {
		if b := basinOf(*g.Cells[node]); b.Attractor != nil {
			return tabular.Row{b.tile.Name, kindOf(b.Attractor)}
		}
		return tabular.Row{"", "another"}
	}), Note: "Each row is a start, with the attractor that it reaches."}
}

func basinOutcome(basins []*basin) string {
	var parts []string
	for _, b := range basins {
		parts = append(parts, notation.Percent(b.share)+" reach "+b.words.String())
	}
	return "Of the starts, " + cmp.Or(strings.Join(parts, "; "), "none is solved yet") + "."
}
