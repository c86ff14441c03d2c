package chart

import (
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/measure"
	"saltus/core/internal/tabular"
)

func report(result *Result, r lab.Request) lab.Report {
	header := slices.Concat([]string{"status", "regime", "order", "dying out", "no impulse"}, fate.MeasuredHeader(r.Options, result.Names), measure.Header(r.Options))
	return lab.Report{Data: grid.Table(result.Grid, header, func(i int) tabular.Row {
		cell := result.Cells[i]
		return slices.Concat(tabular.Row{cell.Status, cell.Regime, cell.Order, strings.Join(cell.Extinct, " "), cell.Silent},
			fate.MeasuredCells(r.Options, result.Names, cell.Lyapunov, cell.Statistics), measure.Cells(cell.Measures))
	})}
}
