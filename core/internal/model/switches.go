package model

import (
	"slices"

	"saltus/core/internal/expr"
)

// maxSurfaces bounds the switches that are listed, since each costs a search or a curve.
const maxSurfaces = 8

// Switches lists the two sides of each comparison in these variables' rates that the state can change.
func (m *Model) Switches(variables []int) (surfaces [][2]*expr.Node) {
	for _, i := range variables {
		expr.Walk(func(n *expr.Node) {
			if !n.Compares() || n.Uses&expr.UsesVar == 0 || len(surfaces) == maxSurfaces {
				return
			}
			a, b := expr.Opposed(n.Args[0], n.Args[1])
			if !slices.Contains(surfaces, [2]*expr.Node{a, b}) && !slices.Contains(surfaces, [2]*expr.Node{b, a}) {
				surfaces = append(surfaces, [2]*expr.Node{a, b})
			}
		}, m.Variables[i].Rate)
	}
	return surfaces
}
