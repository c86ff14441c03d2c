package model

import (
	"slices"

	"saltus/core/internal/expr"
)

// Undelayed returns the model as it is where all its delays are 0.
func (m *Model) Undelayed() *Model {
	g, plain := new(expr.Graph), *m
	rewrite := g.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
		if n.Op != expr.Past {
			return nil
		}
		variable, _ := n.Delayed()
		return g.Leaf(expr.Var, variable)
	})
	adopt := func(nodes ...**expr.Node) {
		for _, n := range nodes {
			if *n != nil && (*n).Uses&expr.UsesPast != 0 {
				*n = rewrite(*n)
			}
		}
	}
	plain.Delays, plain.Variables, plain.Quantities, plain.Impulses = nil, slices.Clone(m.Variables), slices.Clone(m.Quantities), slices.Clone(m.Impulses)
	for i := range plain.Variables {
		v := &plain.Variables[i]
		v.History, v.Diffusion = nil, slices.Clone(v.Diffusion)
		for k := range v.Diffusion {
			adopt(&v.Diffusion[k])
		}
		adopt(&v.Rate)
	}
	for i := range plain.Quantities {
		adopt(&plain.Quantities[i].Value)
	}
	for i := range plain.Impulses {
		impulse := &plain.Impulses[i]
		adopt(&impulse.Condition, &impulse.Hazard)
		if impulse.Threshold != nil {
			impulse.Threshold = new(*impulse.Threshold)
			adopt(&impulse.Threshold.Left, &impulse.Threshold.Right)
		}
		impulse.Jumps = slices.Clone(impulse.Jumps)
		for k := range impulse.Jumps {
			adopt(&impulse.Jumps[k].Value)
		}
	}
	plain.Origins = map[*expr.Node]Origin{}
	for n, origin := range m.Origins {
		if plain.Origins[n] = origin; n.Uses&expr.UsesPast != 0 {
			plain.Origins[rewrite(n)] = origin
		}
	}
	return &plain
}
