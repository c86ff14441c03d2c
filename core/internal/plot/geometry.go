package plot

import (
	"maps"
	"math"
	"reflect"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// label waits to be placed until the trajectories, which it should avoid, have been drawn.
type label struct {
	curves [][]scene.Point
	text   scene.Text
	color  scene.Color
}

// drawGeometry draws the nullclines and the thresholds with their images. It returns what adds
// their labels and the direction field, which give way to whatever is drawn in between.
func (j *job) drawGeometry(panel sheet.Panel, home [2]sheet.Axis) (finish func(), err error) {
	const curveSpacing, fieldSpacing, sourceNodes = 11, 30, 32
	var window study.Window
	for i, axis := range [...]sheet.Axis{panel.X, panel.Y} {
		if axis.Role == sheet.Reading {
			return func() {}, nil
		}
		pixels := [...]float64{panel.Width(), panel.Height()}[i]
		arrows := max(math.Round(pixels/fieldSpacing), 2)
		whole := axis.Zoom(min(axis.Min, home[i].Min), max(axis.Max, home[i].Max))
		window.Axes[i] = axis.Name
		// Just inside the edges, so that a nullcline along an axis is not drawn over it.
		window.Curves[i] = nodes(axis, 1e-6, 1-1e-6, max(math.Round(pixels/curveSpacing), 2))
		window.Field[i] = nodes(axis, 0.5/arrows, 1-0.5/arrows, arrows)
		// A jump that shrinks a variable brings in what lay beyond the picture.
		window.Sources[i] = append(nodes(whole, 0, 1, sourceNodes), nodes(whole, 1.1, 4, sourceNodes/4)...)
	}
	g, err := j.geometry(window)
	if err != nil {
		return nil, err
	}
	background := len(j.Shapes)
	labels, err := j.drawOtherThresholds(panel, window, g)
	if err != nil {
		return nil, err
	}
	draw := func(curves [][][2]float64, stroke sheet.Stroke, text scene.Text, color scene.Color) {
		labels = append(labels, label{j.drawCurves(panel, curves, stroke), text, color})
	}
	for i, curves := range g.Nullclines {
		color := j.Theme.Nullclines[i]
		draw(curves, sheet.Stroke{Color: j.Theme.Tint(color, 0.7), Width: 1.1}, j.model.formula(window.Axes[i]+"' = 0"), color)
	}
	draw(g.Switches, sheet.Stroke{Color: j.Theme.Tint(j.Theme.Threshold, 0.7), Width: 1.1}, scene.Plain("switch"), j.Theme.Threshold)
	for i, equation := range g.Equations {
		color, text := j.Theme.Threshold, j.model.formula(equation)
		draw(g.Images[i], sheet.Stroke{Color: j.Theme.Tint(color, 0.55), Width: 1.1}, slices.Concat(scene.Plain("image of "), text), color)
		if !slices.Contains(g.Equations[:i], equation) {
			draw(g.Thresholds[i], sheet.Stroke{Color: color, Width: 1.6}, text, color)
		}
	}
	return func() {
		// Thresholds matter most, so they choose first.
		for _, label := range slices.Backward(labels) {
			j.Label(panel.Box, label.curves, label.text, label.color)
		}
		foreground := slices.Clone(j.Shapes[background:])
		j.Shapes = j.Shapes[:background]
		j.drawField(panel, window.Field, g.Field)
		j.Shapes = append(j.Shapes, foreground...)
	}, nil
}

// plane is a geometry with what it was found for.
type plane struct {
	*study.Geometry
	model  *described
	set    map[string]float64
	window study.Window
}

// geometry keeps its last answer, since the phase plane is drawn again as each analysis arrives.
func (j *job) geometry(window study.Window) (*study.Geometry, error) {
	r, last := j.Request, &j.plotter.plane
	if last.model != j.model || !maps.Equal(last.set, r.Set) || !reflect.DeepEqual(last.window, window) {
		g, err := study.Plane(study.Request{Study: "run", Model: r.Model, Source: r.Source, Set: r.Set}, window)
		if err != nil {
			return nil, err
		}
		*last = plane{g, j.model, maps.Clone(r.Set), window}
	}
	return last.Geometry, nil
}

// drawCurves draws curves given by their values, and returns the pieces that show.
func (j *job) drawCurves(panel sheet.Panel, curves [][][2]float64, stroke sheet.Stroke) (pieces [][]scene.Point) {
	for _, curve := range curves {
		points := make([]scene.Point, len(curve))
		for i, p := range curve {
			points[i] = panel.At(p[0], p[1])
		}
		pieces = append(pieces, j.Curve(panel.Box, stroke, points...)...)
	}
	return pieces
}

// nodes returns count values, evenly spaced on the axis between two shares of it.
func nodes(axis sheet.Axis, from, to, count float64) (values []float64) {
	for i := 0.0; i < count; i++ {
		values = append(values, axis.Value(from+(to-from)*i/(count-1)))
	}
	return values
}

func (j *job) drawField(panel sheet.Panel, grid [2][]float64, field [][2]float64) {
	const half = 5.5
	for i, rates := range field {
		x, y := grid[0][i%len(grid[0])], grid[1][i/len(grid[0])]
		velocity := scene.Point{X: rates[0] * panel.X.Slope(x) * panel.Width(), Y: -rates[1] * panel.Y.Slope(y) * panel.Height()}
		if at, heading := panel.At(x, y), velocity.Unit(); heading.Length() > 0.5 && !j.Labelled(at) {
			j.Line(sheet.Stroke{Color: j.Theme.Field, Width: 0.8}, at.Sub(heading.Times(half)), at.Add(heading.Times(half-2)))
			j.Arrowhead(j.Theme.Field, at.Add(heading.Times(half-1.5)), heading, 4.4)
		}
	}
}
