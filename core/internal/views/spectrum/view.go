// Package spectrum draws the power spectrum of one variable.
package spectrum

import (
	"saltus/core/internal/plot"
	study "saltus/core/internal/studies/spectrum"
)

// Name is the view's.
const Name = "spectrum"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Power spectrum",
		About: "Which rhythms make up the swings of a variable.",
		Guide: "Power is drawn against frequency.",
		Study: study.Name,
		Page:  page(),
		Draw:  func(j *plot.Job) error { return job{j}.draw() },
	}
}

type job struct{ *plot.Job }
