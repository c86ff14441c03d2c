package main

import (
	"context"

	"saltus/core/study"
)

type mapVerb struct {
	modelOptions
	Order  *int     `placeholder:"K" help:"Which iterate to graph (default: 1)."`
	From   *float64 `placeholder:"A" help:"The lowest value on the section (default: below the trajectory and the fixed points)."`
	To     *float64 `placeholder:"B" help:"The highest (default: above them)."`
	Points *int     `placeholder:"N" help:"How many values to start from; more are added where the graph bends (default: 100)."`
	plotOptions
}

func (v *mapVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("map", c)
	if err != nil {
		return err
	}
	r.Order, r.From, r.To, r.Points = v.Order, v.From, v.To, v.Points
	return answerOrDraw(ctx, c, r, v.plotOptions, mapReport)
}

func mapReport(result *study.ReturnMap) report {
	var graph, fixed []row
	for i, x := range result.Graph.X {
		graph = append(graph, row{x, result.Graph.Y[i], result.Graph.Slope[i]})
	}
	for _, p := range result.Fixed {
		fixed = append(fixed, row{p.Before, p.After, p.Order, p.Multiplier, stableCell(p.Stable, p.Neutral)})
	}
	name := result.Variable
	data := tableOf([]string{name, "next " + name, "slope"}, graph...)
	points := tableOf([]string{"fixed " + name + " before", name + " after", "order", "multiplier", "stable"}, fixed...)
	return report{data: data, summary: []table{data, points}}
}
