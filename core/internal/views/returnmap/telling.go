package returnmap

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	study "saltus/core/internal/studies/returnmap"
	"saltus/core/internal/tabular"
)

func (j job) mapData(m *study.Result) plot.Data {
	header := []string{"curve", m.Variable, "next " + m.Variable, "slope", "change"}
	legend, all := j.Legend(), []*study.Result{m}
	if legend != nil {
		header = slices.Insert(header, 0, "compared setting")
	}
	for _, s := range j.Others {
		all = append(all, mapOf(s, m.Variable))
	}
	var rows []tabular.Row
	for k, own := range all {
		if own == nil {
			continue
		}
		var lead tabular.Row
		if legend != nil {
			lead = tabular.Row{legend[k]}
		}
		add := func(cells ...any) { rows = append(rows, slices.Concat(lead, tabular.Row(cells))) }
		for i, x := range own.Graph.X {
			add("graph", x, own.Graph.Y[i], own.Graph.Slope[i], "")
		}
		for i, x := range own.Successor.X {
			add("successor", x, "", "", own.Successor.Y[i])
		}
		for _, p := range own.Fixed {
			add("fixed point", p.Before, p.Before, "", "")
		}
		for i := 1; i < len(own.Cobweb) && k == 0; i++ {
			add("cobweb", own.Cobweb[i-1], own.Cobweb[i], "", "")
		}
	}
	return plot.Data{Header: header, Rows: slices.Values(rows), Note: "Each row is a point of the graph, of the successor function or of the cobweb, or a fixed point. " +
		"The successor function's values are those just after the impulse."}
}

// mostTold bounds the orbits that are told one by one. The tables have them all.
const mostTold = 6

func (j job) mapOutcome(m *study.Result) string {
	tell := func(m *study.Result) string {
		if len(m.Fixed) == 0 {
			return "no fixed point in this range."
		}
		var parts []string
		for _, p := range m.Fixed[:min(len(m.Fixed), mostTold)] {
			parts = append(parts, fmt.Sprintf("%s at %s, of order %d, with multiplier %s", notation.Stability(p.Stable, p.Neutral), notation.Spoken(p.Before), p.Order, notation.Spoken(p.Multiplier)))
		}
		return notation.Counted(len(m.Fixed), "fixed point") + ": " + strings.Join(parts, "; ") + "."
	}
	text := "The graph has " + tell(m)
	for _, s := range j.Others {
		if other := mapOf(s, m.Variable); other != nil {
			text += " With " + s.Text.String() + " it has " + tell(other)
		}
	}
	return text
}
