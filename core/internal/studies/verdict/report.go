package verdict

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var rows []tabular.Row
	summary := []tabular.Table{tabular.TableOf(nil, tabular.Row{result.Plain}, tabular.Row{result.Sentence})}
	if e := result.Ensemble; e != nil {
		return lab.Report{Data: e.FinalTable(result.Names), Summary: append(summary, e.Tables(result.Names)...)}
	}
	if s := result.Statistics; s != nil {
		rows = append(rows, tabular.Row{"impulses per unit time", s.ImpulseRate, "", ""})
		for k, name := range result.Names {
			rows = append(rows, tabular.Row{name, s.Mean[k], s.Peak[k], s.Gain[k]})
		}
	}
	data := tabular.TableOf([]string{"quantity", "mean", "peak", "gain per unit time"}, rows...)
	if rows != nil {
		summary = append(summary, data)
	}
	return lab.Report{Data: data, Summary: summary}
}
