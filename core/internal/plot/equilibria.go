package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

func (j *job) equilibriumStates() (states [][]float64) {
	if found := held[*study.Equilibria](j.plotter, j.Spec, "equilibria"); found != nil {
		for _, e := range found.Equilibria {
			states = append(states, e.State)
		}
	}
	return states
}

// nearEquilibria leaves out those so far off that the runs would shrink to a speck beside them.
func (j *job) nearEquilibria(runs []*study.Run) [][]float64 {
	const reach = 3
	states := j.equilibriumStates()
	for k := range j.model.Variables {
		size := 0.0
		for _, run := range runs {
			for _, v := range run.Path.Values[k] {
				size = max(size, math.Abs(v))
			}
		}
		states = slices.DeleteFunc(states, func(state []float64) bool { return size > 0 && math.Abs(state[k]) > reach*size })
	}
	return states
}

// showsOnlyVariables reports whether a bare state has a place in the phase plane.
func (j *job) showsOnlyVariables() bool {
	return !slices.ContainsFunc(j.Shown, func(name string) bool { return !slices.Contains(j.model.Variables, name) })
}

// drawEquilibria marks the rest points of the flow and, if the spec asks, names and lists them.
func (j *job) drawEquilibria(box sheet.Box, project projection) {
	const digits = 5
	found := held[*study.Equilibria](j.plotter, j.Spec, "equilibria")
	if found == nil {
		return
	}
	if j.showsOnlyVariables() {
		for i, at := range project.line(j.model.pathOf(j.equilibriumStates())) {
			e := found.Equilibria[i]
			j.markStability(box, at, e.Stable, j.Theme.Ink, slices.Concat(scene.Plain(e.Type+" at ("), numbers(e.State, digits), scene.Plain(")")))
			if j.Equilibria && box.Holds(at) {
				j.Note(box, at, scene.Plain(e.Type), j.Theme.Ink)
			}
		}
	}
	if !j.Equilibria {
		return
	}
	if len(found.Equilibria) == 0 {
		j.Notes = append(j.Notes, scene.Plain("No equilibrium of the flow was found."))
		return
	}
	var names []scene.Text
	for _, name := range found.Variables {
		names = append(names, j.model.symbol(name))
	}
	t := Table{Title: "Equilibria of the flow", Head: []scene.Text{scene.Plain("Type"), joined(names), scene.Plain("Eigenvalues")}}
	for _, e := range found.Equilibria {
		t.add(scene.Plain(e.Type), numbers(e.State, digits), eigenvalues(e.Eigenvalues, digits))
		if e.Note != "" {
			j.Notes = append(j.Notes, slices.Concat(scene.Plain("At ("), numbers(e.State, digits), scene.Plain("): "+e.Note)))
		}
	}
	j.Notes = append(j.Notes, j.model.prose(found.Message))
	j.Tables = append(j.Tables, t)
}
