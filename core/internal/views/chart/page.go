package chart

import (
	"saltus/core/internal/lab/refine"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/curves"
)

func page() plot.Page {
	return plot.Page{
		Question: plot.WhatIf, When: plot.WithTwoParameters, Noun: "chart",
		Hint:  "Each point shows what the motion settles on. Click to set both parameters.",
		Shape: plot.Square, Zooms: []plot.Direction{plot.Across, plot.Up}, Click: plot.SetParameters,
		Lacking: "A chart needs a model with two parameters.",
		Tools: []plot.Tool{{
			Option: Color, Label: "colour", Name: "Colour of the chart", Noun: "colouring",
			Entries: []plot.Entry{{Value: byOrder, Caption: "order"}}, Kind: plot.MeasureTool, Among: plot.AmongMeasures, Lasting: true,
		}},
		Extras: []plot.Tool{
			{Kind: plot.SweptPlaneTool, Name: "Chart", When: plot.WithTwoParameters},
			{Kind: plot.CellsTool, Label: "cells", Name: "Cells along a side", When: plot.WithTwoParameters},
			{Option: refine.EveryCell, Label: "compute all", Name: "Compute every cell", When: plot.WithTwoParameters},
			{Kind: plot.TextTool, Option: Contour, Label: "contours at", Name: "Contours", Empty: "1, or R0=1", When: plot.WithTwoParameters},
			{Kind: plot.OverlayTool, Show: "curves", Name: "curves", When: plot.WithTwoParameters, Parts: []plot.Tool{
				{Option: curves.MaxOrder, Label: "to order", Name: "Highest order of the curves", Narrow: true},
			}},
		},
	}
}
