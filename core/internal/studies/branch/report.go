package branch

import (
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var nodes, points, cascades []tabular.Row
	for i, b := range result.Branches {
		for _, n := range b.Nodes {
			for k, before := range n.Before {
				nodes = append(nodes, tabular.Row{i, b.Order, n.Value, n.Period, cycle.StableCell(n.Stable, n.Neutral), n.Multipliers, before, n.After[k]})
			}
		}
	}
	for _, p := range result.Points {
		// These are located more exactly than a table's usual digits show.
		value := strconv.FormatFloat(p.Value, 'g', 10, 64)
		if math.Abs(p.Value) >= 1 {
			value = strconv.FormatFloat(p.Value, 'f', 9, 64)
		}
		points = append(points, tabular.Row{p.Type, p.Order, value, p.Period, p.Visible, p.Branch})
	}
	for _, c := range result.Cascades {
		cascades = append(cascades, tabular.Row{c.Order, c.Values[0], len(c.Values), c.Ratios})
	}
	summary := []tabular.Table{tabular.TableOf([]string{"type", "order", result.Param, "period", "visible", "branch"}, points...)}
	if cascades != nil {
		summary = append(summary, tabular.TableOf([]string{"cascade from order", "first flip", "flips", "ratios"}, cascades...))
	}
	header := slices.Concat([]string{"branch", "order", result.Param, "period", "stable", "multipliers"},
		tabular.Suffixed(result.Variables, " before"), tabular.Suffixed(result.Variables, " after"))
	return reportEquilibria(result, lab.Report{Data: tabular.TableOf(header, nodes...), Summary: summary, Notes: []string{result.Message}})
}
