package plot

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// drawSeries draws one panel against time for each chosen variable or quantity.
func drawSeries(j *job) error {
	const usual = 4
	runs, err := j.plotter.trajectories(j.ctx, j.Spec)
	if err != nil {
		return err
	}
	if j.Shown = j.Curves; len(j.Shown) == 0 {
		j.Shown = j.model.flowing[:min(len(j.model.flowing), usual)]
	}
	var axes []sheet.Axis
	for _, name := range slices.Concat([]string{"t"}, j.Shown) {
		axis, err := j.fitted(runs, name)
		if err != nil {
			return err
		}
		axes = append(axes, j.zoomed(axis))
	}
	j.Title = "Time series of " + strings.Join(j.Shown, ", ")
	j.data, j.Outcome = func() data { return j.runData(runs) }, j.runOutcome(runs)
	panels := j.Sheet.Panels(axes[0], axes[1:]...)
	j.Picture.Panels = panels
	for i, panel := range panels {
		j.drawLevels(panel)
		j.addLevelHandles(i)
		j.drawOtherCourses(panel)
		for k, run := range slices.Backward(runs) {
			j.drawCourse(panel, run.Path, j.Theme.Curve(k))
		}
	}
	j.places = func(path *study.Path, sample int) (places []scene.Point) {
		for _, panel := range panels {
			places = append(places, panel.At(path.T[sample], samples(path, panel.Y.Name)[sample]))
		}
		return places
	}
	j.read = func(at scene.Point) reading { return readSeries(withOthers(runs, j.others), panels, at) }
	return nil
}

// drawLevels draws the thresholds on a panel's variable, each named above its right end.
func (j *job) drawLevels(panel sheet.Panel) {
	for _, parameter := range j.levels(panel.Y.Name) {
		left := scene.Point{X: panel.Left, Y: panel.At(0, j.parameter(parameter)).Y}
		if right := left.Shift(panel.Width(), 0); panel.Holds(left) {
			j.Rule(j.Theme.Threshold, left, right)
			j.Text(j.model.symbol(parameter), right.Shift(2, 4), scene.Start, sheet.NoteSize, j.Theme.Threshold)
		}
	}
}

func (j *job) drawCourse(panel sheet.Panel, path *study.Path, color scene.Color) (flows [][]scene.Point) {
	values := samples(path, panel.Y.Name)
	first, _ := slices.BinarySearch(path.T, panel.X.Min)
	end, _ := slices.BinarySearch(path.T, panel.X.Max)
	within := stretch{max(first-3, 0), min(end+3, len(path.T))}
	line := make([]scene.Point, len(path.T))
	for i := within.first; i < within.end; i++ {
		line[i] = panel.At(path.T[i], values[i])
	}
	// Crowded teeth need a finer pen.
	jumps := 1.0
	for _, jump := range path.Jumps {
		if jump > within.first && jump < within.end {
			jumps++
		}
	}
	width := min(max(0.7+0.05*panel.Width()/jumps, 0.8), 1.6)
	return j.drawStretches(path, line, within, panel.Box, sheet.Stroke{Color: color, Width: width})
}

func readSeries(runs []*study.Run, panels []sheet.Panel, at scene.Point) reading {
	for _, panel := range panels {
		if !panel.Holds(at) {
			continue
		}
		values, _ := allSamples(runs, panel.Y.Name)
		// Time counts most; height only chooses among runs and between the two sides of a jump.
		found, ok := nearest(runs, math.Inf(1), func(run, sample int) float64 {
			gap := panel.At(runs[run].Path.T[sample], values[run][sample]).Sub(at)
			return math.Abs(gap.X) + math.Abs(gap.Y)/30
		})
		if ok {
			return found
		}
	}
	return reading{text: scene.Text{}}
}
