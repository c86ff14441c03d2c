// Package rate draws the rate of a model's one variable against its state, with the phase line on the axis.
package rate

import (
	"saltus/core/internal/model"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/studies/equilibria"
)

// Name is the view's.
const Name = "rate"

// takes lists the kinds of model in which the state alone decides the flow.
const takes = model.Lagged

// View declares it. It has no Study but solves for itself, since one variable is quick enough to keep up with a slider.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Rate and phase line",
		About:   "Where a single variable grows, where it shrinks, and where it rests.",
		Guide:   "Arrows on the axis show which way the state moves. Stable equilibria are filled dots, unstable ones open, and semi-stable ones filled on the side that attracts.",
		Figures: []plot.Subject{{Study: equilibria.Name}},
		Refuses: model.AllKinds &^ takes,
		Page: plot.Page{
			Question: plot.WhatHappens,
			Hint:     "Filled is stable. Click for a new start.",
			When:     plot.WithLine, Zooms: []plot.Direction{plot.Across}, Click: plot.AddStart,
		},
		Draw: func(j *plot.Job) error { return job{trace.Pen{Job: j}}.draw() },
	}
}

type job struct{ trace.Pen }
