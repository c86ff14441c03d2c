package plot

import (
	"math"

	"saltus/core/study"
	"saltus/internal/chart"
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

// nearHeights returns the values of the forms over an axis, but for those far above its square.
func nearHeights(forms []ClosedForm, x chart.Axis) (heights []float64) {
	const reach = 4
	for _, form := range forms {
		curve := form.curve()
		for i, y := range curve.Y {
			if math.Abs(x.Share(curve.X[i])-0.5) <= 0.5 && math.Abs(x.Share(y)) <= reach {
				heights = append(heights, y)
			}
		}
	}
	return heights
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

// drawClosedForms draws broad, translucent bands, so that a computed curve shows where it agrees.
func (j *job) drawClosedForms(panel chart.Panel, forms []ClosedForm) (labels []label) {
	for i, form := range forms {
		color := j.Theme.Nullclines[i%len(j.Theme.Nullclines)]
		pieces := j.drawGraph(panel, form.curve(), chart.Stroke{Color: chart.Translucent(color, 0.38), Width: 6})
		if pieces == nil {
			j.Notes = append(j.Notes, subscripted("The curve “"+form.Label+"” lies outside the picture."))
		}
		labels = append(labels, label{pieces, subscripted(form.Label), color})
	}
	return labels
}
