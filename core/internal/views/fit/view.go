// Package fit draws observations with the curves that were fitted to them, and the residuals.
package fit

import (
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/fit"
)

// Name is the view's.
const Name = "fit"

// Fitted is the view's option.
var Fitted = option.Of[[]string]{
	Name: "fitted", Flag: "axes", Link: "fitted", Placeholder: "x,y", Names: true, Usual: "those observed",
	Help: "The variables or observed quantities whose fitted curves are drawn.",
}

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Fit to data",
		About: "The values that bring the model nearest to a table of observations, with their errors.",
		Guide: "Dots are observations, the line is the fit, and if the model is right the band holds the true curve with a chance of 95%. Residuals are below.",
		Study: fit.Name, Options: []option.Any{Fitted},
		Page: plot.Page{
			Question: plot.DoesItFit,
			Hint:     "If the model is right, the band holds the true curve with a chance of 95%. Runs of residuals show what it misses.",
			Shape:    plot.Pair, Deliberate: true, Group: plot.Decide, Again: "Fit from the sliders",
			Tools: []plot.Tool{
				{Kind: plot.VaryTool, Option: vary.Option, Label: "Estimate", Name: "What is estimated", Most: fit.MaxEstimates, Starts: true, Narrow: true},
			},
			Extras: []plot.Tool{
				{Option: fit.Scale, Label: "compare", Name: "Scale", Entries: []plot.Entry{
					{Value: fit.Linear, Caption: "values"}, {Value: fit.Log, Caption: "logarithms"},
				}},
				{Option: fit.Weigh, Label: "weights", Name: "Weights", Entries: []plot.Entry{
					{Value: fit.Unweighted, Caption: "none"}, {Value: fit.ByTable, Caption: "from the table"}, {Value: fit.BySeries, Caption: "each series alike"},
				}},
				{Option: fit.Tries, Label: "tries", Name: "Number of searches", Empty: "as needed"},
				{Kind: plot.PicksTool, Option: Fitted},
			},
		},
		Draw: draw,
	}
}
