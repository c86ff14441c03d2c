package diagram

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/branch"
)

// mostUnder panels leave the diagram itself enough of the window.
const mostUnder = 3

func page() plot.Page {
	sides := []plot.Entry{{Caption: "before"}, {Value: "1", Caption: "after"}}
	return plot.Page{
		Question: plot.WhatIf, When: plot.WithParameter,
		Hint:  "Each column shows what the motion settles on. Click one to see that orbit; zoom in for more detail.",
		Shape: plot.Stacked, Zooms: []plot.Direction{plot.Across, plot.Up}, Log: true, Click: plot.SetParameters,
		Lacking: "This model has no parameter to sweep.",
		Tools: []plot.Tool{
			{Option: Plot, Name: "Plotted variable", Among: plot.AmongVariables, Refits: true},
			{Option: After, Name: "Side of the jump", Entries: sides, When: plot.WithImpulses, Refits: true},
			{Option: lab.Section, Name: "Section", Among: plot.AmongImpulses, When: plot.WithTwoImpulses, Refits: true},
			{Kind: plot.SweptRangeTool, Label: "against", Name: "Sweep"},
		},
		Extras: []plot.Tool{
			{
				Option: Under, Label: "also plot", Name: "Under the diagram", Entries: []plot.Entry{{Caption: "nothing"}},
				Kind: plot.MeasureTool, Among: plot.AmongMeasures, Most: mostUnder, Refits: true, Lasting: true,
			},
			{Kind: plot.OverlayTool, Show: "branches", Name: "branches", Parts: []plot.Tool{
				{Option: branch.MaxOrder, Label: "to order", Name: "Highest order of the branches", Narrow: true},
			}},
		},
	}
}
