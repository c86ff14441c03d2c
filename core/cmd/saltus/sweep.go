package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/study"
)

type sweepVerb struct {
	modelOptions
	rangeOptions
	Points     *int `placeholder:"N" help:"How many values to take, both ends included (default: 400)."`
	Transient  *int `placeholder:"K" help:"How many returns to drop at each value (default: 400)."`
	Keep       *int `placeholder:"M" help:"How many returns to keep after those (default: 100)."`
	Exhaustive bool `help:"Compute every return, with no short cuts."`
	measureOptions
	plotOptions
}

func (v *sweepVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("sweep", c)
	if err != nil {
		return err
	}
	v.fill(&r)
	r.Points, r.Transient, r.Keep, r.Exhaustive, r.Measure = v.Points, v.Transient, v.Keep, v.Exhaustive, v.Measure
	return answerOrDraw(ctx, c, r, v.plotOptions, v.report)
}

func (v *sweepVerb) report(sweep *study.Sweep) report {
	if v.Measure != nil {
		var rows []row
		for _, c := range sweep.Columns {
			rows = append(rows, slices.Concat(row{c.Value, c.Status, c.Regime, c.Order}, v.cells(sweep.Names, c.Lyapunov, c.Statistics)))
		}
		header := slices.Concat([]string{sweep.Param, "status", "regime", "order"}, v.header(sweep.Names))
		return report{data: tableOf(header, rows...), notes: sweepNotes(sweep)}
	}
	return report{data: returnTable(sweep), summary: []table{columnTable(sweep)}, notes: sweepNotes(sweep)}
}

func blanks(n int) row { return slices.Repeat(row{""}, n) }

// returnTable has a row for each kept return, and one without states for a column that has none.
func returnTable(sweep *study.Sweep) table {
	header := slices.Concat([]string{sweep.Param, "status", "regime", "order"},
		suffixed(sweep.Variables, " before"), suffixed(sweep.Variables, " after"))
	return table{header, func(yield func(row) bool) {
		for _, column := range sweep.Columns {
			head := row{column.Value, column.Status, column.Regime, column.Order}
			if len(column.Before) == 0 && !yield(slices.Concat(head, blanks(2*len(sweep.Variables)))) {
				return
			}
			for i, before := range column.Before {
				if !yield(slices.Concat(head, row{before, column.After[i]})) {
					return
				}
			}
		}
	}}
}

// columnTable has a row for each column, with the range of each variable just before a return.
func columnTable(sweep *study.Sweep) table {
	header := []string{sweep.Param, "status", "regime", "order"}
	for _, name := range sweep.Variables {
		header = append(header, "min "+name, "max "+name)
	}
	return table{append(header, "dying out"), func(yield func(row) bool) {
		for _, column := range sweep.Columns {
			head := row{column.Value, column.Status, column.Regime, column.Order}
			if !yield(slices.Concat(head, ranges(column, len(sweep.Variables)), row{strings.Join(column.Extinct, " ")})) {
				return
			}
		}
	}}
}

func ranges(column study.Column, variables int) (cells row) {
	states := column.Before
	if column.Rest != nil {
		states = [][]float64{column.Rest}
	}
	if len(states) == 0 {
		return blanks(2 * variables)
	}
	for k := range variables {
		low, high := states[0][k], states[0][k]
		for _, state := range states {
			low, high = min(low, state[k]), max(high, state[k])
		}
		cells = append(cells, low, high)
	}
	return cells
}

// sweepNotes gives one sentence for each way in which columns ended early.
func sweepNotes(sweep *study.Sweep) (notes []string) {
	var firsts []study.Column
	count := map[string]int{}
	for _, column := range sweep.Columns {
		if count[column.Status]++; count[column.Status] == 1 && column.Status != "ok" {
			firsts = append(firsts, column)
		}
	}
	for _, first := range firsts {
		notes = append(notes, fmt.Sprintf("%s: at %d of %d values, first at %s = %.9g. %s",
			first.Status, count[first.Status], len(sweep.Columns), sweep.Param, first.Value, first.Message))
	}
	return notes
}
