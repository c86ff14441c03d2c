package main

import (
	"context"

	"saltus/core/study"
)

type modelsVerb struct{ listOptions }

func (v *modelsVerb) Run(ctx context.Context, c *console) error {
	return answer(ctx, c, study.Request{Study: "models"}, v.Format, modelsReport)
}

func modelsReport(catalog *study.Catalog) report {
	var full, short []row
	for _, entry := range catalog.Models {
		full = append(full, row{entry.Name, entry.Title, entry.Citation})
		short = append(short, row{entry.Name, entry.Title})
	}
	return report{
		data:    tableOf([]string{"name", "title", "citation"}, full...),
		summary: []table{tableOf([]string{"name", "title"}, short...)},
	}
}
