package main

import (
	"context"
	"math"
	"slices"
	"strconv"

	"saltus/core/study"
)

type branchVerb struct {
	modelOptions
	rangeOptions
	MaxOrder *int `placeholder:"K" help:"The highest order to follow (default: 16)."`
	Points   *int `placeholder:"N" help:"At how many values to look for attractors to start from (default: 300)."`
	plotOptions
}

func (v *branchVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("branch", c)
	if err != nil {
		return err
	}
	v.fill(&r)
	r.MaxOrder, r.Points = v.MaxOrder, v.Points
	return answerOrDraw(ctx, c, r, v.plotOptions, branchReport)
}

func branchReport(result *study.Branches) report {
	var nodes, points, cascades []row
	for i, b := range result.Branches {
		for _, n := range b.Nodes {
			for k, before := range n.Before {
				nodes = append(nodes, row{i, b.Order, n.Value, n.Period, stableCell(n.Stable, n.Neutral), n.Multipliers, before, n.After[k]})
			}
		}
	}
	for _, p := range result.Points {
		// These are located more exactly than a table's usual digits show.
		value := strconv.FormatFloat(p.Value, 'g', 10, 64)
		if math.Abs(p.Value) >= 1 {
			value = strconv.FormatFloat(p.Value, 'f', 9, 64)
		}
		points = append(points, row{p.Type, p.Order, value, p.Period, p.Visible, p.Branch})
	}
	for _, c := range result.Cascades {
		cascades = append(cascades, row{c.Order, c.Values[0], len(c.Values), c.Ratios})
	}
	summary := []table{tableOf([]string{"type", "order", result.Param, "period", "visible", "branch"}, points...)}
	if cascades != nil {
		summary = append(summary, tableOf([]string{"cascade from order", "first flip", "flips", "ratios"}, cascades...))
	}
	header := slices.Concat([]string{"branch", "order", result.Param, "period", "stable", "multipliers"},
		suffixed(result.Variables, " before"), suffixed(result.Variables, " after"))
	return report{data: tableOf(header, nodes...), summary: summary, notes: []string{result.Message}}
}
