// Package lyapunov draws the Lyapunov exponents with their standard errors.
package lyapunov

import (
	"saltus/core/internal/plot"
	study "saltus/core/internal/studies/lyapunov"
)

// Name is the view's.
const Name = "lyapunov"

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Lyapunov exponents",
		About: "How fast two nearly equal starts part or close in: the test for chaos.",
		Guide: "Each exponent is a bar from zero, with its standard error.",
		Study: study.Name, Paper: plot.OnPaper(plot.PaperWidth, 260),
		Page: page(),
		Draw: func(j *plot.Job) error { return job{j}.draw() },
	}
}

type job struct{ *plot.Job }
