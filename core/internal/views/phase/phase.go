package phase

import (
	"math"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// draw draws the trajectories against two or three axes. A model of one variable is drawn
// against its own past if it has a delay or generations, or else against time, over its slope field.
func (j job) draw() error {
	runs, err := j.Trajectories()
	if err != nil {
		return err
	}
	names := Axes.In(j.Options)
	if len(names) == 0 {
		if names = j.Model.Flowing[:min(len(j.Model.Flowing), 3)]; len(names) == 1 {
			names = []string{"t", names[0]}
			if earlier := runs[0].Path.Earlier; len(earlier) > 0 {
				names[0] = earlier[0].Name
			}
		}
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(names))); len(names) < 2 || len(names) > 3 || len(distinct) < len(names) {
		return plot.Refuse("the phase plane needs two or three different axes")
	}
	j.Shown = names
	j.Tell(runs)
	axes := make([]sheet.Axis, len(names))
	framed := j.beforeEscape(runs)
	for i, name := range names {
		if axes[i], err = j.Fitted(framed, name, j.overlaid(framed, name)...); err != nil {
			return err
		}
	}
	j.Title = "Phase plane: " + axes[1].Title.String() + ", against " + axes[0].Title.String()
	if len(axes) == 3 {
		j.Title += ", and " + axes[2].Title.String()
		j.Description = plot.Spans(axes...)
		j.drawSpace(runs, [3]sheet.Axis(axes))
		return nil
	}
	return j.drawPlane(runs, [2]sheet.Axis(axes))
}

func (j job) drawPlane(runs []*run.Result, home [2]sheet.Axis) error {
	j.Picture.Panels = j.Sheet.Panels(j.Zoomed(home[0]), j.Zoomed(home[1]))
	panel := j.Picture.Panels[0]
	finishGeometry, err := j.drawGeometry(panel, home)
	if err != nil {
		return err
	}
	if j.Backdrop != nil {
		j.Backdrop.Behind(panel)
	}
	project := trace.Onto(panel)
	j.drawLayers(runs, canvas{panel.Box, project, project, true}, func(at scene.Point) scene.Text {
		x, y := panel.Values(at)
		return j.Model.Equalities(j.Shown, x, y)
	})
	finishGeometry()
	for i, run := range runs {
		if len(run.Path.T) > 0 {
			j.AddStartHandle(panel, project(run.Path)(0), i)
		}
	}
	j.AddLevelHandles(0)
	return nil
}

func (j job) drawSpace(runs []*run.Result, axes [3]sheet.Axis) {
	j.Turn = Turn.Default
	if turn := Turn.In(j.Options); len(turn) == 2 {
		j.Turn = []float64{turn[0], min(max(turn[1], 0), 85)}
	}
	cube := j.Cube(axes, j.Turn[0], j.Turn[1])
	box := sheet.Box{Right: j.Width, Bottom: j.Height}
	var labels []plot.Label
	for i, axis := range axes {
		var drawn []float64
		for _, s := range append([]plot.Setting{{Job: j.Job, Key: sheet.Key{Color: j.Theme.Threshold}}}, j.Others...) {
			for _, parameter := range s.Levels(axis.Name) {
				if share := axis.Share(s.Parameter(parameter)); share >= 0 && share <= 1 && !slices.Contains(drawn, share) {
					drawn = append(drawn, share)
					corners := cube.Slice(i, share)
					j.Fill(sheet.Translucent(s.Color, 0.08), corners...)
					outline := j.Curve(box, sheet.Stroke{Color: s.Color, Width: 1}, append(corners, corners[0])...)
					j.Badge(s.Badge, s.Color, corners[0])
					labels = append(labels, plot.Label{Curves: outline, Text: s.Model.Formula(axis.Name + " = " + parameter), Color: s.Color})
				}
			}
		}
	}
	project := func(path *course.Path) func(int) scene.Point {
		return cube.Placing(paths.Samples(path, axes[0].Name), paths.Samples(path, axes[1].Name), paths.Samples(path, axes[2].Name))
	}
	within := func(path *course.Path) func(int) scene.Point {
		return func(i int) scene.Point {
			for _, axis := range axes {
				if share := axis.Share(paths.Samples(path, axis.Name)[i]); !(share > -1e-9 && share < 1+1e-9) {
					return scene.Point{X: math.NaN()}
				}
			}
			return project(path)(i)
		}
	}
	j.drawLayers(runs, canvas{box, project, within, false}, func(scene.Point) scene.Text { return scene.Text{} })
	for _, label := range labels {
		j.Label(box, label.Curves, label.Text, label.Color)
	}
}
