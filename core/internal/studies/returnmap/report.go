package returnmap

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var graph, fixed []tabular.Row
	for i, x := range result.Graph.X {
		graph = append(graph, tabular.Row{x, result.Graph.Y[i], result.Graph.Slope[i]})
	}
	for _, p := range result.Fixed {
		fixed = append(fixed, tabular.Row{p.Before, p.After, p.Order, p.Multiplier, cycle.StableCell(p.Stable, p.Neutral)})
	}
	name := result.Variable
	data := tabular.TableOf([]string{name, "next " + name, "slope"}, graph...)
	points := tabular.TableOf([]string{"fixed " + name + " before", name + " after", "order", "multiplier", "stable"}, fixed...)
	return lab.Report{Data: data, Summary: []tabular.Table{data, points}}
}
