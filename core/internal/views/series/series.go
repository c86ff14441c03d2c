package series

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// draw draws one panel against time for each chosen variable or quantity.
func (j job) draw() error {
	const usual = 4
	runs, err := j.Trajectories()
	if err != nil {
		return err
	}
	if j.Shown = Curves.In(j.Options); len(j.Shown) == 0 {
		j.Shown = j.Model.Flowing[:min(len(j.Model.Flowing), usual)]
	}
	var axes []sheet.Axis
	for _, name := range slices.Concat([]string{"t"}, j.Shown) {
		axis, err := j.Fitted(runs, name)
		if err != nil {
			return err
		}
		axes = append(axes, j.Zoomed(axis))
	}
	j.Title = "Time series of " + strings.Join(j.Shown, ", ")
	j.Tell(runs)
	panels := j.Sheet.Panels(axes[0], axes[1:]...)
	j.Picture.Panels = panels
	for i, panel := range panels {
		if j.Backdrop != nil {
			j.Backdrop.Behind(panel)
		}
		j.drawLags(panel, runs[0], i == 0)
		j.drawLevels(panel)
		j.AddLevelHandles(i)
		j.drawOtherCourses(panel)
		for k, run := range slices.Backward(runs) {
			j.drawCourse(panel, run.Path, j.Theme.Curve(k))
			j.markStop(panel, run, j.Theme.Curve(k))
		}
	}
	j.Places = func(path *course.Path, sample int) (places []scene.Point) {
		for _, panel := range panels {
			places = append(places, panel.At(path.T[sample], paths.Samples(path, panel.Y.Name)[sample]))
		}
		return places
	}
	j.Read = func(at scene.Point) plot.Reading { return readSeries(plot.WithOthers(runs, j.Others), panels, at) }
	return nil
}

// drawLevels draws the thresholds on a panel's variable, each named above its right end.
func (j job) drawLevels(panel sheet.Panel) {
	for _, parameter := range j.Levels(panel.Y.Name) {
		left := scene.Point{X: panel.Left, Y: panel.At(0, j.Parameter(parameter)).Y}
		if right := left.Shift(panel.Width(), 0); panel.Holds(left) {
			j.Rule(j.Theme.Threshold, left, right)
			j.Text(j.Model.Symbol(parameter), right.Shift(2, 4), scene.Start, sheet.NoteSize, j.Theme.Threshold)
		}
	}
}

func (j job) drawCourse(panel sheet.Panel, path *course.Path, color scene.Color) (flows [][]scene.Point) {
	values := paths.Samples(path, panel.Y.Name)
	first, _ := slices.BinarySearch(path.T, panel.X.Min)
	end, _ := slices.BinarySearch(path.T, panel.X.Max)
	within := paths.Stretch{First: max(first-3, 0), End: min(end+3, len(path.T))}
	line := panel.Placing(path.T, values)
	if path.Points {
		return j.drawGenerations(panel, path, line, within, color)
	}
	// Crowded teeth need a finer pen.
	jumps := float64(1 + len(paths.JumpsIn(path, within)))
	width := min(max(0.7+0.05*panel.Width()/jumps, 0.8), 1.6)
	return j.DrawStretches(path, line, within, panel.Box, sheet.Stroke{Color: color, Width: width})
}

func readSeries(runs []*run.Result, panels []sheet.Panel, at scene.Point) plot.Reading {
	for _, panel := range panels {
		if !panel.Holds(at) {
			continue
		}
		values, _ := paths.AllSamples(runs, panel.Y.Name)
		// Time counts most; height only chooses among runs and between the two sides of a jump.
		found, ok := plot.Nearest(runs, math.Inf(1), func(run, sample int) float64 {
			gap := panel.At(runs[run].Path.T[sample], values[run][sample]).Sub(at)
			return math.Abs(gap.X) + math.Abs(gap.Y)/30
		})
		if ok {
			return found
		}
	}
	return plot.Reading{Text: scene.Text{}}
}

// drawOtherCourses draws the compared settings in a panel of the time series, with those of their
// thresholds that lie elsewhere than the page's.
func (j job) drawOtherCourses(panel sheet.Panel) {
	drawn := j.LevelValues(panel.Y.Name)
	for _, s := range j.Others {
		for _, level := range s.LevelValues(panel.Y.Name) {
			if left := (scene.Point{X: panel.Left, Y: panel.At(0, level).Y}); panel.Holds(left) && !slices.Contains(drawn, level) {
				drawn = append(drawn, level)
				j.Rule(s.Color, left, left.Shift(panel.Width()+4, 0))
				j.Badge(s.Badge, s.Color, left.Shift(panel.Width()+7, 0))
			}
		}
	}
	for _, s := range slices.Backward(j.Others) {
		for _, run := range s.Runs {
			j.Badges(s.Badge, s.Color, j.drawCourse(panel, run.Path, s.Color))
		}
	}
}
