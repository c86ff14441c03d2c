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
	Points     *int     `placeholder:"N" help:"How many values to take, both ends included (default: 400)."`
	Transient  *int     `placeholder:"K" help:"How many returns to drop at each value (default: 400)."`
	Keep       *int     `placeholder:"M" help:"How many returns to keep after those (default: 100)."`
	Exhaustive bool     `help:"Compute every return, with no short cuts."`
	Measure    []string `placeholder:"lyapunov,statistics" help:"Also compute the largest Lyapunov exponent, or the impulse rate, means and peaks."`
	plotOptions
}

func (v *sweepVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("sweep", c)
	if err != nil {
		return err
	}
	v.fill(&r)
	r.Points, r.Transient, r.Keep, r.Exhaustive, r.Measure = v.Points, v.Transient, v.Keep, v.Exhaustive, v.Measure
	return answerOrDraw(ctx, c, r, v.plotOptions, sweepReport)
}

func sweepReport(sweep *study.Sweep) report {
	if slices.ContainsFunc(sweep.Columns, func(c study.Column) bool { return c.Lyapunov != nil || c.Statistics != nil }) {
		return report{data: measureTable(sweep), notes: sweepNotes(sweep)}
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

// measureTable has a row for each column, with what was measured there.
func measureTable(sweep *study.Sweep) table {
	header := []string{sweep.Param, "status", "regime", "order"}
	exponents := slices.ContainsFunc(sweep.Columns, func(c study.Column) bool { return c.Lyapunov != nil })
	if exponents {
		header = append(header, "exponent per time", "exponent per return")
	}
	if sweep.Names != nil {
		header = slices.Concat(header, []string{"impulse rate"},
			suffixed(sweep.Names, " mean"), suffixed(sweep.Names, " peak"), suffixed(sweep.Names, " gain"))
	}
	var rows []row
	for _, c := range sweep.Columns {
		cells := row{c.Value, c.Status, c.Regime, c.Order}
		if c.Lyapunov != nil {
			cells = append(cells, c.Lyapunov.PerTime, c.Lyapunov.PerReturn)
		} else if exponents {
			cells = append(cells, blanks(2)...)
		}
		if s := c.Statistics; s != nil {
			cells = append(cells, s.ImpulseRate, s.Mean, s.Peak, s.Gain)
		} else if sweep.Names != nil {
			cells = append(cells, blanks(1+3*len(sweep.Names))...)
		}
		rows = append(rows, cells)
	}
	return tableOf(header, rows...)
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
