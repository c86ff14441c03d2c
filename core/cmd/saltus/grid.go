package main

import (
	"context"
	"slices"
	"strings"

	"saltus/core/internal/lang"
	"saltus/core/study"
)

// gridOptions add a second axis to rangeOptions.
type gridOptions struct {
	rangeOptions
	Points     *int     `placeholder:"N" help:"How many values to take, both ends included (default: 60)."`
	Param2     string   `name:"param2" placeholder:"h" help:"What varies along the second axis (default: the model's next)."`
	From2      *float64 `name:"from2" placeholder:"A" help:"Its first value."`
	To2        *float64 `name:"to2" placeholder:"B" help:"Its last value."`
	Points2    *int     `name:"points2" placeholder:"N" help:"How many values it takes (default: as --points)."`
	Transient  *int     `placeholder:"K" help:"How many returns to drop in each cell (default: 200)."`
	Exhaustive bool     `help:"Compute every return, with no short cuts."`
}

func (o *gridOptions) fill(r *study.Request) {
	o.rangeOptions.fill(r)
	r.Points, r.Transient, r.Exhaustive = o.Points, o.Transient, o.Exhaustive
	r.Param2, r.From2, r.To2, r.Points2 = lang.Canonical(o.Param2), o.From2, o.To2, o.Points2
}

// gridTable has a row for each cell: its two values, and then what describe gives.
func gridTable(g study.Grid, header []string, describe func(cell int) row) table {
	return table{slices.Concat([]string{g.Param, g.Param2}, header), func(yield func(row) bool) {
		for cell := range len(g.Values) * len(g.Values2) {
			if !yield(slices.Concat(row{g.Values[cell%len(g.Values)], g.Values2[cell/len(g.Values)]}, describe(cell))) {
				return
			}
		}
	}}
}

type chartVerb struct {
	modelOptions
	gridOptions
	measureOptions
	Keep *int `placeholder:"M" help:"How many returns to measure over, unless they form a cycle (default: 200)."`
	plotOptions
}

func (v *chartVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("chart", c)
	if err != nil {
		return err
	}
	v.fill(&r)
	r.Keep, r.Measure = v.Keep, v.Measure
	return answerOrDraw(ctx, c, r, v.plotOptions, func(chart *study.Chart) report {
		header := slices.Concat([]string{"status", "regime", "order", "dying out", "no impulse"}, v.header(chart.Names))
		return report{data: gridTable(chart.Grid, header, func(i int) row {
			cell := chart.Cells[i]
			return slices.Concat(row{cell.Status, cell.Regime, cell.Order, strings.Join(cell.Extinct, " "), cell.Silent},
				v.cells(chart.Names, cell.Lyapunov, cell.Statistics))
		})}
	})
}

type basinsVerb struct {
	modelOptions
	gridOptions
	plotOptions
}

func (v *basinsVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("basins", c)
	if err != nil {
		return err
	}
	v.fill(&r)
	return answerOrDraw(ctx, c, r, v.plotOptions, basinsReport)
}

func basinsReport(basins *study.Basins) report {
	var attractors []row
	for i, a := range basins.Attractors {
		cells := row{i, a.Description, a.Share}
		if len(a.Points) > 0 {
			cells = append(cells, a.Points[0])
		}
		attractors = append(attractors, cells)
	}
	return report{
		summary: []table{tableOf(slices.Concat([]string{"attractor", "kind", "share"}, basins.Variables), attractors...)},
		data: gridTable(basins.Grid, []string{"attractor", "kind"}, func(i int) row {
			if basins.Cells[i] < 0 {
				return row{-1, "another"}
			}
			return row{basins.Cells[i], basins.Attractors[basins.Cells[i]].Description}
		}),
	}
}
