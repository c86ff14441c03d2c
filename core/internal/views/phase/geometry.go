package phase

import (
	"maps"
	"math"
	"reflect"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// drawGeometry draws the nullclines and the thresholds with their images. It returns what adds
// their labels and the direction field, which give way to whatever is drawn in between.
func (j job) drawGeometry(panel sheet.Panel, home [2]sheet.Axis) (finish func(), err error) {
	const curveSpacing, fieldSpacing, sourceNodes = 11, 30, 32
	var window geometry.Window
	for i, axis := range [...]sheet.Axis{panel.X, panel.Y} {
		if axis.Role == sheet.Reading {
			return func() {}, nil
		}
		pixels := [...]float64{panel.Width(), panel.Height()}[i]
		arrows := max(math.Round(pixels/fieldSpacing), 2)
		whole := axis.Zoom(min(axis.Min, home[i].Min), max(axis.Max, home[i].Max))
		window.Axes[i] = axis.Name
		// Just inside the edges, so that a nullcline along an axis is not drawn over it.
		window.Curves[i] = trace.Nodes(axis, 1e-6, 1-1e-6, max(math.Round(pixels/curveSpacing), 2))
		window.Field[i] = trace.Nodes(axis, 0.5/arrows, 1-0.5/arrows, arrows)
		// A jump that shrinks a variable brings in what lay beyond the picture.
		window.Sources[i] = append(trace.Nodes(whole, 0, 1, sourceNodes), trace.Nodes(whole, 1.1, 4, sourceNodes/4)...)
	}
	g, err := j.keptGeometry(window)
	if err != nil {
		return nil, err
	}
	background := len(j.Shapes)
	labels, err := j.drawOtherThresholds(panel, window, g)
	if err != nil {
		return nil, err
	}
	draw := func(curves [][][2]float64, stroke sheet.Stroke, text scene.Text, color scene.Color) {
		labels = append(labels, plot.Label{Curves: j.DrawCurves(panel, curves, stroke), Text: text, Color: color})
	}
	for i, curves := range g.Nullclines {
		color := j.Theme.Nullclines[i]
		draw(curves, sheet.Stroke{Color: j.Theme.Tint(color, 0.7), Width: 1.1}, j.Model.Formula(window.Axes[i]+"' = 0"), color)
	}
	draw(g.Switches, sheet.Stroke{Color: j.Theme.Tint(j.Theme.Threshold, 0.7), Width: 1.1}, scene.Plain("switch"), j.Theme.Threshold)
	for i, equation := range g.Equations {
		color, text := j.Theme.Threshold, j.Model.Formula(equation)
		draw(g.Images[i], sheet.Stroke{Color: j.Theme.Tint(color, 0.55), Width: 1.1}, slices.Concat(scene.Plain("image of "), text), color)
		if !slices.Contains(g.Equations[:i], equation) {
			draw(g.Thresholds[i], sheet.Stroke{Color: color, Width: 1.6}, text, color)
		}
	}
	finishSliding := j.drawSliding(panel, g)
	return func() {
		finishSliding()
		// Thresholds matter most, so they choose first.
		for _, label := range slices.Backward(labels) {
			j.Label(panel.Box, label.Curves, label.Text, label.Color)
		}
		foreground := len(j.Shapes)
		j.drawField(panel, window.Field, g.Field)
		// Three reversals move the field behind the foreground, without a copy of either.
		slices.Reverse(j.Shapes[background:foreground])
		slices.Reverse(j.Shapes[foreground:])
		slices.Reverse(j.Shapes[background:])
	}, nil
}

// keptPlane is a geometry with what it was found for.
type keptPlane struct {
	*geometry.Geometry
	of     *notation.Model
	set    map[string]float64
	window geometry.Window
}

// keptGeometry keeps its last answer, since the phase plane is drawn again as each analysis arrives.
func (j job) keptGeometry(window geometry.Window) (*geometry.Geometry, error) {
	set, last := lab.Set.In(j.Request.Options), plot.Kept[keptPlane](j.Plotter)
	if last.of != j.Model || !maps.Equal(last.set, set) || !reflect.DeepEqual(last.window, window) {
		g, err := j.Geometry(window)
		if err != nil {
			return nil, err
		}
		*last = keptPlane{g, j.Model, maps.Clone(set), window}
	}
	return last.Geometry, nil
}

func (j job) drawField(panel sheet.Panel, grid [2][]float64, field [][2]float64) {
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
