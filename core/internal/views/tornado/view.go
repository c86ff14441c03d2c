// Package tornado draws the result of a sensitivity analysis: a bar for each parameter, the longest on top.
package tornado

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/sensitivity"
)

// Name is the view's.
const Name = "tornado"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Sensitivity",
		About: "Which parameters matter most to a result, such as the mean of a variable.",
		Guide: "Each parameter has a bar, and the one that matters most is on top. A whisker is a 95% confidence interval.",
		Study: sensitivity.Name,
		Page: plot.Page{
			Question: plot.WhatIf, When: plot.WithParameter,
			Hint: "The longer the bar, the more the parameter matters.", Shape: plot.Wide, Deliberate: true, Group: plot.Decide,
			Tools: []plot.Tool{
				{Kind: plot.MeasureTool, Option: sensitivity.Of, Label: "of", Name: "Measure"},
				{Kind: plot.VaryTool, Option: vary.Option, Label: "to", Name: "What varies", Most: sensitivity.MostVaried, Starts: true, Narrow: true},
				{Option: sensitivity.Method, Label: "by", Name: "Method", Entries: []plot.Entry{
					{Value: sensitivity.Elasticity, Caption: "small changes (elasticity)"},
					{Value: sensitivity.PRCC, Caption: "rank correlation (PRCC)"},
					{Value: sensitivity.Sobol, Caption: "shares of variance (Sobol)"},
				}},
			},
			Extras: []plot.Tool{
				{Option: sensitivity.Samples, With: sensitivity.Method, Label: "samples", Name: "Number of samples"},
				{Option: sensitivity.Spread, With: sensitivity.Method, Label: "spread in %", Name: "Spread about the present values", Narrow: true},
				{Option: lab.Seed, With: sensitivity.Method, Label: "seed", Name: "Seed of the samples", Narrow: true},
			},
		},
		Draw: draw,
	}
}
