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

// drawClosedForms draws broad, translucent bands, so that a computed curve shows where it agrees.
func (j *job) drawClosedForms(panel chart.Panel, forms []ClosedForm) (labels []label) {
	for i, form := range forms {
		color := j.Theme.Nullclines[i%len(j.Theme.Nullclines)]
		pieces := j.drawGraph(panel, form.curve(), chart.Stroke{Color: chart.Translucent(color, 0.38), Width: 6})
		labels = append(labels, label{pieces, scene.Plain(form.Label), color})
	}
	return labels
}
