package main

import (
	"context"
	"fmt"

	"saltus/core/study"
)

type accuracyVerb struct {
	modelOptions
	Until *float64 `placeholder:"T" help:"The time at which the run ends (default: the model's; see saltus describe)."`
	Start float64  `placeholder:"T0" help:"The time at which it begins (default: 0)."`
	listOptions
}

func (v *accuracyVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("accuracy", c)
	if err != nil {
		return err
	}
	r.Start, r.Until = v.Start, v.Until
	return answer(ctx, c, r, v.Format, accuracyReport)
}

func accuracyReport(result *study.Accuracy) report {
	var rows []row
	for _, run := range result.Runs {
		rows = append(rows, row{run.Rtol, run.Status, run.T, run.Impulses, run.Motion})
	}
	data := tableOf([]string{"rtol", "status", "t", "impulses", "motion"}, rows...)
	rep := report{data: data, summary: []table{tableOf(nil, row{result.Sentence}), data}}
	if result.BetterRtol > 0 {
		rep.notes = []string{fmt.Sprintf("A run with --rtol %g can be trusted further.", result.BetterRtol)}
	}
	return rep
}
