package main

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/study"
)

type equilibriaVerb struct {
	modelOptions
	plotOptions
}

func (v *equilibriaVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("equilibria", c)
	if err != nil {
		return err
	}
	return answerOrDraw(ctx, c, r, v.plotOptions, equilibriaReport)
}

func equilibriaReport(result *study.Equilibria) report {
	var rows []row
	notes := []string{result.Message}
	for _, e := range result.Equilibria {
		rows = append(rows, row{e.State, e.Type, e.Eigenvalues})
		if e.Note != "" {
			notes = append(notes, fmt.Sprintf("At %.6g: %s", e.State, e.Note))
		}
	}
	return report{data: tableOf(slices.Concat(result.Variables, []string{"type", "eigenvalues"}), rows...), notes: notes}
}
