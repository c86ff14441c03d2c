package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"saltus/core/study"
	"saltus/models"
)

type describeVerb struct {
	modelOptions
	listOptions
	Source bool `help:"Print the model's text instead, to save and edit."`
}

func (v *describeVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("describe", c)
	if err != nil {
		return err
	}
	if v.Source {
		return printSource(c, r)
	}
	return answer(ctx, c, r, v.Format, describeReport)
}

func printSource(c *console, r study.Request) error {
	source, builtIn := models.Source(r.Model)
	if !builtIn {
		source = r.Source
	}
	_, err := io.WriteString(c.stdout, source)
	return err
}

func describeReport(d *study.Description) report {
	var rows []row
	for _, s := range d.States {
		kind := "variable"
		if s.Discrete {
			kind = "discrete"
		}
		rows = append(rows, row{kind, s.Name, s.Start, "", "", s.Label})
	}
	for _, p := range d.Parameters {
		rows = append(rows, row{"parameter", p.Name, p.Value, p.Min, p.Max, p.Label})
	}
	for _, q := range d.Quantities {
		rows = append(rows, row{"quantity", q.Name, "", "", "", q.Label})
	}
	names := tableOf([]string{"kind", "name", "value", "min", "max", "label"}, rows...)
	return report{data: names, summary: slices.Concat(captionTables(d), []table{names}, impulseTables(d), []table{defaultsTable(d.Defaults)})}
}

func captionTables(d *study.Description) []table {
	var rows []row
	for _, text := range []string{d.Title, d.Citation, d.About} {
		if text != "" {
			rows = append(rows, row{text})
		}
	}
	if rows == nil {
		return nil
	}
	return []table{tableOf(nil, rows...)}
}

func impulseTables(d *study.Description) []table {
	var rows []row
	for i, impulse := range d.Impulses {
		number := strconv.Itoa(i)
		if i == d.Section {
			number += " (section)"
		}
		rows = append(rows, row{number, impulse.Text, impulse.Label})
	}
	if rows == nil {
		return nil
	}
	return []table{tableOf([]string{"impulse", "occasion", "label"}, rows...)}
}

func defaultsTable(d study.Defaults) table {
	rows := []row{{"run", fmt.Sprintf("--until %v", d.Until)}}
	if d.Param != "" {
		rows = append(rows, row{"sweep", fmt.Sprintf("--param %s --from %v --to %v --points %d --transient %d --keep %d",
			d.Param, d.From, d.To, d.Points, d.Transient, d.Keep)})
	}
	return tableOf([]string{"verb", "defaults"}, rows...)
}
