package plot

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// ClosedForm is a curve from a formula, to be laid over the computed one. A null in Y is a gap.
type ClosedForm struct {
	Label string     `json:"label"`
	X     []float64  `json:"x"`
	Y     []*float64 `json:"y"`
}

func (c ClosedForm) curve() (curve study.Curve) {
	for i, x := range c.X[:min(len(c.X), len(c.Y))] {
		curve.X, curve.Y = append(curve.X, x), append(curve.Y, orElse(c.Y[i], math.NaN()))
	}
	return curve
}

// withFarForms returns the upright axes of a graph. Forms that pass wholly above it get a strip of
// their own, since one axis for all would flatten the graph.
func withFarForms(forms []ClosedForm, x, y sheet.Axis) []sheet.Axis {
	strip := sheet.Axis{Name: "far", Role: sheet.Reading, Log: y.Log, Minor: true, Title: scene.Plain("further up the same axis")}
	var far [][]float64
	for _, form := range forms {
		var heights []float64
		curve := form.curve()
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
func (j *job) drawClosedForms(panels []sheet.Panel, forms []ClosedForm) (finish func()) {
	labels := make([][]label, len(panels))
	for i, form := range forms {
		color := j.Theme.Nullclines[i%len(j.Theme.Nullclines)]
		for k, panel := range panels {
			pieces := j.drawGraph(panel, form.curve(), sheet.Stroke{Color: sheet.Translucent(color, 0.38), Width: 6})
			text := subscripted(form.Label)
			if brief, _, _ := strings.Cut(form.Label, ","); text.Width(sheet.NoteSize) > panel.Width()/2 {
				text = subscripted(brief)
			}
			labels[k] = append(labels[k], label{pieces, text, color})
		}
	}
	return func() {
		for k, panel := range panels {
			for _, label := range labels[k] {
				j.Label(panel.Box, label.curves, label.text, label.color)
			}
		}
	}
}

// subscripted sets Unicode's lowered digits and signs as subscripts, since the fonts lack them.
func subscripted(words string) (text scene.Text) {
	for _, r := range words {
		style := scene.Roman
		if r >= '₀' && r <= '₋' {
			r, style = []rune("0123456789+−")[r-'₀'], scene.Subscript
		}
		if len(text) == 0 || text[len(text)-1].Style != style {
			text = append(text, scene.Span{Style: style})
		}
		text[len(text)-1].Text += string(r)
	}
	return text
}
