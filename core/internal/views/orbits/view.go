// Package orbits draws the multipliers of periodic orbits, and lists the orbits.
package orbits

import (
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/trace"
	study "saltus/core/internal/studies/orbits"
)

// Name is the view's.
const Name = "orbits"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Periodic orbits",
		About: "The motions that repeat exactly, and whether each recovers from a small push.",
		Guide: "An orbit is stable if all its multipliers lie inside the unit circle.",
		Study: study.Name,
		// The page asks for the paths, to draw them in the phase plane.
		Figures: []plot.Subject{{Study: study.Name, Implied: []option.Any{course.WithPath}}},
		Paper:   plot.OnPaper(466, plot.PaperHeight),
		Page:    page(),
		Draw:    func(j *plot.Job) error { return job{trace.Pen{Job: j}}.draw() },
	}
}

type job struct{ trace.Pen }
