// Package landscape draws how a measure depends on the policy, with the best policy and the trade-off against a
// second measure.
package landscape

import (
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/optimize"
)

// Name is the view's.
const Name = "landscape"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Best policy",
		About: "The values that make a cost least or a yield greatest, within limits that you choose.",
		Guide: "The measure is a curve over one parameter, a colour over two, and with more a curve along each through the best setting.",
		Study: optimize.Name, Paper: paper, Draw: draw,
		Page: plot.Page{
			Question: plot.WhatIsBest, When: plot.WithParameter,
			Hint: "Click to try a setting.", Shape: plot.Pair, Click: plot.SetParameters, Setting: true, Deliberate: true, Group: plot.Decide,
			Tools: []plot.Tool{
				{Kind: plot.GoalTool, Option: optimize.Minimize, Opposite: optimize.Maximize, Name: "Goal"},
				{Kind: plot.VaryTool, Option: vary.Option, Label: "by varying", Name: "What varies", Most: optimize.MostVaried, Starts: true},
				{Kind: plot.ConstraintsTool, Option: optimize.Subject, Label: "keeping", Name: "Constraints", Most: optimize.MostConstraints},
			},
			Extras: []plot.Tool{
				{Kind: plot.MeasureTool, Option: optimize.Against, Label: "trade off against", Name: "Second measure", Entries: []plot.Entry{{Caption: "nothing"}}},
				{Option: optimize.Prefer, With: optimize.Against, Label: "of which", Name: "What is wanted of the second measure", Entries: []plot.Entry{
					{Value: optimize.Less, Caption: "less is better"}, {Value: optimize.More, Caption: "more is better"},
				}},
				{Option: optimize.Samples, Label: "samples", Name: "Number of settings tried first"},
			},
		},
	}
}

func paper(spec plot.Spec) (width, height float64) {
	if optimize.Against.In(spec.Request.Options) != "" {
		return 1040, plot.PaperHeight
	}
	return plot.PaperWidth, plot.PaperHeight
}
