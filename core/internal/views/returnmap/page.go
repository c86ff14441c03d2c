package returnmap

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/returnmap"
)

func page() plot.Page {
	return plot.Page{
		Question: plot.IsItStable, When: plot.WithReturns,
		Hint:  "The cobweb follows the first start; click to start elsewhere. Filled points are stable orbits, open ones unstable or neutral.",
		Shape: plot.Pair, Zooms: []plot.Direction{plot.Across}, Log: true, Click: plot.MoveStart,
		Span:  &plot.Span{Axis: "before", From: returnmap.From, To: returnmap.To},
		Tools: []plot.Tool{{Kind: plot.StepperTool, Option: returnmap.Order, Label: "iterate", Name: "Iterate of the map"}},
	}
}
