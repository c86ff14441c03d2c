package tangency

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var points, orbit []tabular.Row
	for i, state := range [][]float64{result.A, result.APlus, result.D, result.G, result.C} {
		if state != nil {
			points = append(points, tabular.Row{[]string{"A", "A+", "D", "G", "C"}[i], state})
		}
	}
	for _, state := range result.Orbit {
		orbit = append(orbit, tabular.Row{"orbit", state})
	}
	header := slices.Concat([]string{"point"}, result.Variables)
	return lab.Report{
		Data:    tabular.TableOf(header, slices.Concat(points, orbit)...),
		Summary: []tabular.Table{tabular.TableOf(header, points...)},
		Notes:   []string{result.Message},
	}
}
