package theorems

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var verdicts, values, both []tabular.Row
	for _, theorem := range result.Theorems {
		verdicts = append(verdicts, tabular.Row{theorem.Name, theorem.Verdict, theorem.Sentence})
		if len(theorem.Values) == 0 {
			both = append(both, tabular.Row{theorem.Name, theorem.Verdict, "", "", ""})
		}
		for _, value := range theorem.Values {
			both = append(both, tabular.Row{theorem.Name, theorem.Verdict, value.Label, value.Closed, value.Computed})
			if theorem.Verdict != "inapplicable" {
				values = append(values, tabular.Row{theorem.Name, value.Label, value.Closed, value.Computed})
			}
		}
	}
	if len(verdicts) == 0 {
		return lab.Report{Data: tabular.TableOf(nil), Notes: []string{"This model has no theorems."}}
	}
	return lab.Report{
		Data:    tabular.TableOf([]string{"theorem", "verdict", "value", "closed", "computed"}, both...),
		Summary: []tabular.Table{tabular.TableOf(nil, verdicts...), tabular.TableOf([]string{"theorem", "value", "closed form", "computed"}, values...)},
	}
}
