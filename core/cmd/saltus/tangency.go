package main

import (
	"context"
	"slices"

	"saltus/core/study"
)

type tangencyVerb struct {
	modelOptions
	plotOptions
}

func (v *tangencyVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("tangency", c)
	if err != nil {
		return err
	}
	return answerOrDraw(ctx, c, r, v.plotOptions, tangencyReport)
}

func tangencyReport(result *study.Tangency) report {
	var points, orbit []row
	for i, state := range [][]float64{result.A, result.APlus, result.D, result.G, result.C} {
		if state != nil {
			points = append(points, row{[]string{"A", "A+", "D", "G", "C"}[i], state})
		}
	}
	for _, state := range result.Orbit {
		orbit = append(orbit, row{"orbit", state})
	}
	header := slices.Concat([]string{"point"}, result.Variables)
	return report{
		data:    tableOf(header, slices.Concat(points, orbit)...),
		summary: []table{tableOf(header, points...)},
		notes:   []string{result.Message},
	}
}
