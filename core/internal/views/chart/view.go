// Package chart draws the long-run behaviour over two parameters, and the curves of bifurcations over that.
package chart

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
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
	Help: "What colours a chart: order, lyapunov, rate, or mean, peak or gain with a name, as in peak.x.",
}

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Parameter chart",
		About: "What the motion settles on, for each pair of values of two parameters.",
		Guide: "Each cell is one setting of the two parameters.",
		Study: study.Name, Keep: keep, Options: []option.Any{Color, Curves}, Overlays: []plot.Overlay{curvesOverlay()},
		Figures: []plot.Subject{
			{Study: study.Name, Prepare: prepare, Implied: []option.Any{fate.Measure}},
			{Study: curves.Name, Prepare: prepare, Implied: []option.Any{fate.Measure}},
		},
		Paper: plot.OnPaper(780, 560),
		Page:  page(),
		Draw:  func(j *plot.Job) error { return job{j}.draw() },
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
	color, measured := Color.Or(spec.Options, ""), fate.Measure.In(spec.Request.Options)
	switch {
	case color == "" && len(measured) > 0:
		spec.Options = spec.Options.With(Color.Is(measure.Usual(measured)[0]))
	case color == "" || color == byOrder:
		spec.Request.Options = spec.Request.Options.Without(fate.Measure)
	default:
		spec.Request = spec.Request.With(fate.Measure.Is(measure.Needed([]string{color})))
	}
}
