package series

import "saltus/core/internal/plot"

func page() plot.Page {
	return plot.Page{
		Question: plot.WhatHappens,
		Hint:     "Drag to pan. Pinch, or scroll with Ctrl held, to zoom.",
		Zooms:    []plot.Direction{plot.Across}, Log: true,
		Tools: []plot.Tool{{Kind: plot.PicksTool, Option: Curves}},
	}
}
