package study_test

import (
	"fmt"
	"math"
	"testing"

	"saltus/core/study"
)

func TestTheSpectrumsSpacingFollowsTheMotion(t *testing.T) {
	for _, c := range []struct {
		source string
		period float64
		speeds []float64
	}{
		{"x' = w*y; y' = -w*x; x(0) = 1; y(0) = 0", 2 * math.Pi, []float64{1e-9, 1e-4, 1, 1e7}},
		{"x' = w*y; y' = w*((1 - (x - 100)^2)*y - x + 100); x(0) = 100.01; y(0) = 0", 6.6632868593231, []float64{1e-6}},
		{"x' = w; when x rises to 1: x -> 0; x(0) = 0", 1, []float64{1e-6, 100}},
		{"x' = z - x; z = sin(w*t); x(0) = 0", 2 * math.Pi, []float64{1e-5}},
	} {
		for _, w := range c.speeds {
			source := fmt.Sprintf("%s; w = %v", c.source, w)
			got := solve[*study.Spectrum](t, study.Request{Study: "spectrum", Source: source})
			if len(got.Peaks) == 0 {
				t.Fatalf("%s: no peak; %s", source, got.Message)
			}
			tolerance{Rel: 0.03}.check(t, source, got.Frequency[got.Peaks[0]], w/c.period)
		}
	}
}

func TestTheSpectrumOfWhatSettlesKeepsItsSpacing(t *testing.T) {
	got := solve[*study.Spectrum](t, study.Request{Study: "spectrum", Source: "x' = 1 - x; x(0) = 0"})
	equal(t, "spacing", got.Spacing, 1)
	equal(t, "skip", got.Skip, 100)
}
