package returnmap

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/returnmap"
	"saltus/internal/scene"
)

func curveOf(c plot.ClosedForm) (curve study.Curve) {
	for i, x := range c.X[:min(len(c.X), len(c.Y))] {
		y := math.NaN()
		if c.Y[i] != nil {
			y = *c.Y[i]
		}
		curve.X, curve.Y = append(curve.X, x), append(curve.Y, y)
	}
	return curve
}

// withFarForms returns the upright axes of a graph. Forms that pass wholly above it get a strip of
// their own, since one axis for all would flatten the graph.
func withFarForms(forms []plot.ClosedForm, x, y sheet.Axis) []sheet.Axis {
	strip := sheet.Axis{Name: "far", Role: sheet.Reading, Log: y.Log, Minor: true, Title: scene.Plain("further up the same axis")}
	var far [][]float64
	for _, form := range forms {
		var heights []float64
		curve := curveOf(form)
		for i, height := range curve.Y {
			if math.Abs(x.Share(curve.X[i])-0.5) <= 0.5 && !math.IsNaN(height) {
				heights = append(heights, height)
			}
		}
		if heights != nil && slices.Min(heights) > y.Max {
			far = append(far, heights)
		}
	}
	if far == nil {
		return []sheet.Axis{y}
	}
	strip = strip.Fit(far...)
	return []sheet.Axis{strip.Zoom(max(strip.Min, y.Max), strip.Max), y}
}

// drawClosedForms draws broad, translucent bands, so that a computed curve shows where it agrees.
// It returns what adds their labels.
func (j job) drawClosedForms(panels []sheet.Panel, forms []plot.ClosedForm) (finish func()) {
	labels := make([][]plot.Label, len(panels))
	for i, form := range forms {
		color := j.Theme.Nullclines[i%len(j.Theme.Nullclines)]
		for k, panel := range panels {
			pieces := j.drawGraph(panel, curveOf(form), sheet.Stroke{Color: sheet.Translucent(color, 0.38), Width: 6})
			text := scene.Scripted(form.Label, scene.Roman)
			if brief, _, _ := strings.Cut(form.Label, ","); text.Width(sheet.NoteSize) > panel.Width()/2 {
				text = scene.Scripted(brief, scene.Roman)
			}
			labels[k] = append(labels[k], plot.Label{Curves: pieces, Text: text, Color: color})
		}
	}
	return func() {
		for k, panel := range panels {
			for _, label := range labels[k] {
				j.Label(panel.Box, label.Curves, label.Text, label.Color)
			}
		}
	}
}
