package lyapunov

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var rows []tabular.Row
	for i, perTime := range result.PerTime {
		cells := tabular.Row{perTime, result.PerTimeError[i], result.PerReturn[i], result.PerReturnError[i]}
		if result.Bounds != nil && result.Bounds[i] {
			cells[1], cells[3] = "upper bound", "upper bound"
		}
		rows = append(rows, cells)
	}
	flow := tabular.Row{"flow"}
	for i, exponent := range result.Flow {
		if result.FlowBounds != nil && result.FlowBounds[i] {
			flow = append(flow, "at most")
		}
		flow = append(flow, exponent)
	}
	data := tabular.TableOf([]string{"per time", "standard error", "per return", "standard error per return"}, rows...)
	notes := lab.UnlessOK(result.Status, result.Message)
	if result.OnlyLargest {
		notes = append(notes, "With a delay, or with jumps pending at the returns, only the largest exponent is computed.")
	}
	return lab.Report{Data: data, Summary: []tabular.Table{data, tabular.TableOf(nil, flow)}, Notes: notes}
}
