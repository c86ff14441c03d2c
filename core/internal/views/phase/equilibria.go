package phase

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

func equilibriaOverlay() overlay {
	return overlay{
		Overlay: plot.Overlay{Study: equilibria.Name, Show: "equilibria", Flag: Equilibria},
		figure:  plot.Subject{Prepare: func(spec *plot.Spec) { spec.Options = spec.Options.With(Equilibria.Is(true)) }},
		reach: func(j job, runs []*run.Result) []*course.Path {
			if !Equilibria.In(j.Options) {
				return nil
			}
			return []*course.Path{j.restPath(j.nearEquilibria(runs))}
		},
		draw: func(j job, on canvas) layers {
			return layers{marks: func() { j.drawEquilibria(on.box, on.within) }, labels: func() { j.drawVirtual(on) }}
		},
	}
}

func (j job) equilibriumStates() (states [][]float64) {
	if found := plot.Held[*equilibria.Result](j.Job, equilibria.Name); found != nil {
		for _, e := range found.Equilibria {
			states = append(states, e.State)
		}
	}
	return states
}

// nearEquilibria leaves out those so far off that the runs would shrink to a speck beside them.
func (j job) nearEquilibria(runs []*run.Result) [][]float64 {
	const reach = 3
	states := j.equilibriumStates()
	for _, e := range j.virtual() {
		states = append(states, e.State)
	}
	for k := 0; len(states) > 0 && k < len(states[0]); k++ {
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
func (j job) showsOnlyVariables() bool {
	return !slices.ContainsFunc(j.Shown, func(name string) bool { return !slices.Contains(j.Model.Variables, name) })
}

// variableOf returns the index of the variable that an axis shows, now or earlier, or -1.
func (j job) variableOf(axis string) int {
	name, _, _ := strings.Cut(axis, "(")
	return slices.Index(j.Model.Variables, name)
}

// restPath lists states at rest, whose earlier values are the present ones.
func (j job) restPath(states [][]float64) *course.Path {
	path := paths.Of(j.Model.Variables, states)
	for _, axis := range j.Shown {
		if k := j.variableOf(axis); k >= 0 && j.Model.Variables[k] != axis {
			path.Earlier = append(path.Earlier, course.Earlier{Name: axis, Values: path.Values[k]})
			if recall := slices.Index(j.Model.Variables, axis); recall >= 0 {
				path.Values[recall] = path.Values[k]
			}
		}
	}
	return path
}

// drawEquilibria marks the rest points of the flow and, if the spec asks, names and lists them.
func (j job) drawEquilibria(box sheet.Box, project trace.Projection) {
	const digits = 5
	found := plot.Held[*equilibria.Result](j.Job, equilibria.Name)
	if found == nil {
		return
	}
	if !slices.ContainsFunc(j.Shown, func(name string) bool { return j.variableOf(name) < 0 }) {
		for i, at := range project.Line(j.restPath(j.equilibriumStates())) {
			e := found.Equilibria[i]
			j.MarkStability(box, at, e.Stable, j.Theme.Ink, slices.Concat(scene.Plain(e.Type+" at ("), notation.Numbers(e.State, digits), scene.Plain(")")))
			if Equilibria.In(j.Options) && box.Holds(at) {
				j.Note(box, at, scene.Plain(e.Type), j.Theme.Ink)
			}
		}
	}
	if !Equilibria.In(j.Options) {
		return
	}
	title, spectrum, none := "Equilibria of the flow", "Eigenvalues", "No equilibrium of the flow was found."
	switch found.Spectrum {
	case equilibria.Roots:
		spectrum = "Rightmost roots"
	case equilibria.Multipliers:
		title, spectrum, none = "Fixed points of the map", "Multipliers", "No fixed point of the map was found."
	}
	if len(found.Equilibria) == 0 {
		j.Notes = append(j.Notes, scene.Plain(none))
		return
	}
	var names []scene.Text
	for _, name := range found.Variables {
		names = append(names, j.Model.Symbol(name))
	}
	t := plot.Table{Title: title, Head: []scene.Text{scene.Plain("Type"), notation.Joined(names), scene.Plain(spectrum)}}
	for _, e := range found.Equilibria {
		t.Add(scene.Plain(e.Type), notation.Numbers(e.State, digits), notation.Eigenvalues(e.Eigenvalues, digits))
		if e.Note != "" {
			j.Notes = append(j.Notes, slices.Concat(scene.Plain("At ("), notation.Numbers(e.State, digits), scene.Plain("): "+e.Note)))
		}
	}
	for _, e := range found.Virtual {
		t.Add(scene.Plain("virtual "+e.Type), notation.Numbers(e.State, digits), notation.Eigenvalues(e.Eigenvalues, digits))
	}
	j.Notes = append(j.Notes, j.Model.Prose(found.Message))
	j.Tables = append(j.Tables, t)
}

func (j job) virtual() []equilibria.Equilibrium {
	if found := plot.Held[*equilibria.Result](j.Job, equilibria.Name); found != nil && j.showsOnlyVariables() {
		return found.Virtual
	}
	return nil
}

// drawVirtual marks with a crossed ring each equilibrium that lies on the wrong side of a switch.
func (j job) drawVirtual(on canvas) {
	const radius, arm = 4.4, 3
	stroke := sheet.Stroke{Color: j.Theme.Muted, Width: 1.1}
	for _, e := range j.virtual() {
		at := on.within.Line(j.pathOf([][]float64{e.State})[0])[0]
		if !on.box.Holds(at) {
			continue
		}
		j.Marks(on.box, scene.Rings, stroke.Color, radius, at)
		j.Line(stroke, at.Shift(-arm, -arm), at.Shift(arm, arm))
		j.Line(stroke, at.Shift(-arm, arm), at.Shift(arm, -arm))
		reading := slices.Concat(scene.Plain("virtual "+e.Type+" at "), stateText(e.State))
		j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: reading})
		j.Outcome += " There is a " + reading.String() + "."
		j.Note(on.box, at, scene.Plain("virtual "+e.Type[strings.LastIndex(e.Type, " ")+1:]), stroke.Color)
	}
}
