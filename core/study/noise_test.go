package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func TestTheSeedFixesStartsJumpsAndNoise(t *testing.T) {
	const source = "dx = -x*dt + dW; x(0) = normal(0, 1); y(0) = uniform(1, 2); randomly at rate 1 + x^2: y -> y + poisson(40)"
	end := func(options map[string]any) []float64 {
		return solve[*study.Run](t, study.Request{Study: "run", Source: source, Options: options}).State
	}
	usual, other := end(nil), end(map[string]any{"seed": 2})
	if !slices.Equal(usual, end(map[string]any{"seed": 1})) || len(usual) != 2 {
		t.Errorf("the seed 1 does not give %v", usual)
	}
	if usual[0] == other[0] || math.Abs(math.Remainder(usual[1]-other[1], 1)) < 1e-6 {
		t.Errorf("two seeds give %v and %v", usual, other)
	}
}

func TestAccuracyOfRandomModels(t *testing.T) {
	for source, says := range map[string]string{
		"dx = 0.5*x*dt + 0.3*x*dW; x(0) = 1; every 1: x -> uniform(0.5, 0.7)*x":    "same noise and steps 8 times as short",
		"randomly at rate 2: N -> N + 1; randomly at rate N: N -> N - 1; N(0) = 3": "gives the same curves",
		"x' = -x; x(0) = 1; randomly at rate 1 + x: x -> x + 1":                    "same draws",
		"x(n+1) = x/2 + normal(0, 1); x(0) = 0.1":                                  "rounded otherwise",
	} {
		a := accuracy(t, study.Request{Source: source}, 10)
		if !a.Agrees || !strings.Contains(a.Sentence, says) || (a.Bias != nil) != strings.Contains(source, "dW") {
			t.Errorf("%s: %s", source, a.Sentence)
		}
	}
	// The area between two noises is what chords miss: paths differ, but the mean does not.
	a := accuracy(t, study.Request{Source: "dx = y*dW1; dy = dW2; x(0) = 0; y(0) = 0"}, 1)
	if a.Agrees || a.Bias == nil || a.Bias.Variable != "x" || math.Abs(a.Bias.Shift) > 4*a.Bias.Error {
		t.Errorf("%s", a.Sentence)
	}
}

func TestEveryPathOfAMapRecallsTheStartThatWasSet(t *testing.T) {
	e := solve[*study.Ensemble](t, study.Request{
		Study: "ensemble", Source: "x(n+1) = x(n-1) + uniform(0, 1); x(0) = 0",
		Options: map[string]any{"init": map[string]float64{"x": 100}, "until": 1, "paths": 100},
	})
	if mean := float64(e.Final.Mean[0]); math.Abs(mean-100.5) > 0.2 {
		t.Errorf("the mean is %g, want 100.5", mean)
	}
}
