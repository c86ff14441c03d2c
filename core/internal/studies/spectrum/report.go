package spectrum

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var all, peaks []tabular.Row
	for k, frequency := range result.Frequency {
		all = append(all, tabular.Row{frequency, result.Power[k]})
	}
	for _, k := range result.Peaks {
		peaks = append(peaks, tabular.Row{result.Frequency[k], 1 / result.Frequency[k], result.Power[k]})
	}
	return lab.Report{
		Data:    tabular.TableOf([]string{"frequency", "power"}, all...),
		Summary: []tabular.Table{tabular.TableOf([]string{"peak frequency", "period", "power"}, peaks...)},
		Notes:   lab.UnlessOK(result.Status, result.Message),
	}
}
