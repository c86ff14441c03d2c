package basins

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/tabular"
)

func report(basins *Result, _ lab.Request) lab.Report {
	var attractors []tabular.Row
	for i, a := range basins.Attractors {
		cells := tabular.Row{i, a.Description, a.Share}
		if len(a.Points) > 0 {
			cells = append(cells, a.Points[0])
		}
		attractors = append(attractors, cells)
	}
	return lab.Report{
		Summary: []tabular.Table{tabular.TableOf(slices.Concat([]string{"attractor", "kind", "share"}, basins.Variables), attractors...)},
		Data: grid.Table(basins.Grid, []string{"attractor", "kind"}, func(i int) tabular.Row {
			if basins.Cells[i] < 0 {
				return tabular.Row{-1, "another"}
			}
			return tabular.Row{basins.Cells[i], basins.Attractors[basins.Cells[i]].Description}
		}),
	}
}
