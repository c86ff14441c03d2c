// Package outcomes draws the histograms of an ensemble, and tabulates its means and chances.
package outcomes

import (
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/ensemble"
)

// Name is the view's.
const Name = "outcomes"

// Finals is the view's option.
var Finals = option.Of[[]string]{
	Name: "finals", Flag: "axes", Link: "finals", Placeholder: "x,y", Names: true, Usual: "the variables in order",
	Help: "The variables or quantities whose last values get a histogram.",
}

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Outcomes",
		About: "Where random runs end up, and the chance of extinction or an outbreak.",
		Guide: "Each bar is the share of the paths that fall in its range.",
		Study: ensemble.Name, Options: []option.Any{Finals},
		Page: plot.Page{
			Question: plot.WhatHappens,
			Hint:     "Each bar is a share of the paths. ± is a standard error.", Shape: plot.Pair, When: plot.WithRandom,
			Tools: []plot.Tool{
				{Kind: plot.PicksTool, Option: Finals},
				{Option: ensemble.Paths, Label: "paths", Name: "Number of paths"},
			},
			Extras: []plot.Tool{
				{Option: ensemble.ExtinctAt, Label: "extinct at", Name: "Levels of extinction", Empty: "usual levels"},
				{Option: ensemble.OutbreakAt, Label: "outbreak at", Name: "Levels of an outbreak", Empty: "usual levels"},
			},
		},
		Draw: draw,
	}
}
