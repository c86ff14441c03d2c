package diagram

import (
	"math"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/branch"
	"saltus/internal/scene"
)

func (j job) drawColumns(panel sheet.Panel, columns []column, section int) {
	cloud := j.NewCloud(panel.Box)
	// A column's points are spread over its width, or a dense diagram would be striped.
	width := min(panel.Width()/float64(max(len(columns), 1)), 3)
	ink := j.Theme.Curve(0)
	if _, overlaid := j.Studies[branch.Name]; overlaid {
		ink = j.Theme.Tint(ink, 0.5)
	}
	// A lone column on a flip itself settles too slowly to have an order, and must not break the fork.
	neighbour := func(i, step int) column {
		if beyond := i + 2*step; width < 3 && columns[i+step].Order == 0 && beyond >= 0 && beyond < len(columns) {
			return columns[beyond]
		}
		return columns[i+step]
	}
	var notes []plot.Label
	for first, end := 0, 0; first < len(columns); first = end {
		c := columns[first]
		for end < len(columns) && alike(c, columns[end]) {
			end++
		}
		color, note := ink, ""
		switch {
		case c.Rest != nil:
			color, note = j.Theme.Nullclines[0], "equilibrium"
		case c.Section != section && c.Section >= 0 && len(c.values) > 0:
			color, note = j.Theme.Nullclines[1], "only "+j.Model.Impulses[c.Section].Text
		}
		if first > 0 && end > first+1 {
			j.drawFork(panel, neighbour(first, -1), c, columns[first+1], color)
		}
		if end < len(columns) && end > first+1 {
			j.drawFork(panel, neighbour(end-1, 1), columns[end-1], columns[end-2], color)
		}
		if c.Order == 0 && c.Rest == nil {
			scatter(cloud, panel, columns[first:end], width)
		} else if curves := j.joinCycles(panel, columns[first:end], color); note != "" {
			notes = append(notes, plot.Label{Curves: curves, Text: j.Model.Formula(note), Color: color})
		}
	}
	j.Cloud(cloud, ink)
	for i, note := range notes {
		if !slices.ContainsFunc(notes[:i], func(other plot.Label) bool { return slices.Equal(other.Text, note.Text) }) {
			j.Label(panel.Box, note.Curves, note.Text, note.Color)
		}
	}
}

func alike(a, b column) bool {
	return a.Order == b.Order && a.Section == b.Section && len(a.values) == len(b.values) && (a.Rest == nil) == (b.Rest == nil)
}

func scatter(cloud *sheet.Cloud, panel sheet.Panel, columns []column, width float64) {
	for _, c := range columns {
		// The same ink in a column however many returns it kept, within what still shows a point.
		ink := min(max(0.5*panel.Height()*width/float64(len(c.values)), 0.05), 1.7)
		for k, v := range c.values {
			_, spread := math.Modf(float64(k) * math.Phi)
			if at := panel.At(c.Value, v); panel.Holds(at) {
				cloud.Add(at.Shift((spread-0.5)*width, 0), ink)
			}
		}
	}
}

// leap is the height in pixels beyond which neighbouring points are not plainly of one branch.
const leap = 16

func branchStroke(c column, color scene.Color) sheet.Stroke {
	return sheet.Stroke{Color: color, Width: max(1.4-0.04*float64(c.Order), 0.8)}
}

// joinCycles joins the points of neighbouring cycles of one order. It leaves a gap at a sudden
// leap, where the motion may have gone over to another attractor.
func (j job) joinCycles(panel sheet.Panel, columns []column, color scene.Color) (curves [][]scene.Point) {
	stroke := branchStroke(columns[0], color)
	for k := range columns[0].values {
		points := make([]scene.Point, len(columns))
		for i, c := range columns {
			points[i] = panel.At(c.Value, c.values[k])
		}
		rise := func(i int) float64 {
			if i < 1 || i >= len(points) {
				return 0
			}
			return points[i].Y - points[i-1].Y
		}
		first := 0
		for i := 1; i <= len(points); i++ {
			steady := func(other int) bool { return rise(other)/rise(i) > 0.5 }
			if i < len(points) && (math.Abs(rise(i)) < leap || steady(i-1) || steady(i+1)) {
				continue
			}
			if i-first == 1 {
				j.Marks(panel.Box, scene.Dots, color, 0.6*stroke.Width, points[first])
			}
			curves, first = append(curves, j.Curve(panel.Box, stroke, points[first:i]...)...), i
		}
	}
	return curves
}

// drawFork joins a cycle to its neighbour of twice the order, if the column beyond shows the prongs
// opening as they do at a flip. Otherwise the neighbour may be another attractor.
func (j job) drawFork(panel sheet.Panel, single, double, beyond column, color scene.Color) {
	if single.Order == 0 || len(double.values) != 2*len(single.values) || single.Section != double.Section {
		return
	}
	if opening(beyond) < 1.2*opening(double) {
		return
	}
	var prongs [][]scene.Point
	for k, v := range double.values {
		from, to := panel.At(single.Value, single.values[k/2]), panel.At(double.Value, v)
		if math.Abs(to.Y-from.Y) > 3*leap {
			return
		}
		prongs = append(prongs, []scene.Point{from, to})
	}
	for _, prong := range prongs {
		j.Curve(panel.Box, branchStroke(double, color), prong...)
	}
}

func opening(c column) (sum float64) {
	for k := 1; k < len(c.values); k += 2 {
		sum += c.values[k] - c.values[k-1]
	}
	return sum
}
