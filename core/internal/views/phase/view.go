// Package phase draws trajectories against two or three of their variables, with the overlays in overlay.go.
package phase

import (
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/run"
)

// Name is the view's.
const Name = "phase"

// The view's options.
var (
	Axes = option.Of[[]string]{
		Name: "axes", Link: "axes", Placeholder: "x,y", Names: true, Usual: "the variables in order",
		Help: "The two or three axes of a phase plot.",
	}
	Turn = option.Of[[]float64]{
		Name: "turn", Link: "turn", Placeholder: "35,22", Default: []float64{35, 22},
		Help: "The yaw and pitch of three axes, in degrees.",
	}
	Equilibria = option.Of[bool]{
		Name: "equilibria", Help: "Widen the phase plane to hold the equilibria, and name and list them.",
	}
)

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Phase plane",
		About:    "The path that the variables trace, one against another.",
		Guide:    "The flow is drawn as solid curves, jumps as dashed lines, and the generations of a map as points.",
		Overlays: declared(),
		Options:  []option.Any{Axes, Turn}, PageOptions: []option.Any{Equilibria}, Compares: true,
		Figures: subjects(),
		Page:    page(),
		Draw:    func(j *plot.Job) error { return job{trace.Pen{Job: j}}.draw() },
	}
}

type job struct{ trace.Pen }

func subjects() []plot.Subject {
	list := []plot.Subject{{Study: run.Name, Trajectories: true}}
	for _, o := range overlays() {
		if o.Study == equilibria.ManifoldsName {
			// It is no verb. The figure of the equilibria shows the manifolds.
			continue
		}
		figure := o.figure
		figure.Study = o.Study
		list = append(list, figure)
	}
	return list
}
