package main

import (
	"context"

	"saltus/core/study"
)

type verdictVerb struct {
	modelOptions
	Transient *int `placeholder:"K" help:"How many returns to drop first (default: 400)."`
	Keep      *int `placeholder:"M" help:"How many returns to average over, unless they form a cycle (default: 400)."`
	plotOptions
}

func (v *verdictVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("verdict", c)
	if err != nil {
		return err
	}
	r.Transient, r.Keep = v.Transient, v.Keep
	return answerOrDraw(ctx, c, r, v.plotOptions, verdictReport)
}

func verdictReport(result *study.Verdict) report {
	var rows []row
	summary := []table{tableOf(nil, row{result.Sentence})}
	if s := result.Statistics; s != nil {
		rows = append(rows, row{"impulses per unit time", s.ImpulseRate, "", ""})
		for k, name := range result.Names {
			rows = append(rows, row{name, s.Mean[k], s.Peak[k], s.Gain[k]})
		}
	}
	data := tableOf([]string{"quantity", "mean", "peak", "gain per unit time"}, rows...)
	if rows != nil {
		summary = append(summary, data)
	}
	return report{data: data, summary: summary}
}
