package main

import (
	"context"

	"saltus/core/study"
)

type lyapunovVerb struct {
	modelOptions
	Transient *int `placeholder:"K" help:"How many returns to drop first (default: 400)."`
	Keep      *int `placeholder:"M" help:"How many returns to average over (default: 5000)."`
	plotOptions
}

func (v *lyapunovVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("lyapunov", c)
	if err != nil {
		return err
	}
	r.Transient, r.Keep = v.Transient, v.Keep
	return answerOrDraw(ctx, c, r, v.plotOptions, lyapunovReport)
}

func lyapunovReport(result *study.Lyapunov) report {
	var rows []row
	for i, perTime := range result.PerTime {
		cells := row{perTime, result.PerTimeError[i], result.PerReturn[i], result.PerReturnError[i]}
		if result.Bounds != nil && result.Bounds[i] {
			cells[1], cells[3] = "upper bound", "upper bound"
		}
		rows = append(rows, cells)
	}
	flow := row{"flow"}
	for i, exponent := range result.Flow {
		if result.FlowBounds != nil && result.FlowBounds[i] {
			flow = append(flow, "at most")
		}
		flow = append(flow, exponent)
	}
	data := tableOf([]string{"per time", "standard error", "per return", "standard error per return"}, rows...)
	return report{data: data, summary: []table{data, tableOf(nil, flow)}, notes: unlessOK(result.Status, result.Message)}
}
