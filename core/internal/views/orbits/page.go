package orbits

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/orbits"
)

func page() plot.Page {
	return plot.Page{
		Question: plot.IsItStable, When: plot.WithReturns,
		Hint:  "An orbit is stable if all its multipliers lie inside the circle. In the phase plane, unstable orbits are dashed.",
		Shape: plot.Tabled,
		Tools: []plot.Tool{
			{Kind: plot.StepperTool, Option: orbits.Order, Label: "order", Name: "Order of the orbits", Telling: true},
			{Option: orbits.Near, Label: "near", Name: "Search near", Noun: "guess", Empty: "anywhere"},
		},
	}
}
