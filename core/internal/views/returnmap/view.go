// Package returnmap draws the return map with its cobweb, and the successor function.
package returnmap

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/trace"
	study "saltus/core/internal/studies/returnmap"
)

// Name is the view's.
const Name = "map"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Return map",
		About: "How each turn of the motion leads to the next, and whether they close in on a cycle.",
		Guide: "Periodic orbits lie where the graph crosses the diagonal, and where the successor function is zero.",
		Study: study.Name, Compares: true, ClosedForms: true,
		Paper: plot.OnPaper(860, 420),
		Page:  page(),
		Draw:  func(j *plot.Job) error { return job{trace.Pen{Job: j}}.draw() },
	}
}

type job struct{ trace.Pen }
