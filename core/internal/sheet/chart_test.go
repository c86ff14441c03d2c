package sheet

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"saltus/internal/scene"
)

func TestTicksAreRound(t *testing.T) {
	for want, axis := range map[string]Axis{
		"0 0.2 0.4 0.6 0.8 1.0": {Max: 1},
		"−10 0 10 20":           {Min: -13, Max: 24},
		"0 10−7 2×10−7 3×10−7":  {Max: 3e-7},
		"1.0001 1.0002 1.0003":  {Min: 1.00005, Max: 1.00035},
		"10−30 10−20 10−10 1":   {Min: 1e-32, Max: 3, Log: true},
		"0.5 1 2 5":             {Min: 0.4, Max: 8, Log: true},
	} {
		var labels []string
		for _, tick := range axis.Ticks(5) {
			labels = append(labels, tick.Label.String())
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%+v: got %s, want %s", axis, got, want)
		}
	}
}

func TestFitHoldsEveryValueWithAFewTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOf(rapid.Float64Range(-1e200, 1e200)).Draw(t, "values")
		axis := Axis{Log: rapid.Bool().Draw(t, "log")}.Fit(values, []float64{math.NaN(), math.Inf(1)})
		for _, v := range values {
			if share := axis.Share(v); (!axis.Log || v > 1e-300) && !(share > -1e-6 && share < 1+1e-6) {
				t.Fatalf("%+v misses %g", axis, v)
			}
		}
		if n := len(axis.Ticks(6)); n < 2 || n > 9 {
			t.Fatalf("%+v has %d ticks", axis, n)
		}
	})
}

func TestClipBreaksALineOutsideTheBoxAndAtGaps(t *testing.T) {
	box := Box{0, 0, 10, 10}.Grow(-slack)
	got := box.Clip([]scene.Point{{X: -10, Y: 5}, {X: 5, Y: 5}, {X: 5, Y: 20}, {X: 5, Y: 8}, {X: math.NaN()}, {X: 1, Y: 1}, {X: 2, Y: 2}})
	want := [][]float64{{0, 5, 5, 5, 5, 10}, {5, 10, 5, 8}, {1, 1, 2, 2}}
	if len(got) != len(want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	for i, piece := range got {
		for k, p := range piece {
			if 2*len(piece) != len(want[i]) || p.Shift(-want[i][2*k], -want[i][2*k+1]).Length() > 1e-9 {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
}
