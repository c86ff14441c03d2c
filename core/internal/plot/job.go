package plot

import (
	"context"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// Job is one view being drawn.
type Job struct {
	Spec
	*sheet.Sheet
	*Picture
	Context context.Context
	Plotter *Plotter
	Model   *notation.Model
	// Others are the compared settings, for a view that compares.
	Others []Setting
	// Backdrop is nil unless an ensemble is shown.
	Backdrop Backdrop
	// Measures are those that the warnings under the picture call what the menus call them.
	Measures []string

	view View
}

// Label waits to be placed until the curves that it should avoid have been drawn.
type Label struct {
	Curves [][]scene.Point
	Text   scene.Text
	Color  scene.Color
}

// Zoomed applies the user's zoom to an axis.
func (j *Job) Zoomed(axis sheet.Axis) sheet.Axis {
	// A jump or another start may have taken it below zero after all.
	axis.Unsigned = axis.Unsigned && axis.Min >= 0
	if window, ok := j.Zoom[axis.Name]; ok {
		return axis.Zoom(window[0], window[1])
	}
	return axis
}

// ExplainEmpty writes in an empty panel what it lacks, and the reason under the picture.
func (j *Job) ExplainEmpty(panel sheet.Panel, lacking string, reason scene.Text) {
	// Above the middle, which a diagonal may cross.
	at := scene.Point{X: panel.Left + panel.Width()/2, Y: panel.Top + 0.35*panel.Height()}
	j.Text(scene.Plain(lacking), at, scene.Middle, sheet.TitleSize, j.Theme.Muted)
	j.Notes = append(j.Notes, reason)
}

// Parameter returns the present value of a parameter.
func (j *Job) Parameter(name string) float64 {
	if value, ok := lab.Set.In(j.Request.Options)[name]; ok {
		return value
	}
	return j.Model.Values[name]
}

// Levels names the parameters at which a variable sets off an impulse.
func (j *Job) Levels(variable string) (parameters []string) {
	for _, impulse := range j.Model.Impulses {
		if impulse.Variable == variable && !slices.Contains(parameters, impulse.Parameter) {
			parameters = append(parameters, impulse.Parameter)
		}
	}
	return parameters
}

// LevelValues returns where a variable sets off an impulse.
func (j *Job) LevelValues(variable string) (values []float64) {
	for _, parameter := range j.Levels(variable) {
		values = append(values, j.Parameter(parameter))
	}
	return values
}

// MarkStability draws a filled dot for what is stable, and an open one for what is not.
func (j *Job) MarkStability(box sheet.Box, at scene.Point, stable bool, color scene.Color, text scene.Text) {
	if !box.Holds(at) {
		return
	}
	j.Marks(box, scene.Dots, j.Theme.Paper, 5.6, at)
	if stable {
		j.Marks(box, scene.Dots, color, 4.3, at)
	} else {
		j.Marks(box, scene.Rings, color, 3.7, at)
	}
	j.Landmarks = append(j.Landmarks, Landmark{At: at, Text: text})
}
