package series

import (
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// drawGenerations draws a map's points, and an open one where an impulse finds it. Pale lines lead
// the eye from each to the next while there is room for them. It returns those lines.
func (j job) drawGenerations(panel sheet.Panel, path *course.Path, line trace.Line, within paths.Stretch, color scene.Color) (joins [][]scene.Point) {
	const leastRoom = 1.5
	room := panel.Width() / (panel.X.Max - panel.X.Min)
	radius := min(max(0.7+0.25*room, 0.8), 2.9)
	var found []scene.Point
	// landed leaves out the last point of a stretch, if an impulse moves it.
	landed := func(part paths.Stretch) int {
		if part.End < within.End && line(part.End) != line(part.End-1) {
			return part.End - 1
		}
		return part.End
	}
	for part := range paths.StretchesIn(path, within) {
		if room < leastRoom {
			break
		}
		points := slices.Collect(trace.Places(line, part.First, part.End))
		joins = append(joins, j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Tint(color, 0.4), Width: 0.9}, points...)...)
		if end := landed(part); end < part.End {
			found = append(found, line(end))
			j.Curve(panel.Box, sheet.Stroke{Color: color, Width: 1, Dash: 3.5}, line(end), line(end+1))
		}
	}
	j.Marks(panel.Box, scene.Dots, j.Theme.Paper, radius, found...)
	j.Marks(panel.Box, scene.Rings, color, radius, found...)
	j.DrawPoints(panel.Box, color, radius, func(yield func(scene.Point) bool) {
		for part := range paths.StretchesIn(path, within) {
			for point := range trace.Places(line, part.First, landed(part)) {
				if !yield(point) {
					return
				}
			}
		}
	})
	return joins
}

// drawLags shades the times from each occasion to its jump, unless they are too many to tell apart.
func (j job) drawLags(panel sheet.Panel, r *run.Result, named bool) {
	const leastRoom = 6
	if !run.Lagged(r) {
		return
	}
	var bands [][2]float64
	for _, event := range run.Each(r) {
		left, right := max(panel.At(event.T-event.Lag, 0).X, panel.Left), min(panel.At(event.T, 0).X, panel.Right)
		if left < right {
			bands = append(bands, [2]float64{left, right})
		}
		if leastRoom*float64(len(bands)) > panel.Width() {
			return
		}
	}
	if len(bands) == 0 {
		return
	}
	for _, band := range bands {
		top, bottom := scene.Point{X: band[0], Y: panel.Top}, scene.Point{X: band[0], Y: panel.Bottom}
		j.Fill(sheet.Translucent(j.Theme.Threshold, 0.12), top, top.Shift(band[1]-band[0], 0), bottom.Shift(band[1]-band[0], 0), bottom)
	}
	if named {
		j.Text(scene.Plain("shaded: lag"), scene.Point{X: panel.Right, Y: panel.Top - 8}, scene.End, sheet.NoteSize, j.Theme.Threshold)
	}
}

// markStop marks the end of a run that the model has stopped.
func (j job) markStop(panel sheet.Panel, r *run.Result, color scene.Color) {
	values := paths.Samples(r.Path, panel.Y.Name)
	if r.Status != string(hybrid.Stopped) || len(values) == 0 {
		return
	}
	if end := panel.At(r.T, values[len(values)-1]); panel.Holds(end) {
		j.Marks(panel.Box, scene.Dots, color, 3.4, end)
		j.Note(panel.Box, end, scene.Plain("stop"), color)
	}
}
