// Package basins draws which attractor each start reaches.
package basins

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/trace"
	study "saltus/core/internal/studies/basins"
)

// Name is the view's.
const Name = "basins"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Basins of attraction",
		About: "Where the motion ends up, from each possible start.",
		Guide: "Each cell is one start, coloured by the attractor that it reaches.",
		Study: study.Name, Keep: keep,
		Paper: plot.OnPaper(780, 560),
		Page:  page(),
		Draw:  func(j *plot.Job) error { return job{trace.Pen{Job: j}}.draw() },
	}
}

type job struct{ trace.Pen }
