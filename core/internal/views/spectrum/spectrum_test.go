package spectrum_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

func TestPeakLabelsKeepClear(t *testing.T) {
	for _, model := range []string{"baek2012", "lorenz", "hastings-powell", "izhikevich", "pulse-vaccination"} {
		picture := plottest.DrawStudy(t, plottest.New(), plot.Spec{View: "spectrum", Request: lab.Request{Study: "spectrum", Model: model}})
		marked := slices.DeleteFunc(picture.Scene.Shapes, func(s scene.Shape) bool { return s.Color != sheet.Light.Threshold })
		labels := 0
		for i, label := range marked {
			if label.Kind != scene.Label {
				continue
			}
			labels++
			for k, other := range marked {
				apart := label.Points[0].Sub(other.Points[0])
				across := (label.Text.Width(label.Size) + other.Text.Width(other.Size)) / 2
				if k != i && math.Abs(apart.X) < across && apart.Y > -other.Size && apart.Y < label.Size {
					t.Errorf("%s: the label %s covers another peak's label or mark", model, label.Text)
				}
			}
		}
		if labels == 0 {
			t.Errorf("%s: no peak is labelled", model)
		}
	}
}
