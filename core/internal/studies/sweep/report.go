package sweep

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/measure"
	"saltus/core/internal/tabular"
)

func report(result *Result, r lab.Request) lab.Report {
	if len(fate.Measure.In(r.Options))+len(measure.Listed.In(r.Options)) > 0 {
		var rows []tabular.Row
		for _, c := range result.Columns {
			rows = append(rows, slices.Concat(tabular.Row{c.Value, c.Status, c.Regime, c.Order}, fate.MeasuredCells(r.Options, result.Names, c.Lyapunov, c.Statistics), measure.Cells(c.Measures)))
		}
		header := slices.Concat([]string{result.Param, "status", "regime", "order"}, fate.MeasuredHeader(r.Options, result.Names), measure.Header(r.Options))
		return lab.Report{Data: tabular.TableOf(header, rows...), Notes: sweepNotes(result)}
	}
	return lab.Report{Data: returnTable(result), Summary: []tabular.Table{columnTable(result)}, Notes: sweepNotes(result)}
}

// returnTable has a row for each kept return, and one without states for a column that has none.
func returnTable(result *Result) tabular.Table {
	header := slices.Concat([]string{result.Param, "status", "regime", "order"},
		tabular.Suffixed(result.Variables, " before"), tabular.Suffixed(result.Variables, " after"))
	return tabular.Table{Header: header, Rows: func(yield func(tabular.Row) bool) {
		for _, column := range result.Columns {
			head := tabular.Row{column.Value, column.Status, column.Regime, column.Order}
			if len(column.Before) == 0 && !yield(slices.Concat(head, tabular.Blanks(2*len(result.Variables)))) {
				return
			}
			for i, before := range column.Before {
				if !yield(slices.Concat(head, tabular.Row{before, column.After[i]})) {
					return
				}
			}
		}
	}}
}

// columnTable has a row for each column, with the range of each variable just before a return.
func columnTable(result *Result) tabular.Table {
	header := []string{result.Param, "status", "regime", "order"}
	for _, name := range result.Variables {
		header = append(header, "min "+name, "max "+name)
	}
	return tabular.Table{Header: append(header, "dying out"), Rows: func(yield func(tabular.Row) bool) {
		for _, column := range result.Columns {
			head := tabular.Row{column.Value, column.Status, column.Regime, column.Order}
			if !yield(slices.Concat(head, ranges(column, len(result.Variables)), tabular.Row{strings.Join(column.Extinct, " ")})) {
				return
			}
		}
	}}
}

func ranges(column Column, variables int) (cells tabular.Row) {
	states := column.Before
	if column.Rest != nil {
		states = [][]float64{column.Rest}
	}
	if len(states) == 0 {
		return tabular.Blanks(2 * variables)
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
func sweepNotes(result *Result) (notes []string) {
	var firsts []Column
	count := map[string]int{}
	for _, column := range result.Columns {
		if count[column.Status]++; count[column.Status] == 1 && column.Status != "ok" {
			firsts = append(firsts, column)
		}
	}
	for _, first := range firsts {
		notes = append(notes, fmt.Sprintf("%s: at %d of %d values, first at %s = %.9g. %s",
			first.Status, count[first.Status], len(result.Columns), result.Param, first.Value, first.Message))
	}
	return notes
}
