// Package series draws variables and quantities against time.
package series

import (
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/studies/run"
)

// Name is the view's.
const Name = "series"

// Curves is the view's option.
var Curves = option.Of[[]string]{
	Name: "curves", Flag: "axes", Link: "curves", Placeholder: "x,y", Names: true, Usual: "the variables in order",
	Help: "The curves of a series.",
}

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Time series",
		About:   "How each variable rises and falls as time goes on.",
		Guide:   "Each curve has a panel of its own, against time.",
		Options: []option.Any{Curves}, Compares: true,
		Figures: []plot.Subject{{Study: run.Name, Trajectories: true}},
		Paper: func(spec plot.Spec) (width, height float64) {
			const panelHeight = 120
			return plot.PaperWidth, max(plot.PaperHeight, panelHeight*float64(len(Curves.In(spec.Options))))
		},
		Page: page(),
		Draw: func(j *plot.Job) error { return job{trace.Pen{Job: j}}.draw() },
	}
}

type job struct{ trace.Pen }
