package main

import (
	"context"

	"saltus/core/study"
)

type theoremsVerb struct {
	modelOptions
	listOptions
}

func (v *theoremsVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("theorems", c)
	if err != nil {
		return err
	}
	return answer(ctx, c, r, v.Format, theoremsReport)
}

func theoremsReport(result *study.Theorems) report {
	var verdicts, values, both []row
	for _, theorem := range result.Theorems {
		verdicts = append(verdicts, row{theorem.Name, theorem.Verdict, theorem.Sentence})
		if len(theorem.Values) == 0 {
			both = append(both, row{theorem.Name, theorem.Verdict, "", "", ""})
		}
		for _, value := range theorem.Values {
			both = append(both, row{theorem.Name, theorem.Verdict, value.Label, value.Closed, value.Computed})
			if theorem.Verdict != "inapplicable" {
				values = append(values, row{theorem.Name, value.Label, value.Closed, value.Computed})
			}
		}
	}
	if len(verdicts) == 0 {
		return report{data: tableOf(nil), notes: []string{"This model has no theorems."}}
	}
	return report{
		data:    tableOf([]string{"theorem", "verdict", "value", "closed", "computed"}, both...),
		summary: []table{tableOf(nil, verdicts...), tableOf([]string{"theorem", "value", "closed form", "computed"}, values...)},
	}
}
