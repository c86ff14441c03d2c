package phase

import "saltus/core/internal/plot"

func page() plot.Page {
	return plot.Page{
		Question: plot.WhatHappens,
		Hint:     "Jumps are dashed. Click for a new start.",
		Zooms:    []plot.Direction{plot.Across, plot.Up}, Log: true, Click: plot.AddStart,
		Tools: []plot.Tool{{Kind: plot.AxesTool, Option: Axes}},
		Extras: []plot.Tool{
			{Kind: plot.OverlayTool, Show: "equilibria", Name: "equilibria"},
			{Kind: plot.OverlayTool, Show: "manifolds", Name: "manifolds", When: plot.WithSpace},
			{Kind: plot.OverlayTool, Show: "tangency", Name: "tangent orbit", When: plot.WithPlanarThreshold},
		},
	}
}
