package accuracy

import (
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var rows []tabular.Row
	for _, run := range result.Runs {
		rows = append(rows, tabular.Row{run.Rtol, run.Status, run.T, run.Impulses, run.Motion})
	}
	data := tabular.TableOf([]string{"rtol", "status", "t", "impulses", "motion"}, rows...)
	rep := lab.Report{Data: data, Summary: []tabular.Table{tabular.TableOf(nil, tabular.Row{result.Sentence}), data}}
	if result.BetterRtol > 0 {
		rep.Notes = []string{fmt.Sprintf("A run with --rtol %g can be trusted further.", result.BetterRtol)}
	}
	return rep
}
