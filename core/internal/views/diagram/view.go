// Package diagram draws the orbit diagram of a sweep, with measures under it and the branches of equilibria and cycles over it.
package diagram

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/studies/sweep"
)

// Name is the view's.
const Name = "diagram"

// The view's options.
var (
	Plot = option.Of[string]{
		Name: "plot", Link: "plot", Placeholder: "y", Names: true, Usual: "the model's",
		Help: "The variable that a diagram shows.",
	}
	Under = option.Of[[]string]{
		Name: "under", Link: "under", Placeholder: "lyapunov,peak.x", Usual: "as --measure",
		Help: "Curves under a diagram: any measures, such as lyapunov, period, R0 or peak.x.",
	}
	After = option.Of[bool]{
		Name: "after", Link: "after", Help: "Show the state just after each return in a diagram, not just before.",
	}
)

// View declares it.
func View() plot.View {
	return plot.View{
		Name: Name, Title: "Orbit diagram",
		About: "What the motion settles on, for each value of one parameter.",
		Guide: "Each column holds the equilibrium or the returns that remain once the transient is over.",
		Study: sweep.Name, Keep: keep, Overlays: []plot.Overlay{branchesOverlay()},
		Options: []option.Any{Plot, Under, After, Branches},
		Figures: subjects(),
		Paper: func(spec plot.Spec) (width, height float64) {
			const panelHeight = 150
			return plot.PaperWidth, plot.PaperHeight + panelHeight*float64(len(Under.In(spec.Options)))
		},
		Page: page(), Measures: Under.In,
		Draw: func(j *plot.Job) error { return job{j}.draw() },
	}
}

type job struct{ *plot.Job }

// kept has the columns that have arrived, in any order.
type kept struct{ columns []sweep.Column }

func keep(p *plot.Plotter, part lab.Result, fresh bool) {
	k := plot.Kept[kept](p)
	if fresh {
		k.columns = nil
	}
	k.columns = append(k.columns, part.(*sweep.Result).Columns...)
}

// subjects are the sweep and the branches, which are drawn over the sweep of their range.
func subjects() (list []plot.Subject) {
	for _, of := range []plot.Overlay{{Study: sweep.Name}, branchesOverlay()} {
		list = append(list, plot.Subject{Study: of.Study, Prepare: prepare, Implied: measure.Implied(), Solved: nameParameter})
	}
	return list
}

// prepare makes what is measured agree with what goes under the diagram.
func prepare(spec *plot.Spec) {
	under := Under.In(spec.Options)
	if len(under) == 0 {
		under = measure.Asked(spec.Request)
	}
	spec.Options, spec.Request = spec.Options.With(Under.Is(under)), measure.Asking(spec.Request, under)
}

// nameParameter spells it as the model does, which an .ode file need not.
func nameParameter(spec *plot.Spec, result lab.Result) []string {
	if found, ok := result.(*sweep.Result); ok {
		spec.Request = spec.Request.With(sweep.Side().Param.Is(found.Param))
	}
	return nil
}
