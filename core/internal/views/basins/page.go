package basins

import (
	"saltus/core/internal/lab/refine"
	"saltus/core/internal/plot"
)

func page() plot.Page {
	return plot.Page{
		Question: plot.IsItStable, Noun: "basins",
		Hint:  "Dots are the attractors’ returns. Click for a new start.",
		Shape: plot.Square, Zooms: []plot.Direction{plot.Across, plot.Up}, Click: plot.AddStart, Setting: true,
		Lacking: "Basins need a model with two variables.", When: plot.WithTwoVariables,
		Tools: []plot.Tool{{Kind: plot.StartsPlaneTool, Name: "Start value"}},
		Extras: []plot.Tool{
			{Kind: plot.CellsTool, Label: "cells", Name: "Cells along a side"},
			{Option: refine.EveryCell, Label: "compute all", Name: "Compute every cell"},
		},
	}
}
