package plot

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

func TestAxesSpeakOfAnImpulseOnlyWhereSomethingJumps(t *testing.T) {
	for source, want := range map[string]string{
		"x' = -x; x(0) = 1; a = 1; every 1: x -> x + a":                                "just before the impulse",
		"x' = a - x + cos(2*pi*t); x(0) = 1; a = 1; every 1":                           "every 1",
		"x' = y; y' = a*(1 - x^2)*y - x; x(0) = 1; y(0) = 0; a = 1; when y falls to 0": "when y falls to 0",
		"x' = y; y' = a*(1 - x^2)*y - x; x(0) = 1; y(0) = 0; a = 1":                    "at the maxima of x",
	} {
		for _, view := range []string{"diagram", "map"} {
			r := smallStudies[view]
			r.Source = source
			picture := drawStudy(t, &Plotter{}, Spec{View: view, Request: r})
			if said := picture.Description; !strings.Contains(said, want) || strings.Contains(said, "impulse") != strings.Contains(want, "impulse") {
				t.Errorf("%s of %s: %s", view, source, said)
			}
		}
	}
}

func TestMapSaysWhetherItsFixedPointsAreAll(t *testing.T) {
	for complete, want := range map[bool]string{true: "no room for others", false: "may have missed"} {
		var p Plotter
		p.Hold(&study.ReturnMap{Header: study.Header{Study: "map"}, Variable: "x", Order: 1, Fixed: []study.FixedPoint{{Order: 1}}, Complete: complete})
		picture, err := p.Draw(t.Context(), Spec{
			View: "map", Width: 600, Height: 400, Ratio: 1, Studies: map[string]bool{"map": true},
			Request: study.Request{Source: "x' = -x; x(0) = 1; every 1: x -> x + 1"},
		})
		if err != nil {
			t.Fatal(err)
		}
		if note := picture.Tables[0].Note.String(); !strings.Contains(note, want) {
			t.Errorf("complete is %v, and the note is %q", complete, note)
		}
	}
}

func TestPeakLabelsKeepClear(t *testing.T) {
	for _, model := range []string{"baek2012", "lorenz", "hastings-powell", "izhikevich", "pulse-vaccination"} {
		picture := drawStudy(t, &Plotter{}, Spec{View: "spectrum", Request: study.Request{Study: "spectrum", Model: model}})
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
