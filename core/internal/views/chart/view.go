// Package chart draws the long-run behaviour over two parameters, and the curves of bifurcations over that.
package chart

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/plot/survey"
	study "saltus/core/internal/studies/chart"
	"saltus/core/internal/studies/curves"
)

// Name is the view's.
const Name = "chart"

// byOrder is the colouring that needs no measure.
const byOrder = "order"

// Color is the view's option.
var Color = option.Of[string]{
	Name: "color", Link: "color", Placeholder: "C", Default: byOrder,
	Help: "What colours a chart: order, or any measure, such as lyapunov, R0 or peak.x.",
}

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Parameter chart",
		About: "A map of what the motion settles on, as two parameters change.",
		Guide: "Each cell is one setting of the two parameters.",
		Study: study.Name, Keep: keep, Options: []option.Any{Color, Contour, Curves}, Overlays: []plot.Overlay{curvesOverlay()},
		Figures: []plot.Subject{
			{Study: study.Name, Prepare: prepare, Implied: measure.Implied()},
			{Study: curves.Name, Prepare: prepare, Implied: measure.Implied()},
		},
		Paper: plot.OnPaper(780, 560),
		Page:  page(), Measures: measuresIn,
		Draw: func(j *plot.Job) error { return job{j}.draw() },
	}
}

type job struct{ *plot.Job }

type kept struct{ survey.Nodes[study.Cell] }

func keep(p *plot.Plotter, part lab.Result, fresh bool) {
	found := part.(*study.Result)
	plot.Kept[kept](p).Add(found.Grid, found.Cells, fresh)
}

// prepare makes what is measured agree with what colours the chart.
func prepare(spec *plot.Spec) {
	if asked := measure.Asked(spec.Request); Color.Or(spec.Options, "") == "" && len(asked) > 0 {
		spec.Options = spec.Options.With(Color.Is(asked[0]))
	}
	spec.Request = measure.Asking(spec.Request, measuresIn(spec.Options))
}
