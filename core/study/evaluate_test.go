package study_test

import (
	"math"
	"strings"
	"testing"

	"saltus/core/study"
)

func TestMeasuresAndConditionsAtOneSetting(t *testing.T) {
	const doses = "x' = -k*x; every T: x -> x + 1; k = 1; T = 2; x(0) = 0"
	e := solve[*study.Evaluation](t, study.Request{Study: "evaluate", Source: doses, Set: map[string]float64{"k": 0.5}, Options: options{
		"measures": []string{"peak.x", "mean.x"}, "conditions": []string{"least.x >= k", "rate > 1/T + 0.1"},
	}})
	peak := 1 / (1 - math.Exp(-1))
	within(t, "the peak", float64(e.Measures[0].Value), peak, 1e-7)
	within(t, "the mean", float64(e.Measures[1].Value), 1, 1e-7)
	within(t, "the left side", float64(e.Conditions[0].Left.Value), peak-1, 1e-7)
	within(t, "the right side", float64(e.Conditions[1].Right.Value), 0.6, 1e-12)
	if !e.Conditions[0].Holds || e.Conditions[1].Holds {
		t.Errorf("only the first should hold: %+v", e.Conditions)
	}
}

func TestAConditionWithAGapHoldsNeitherWay(t *testing.T) {
	e := solve[*study.Evaluation](t, study.Request{Study: "evaluate", Model: "logistic-map", Set: map[string]float64{"r": 3.9}, Options: options{
		"conditions": []string{"period < 3", "period >= 3"},
	}})
	if len(e.Conditions) != 2 {
		t.Fatalf("got %+v", e.Conditions)
	}
	for _, c := range e.Conditions {
		if c.Holds || !strings.Contains(c.Left.Gap, "chaotic") {
			t.Errorf("got %+v", c)
		}
	}
}

func TestAnExponentOfZeroHasNoSign(t *testing.T) {
	for name, source := range map[string]string{
		"a flip":   "N(n+1) = N*exp(2*(1 - N/5000)); N(0) = 100",
		"a centre": "x' = x*(1 - y); y' = y*(x - 1); x(0) = 2; y(0) = 1",
		"a torus":  "x(n+1) = 2.1*x*(1 - y); y(n+1) = x; x(0) = 0.3; y(0) = 0.2",
	} {
		e := solve[*study.Evaluation](t, study.Request{Study: "evaluate", Source: source, Options: options{"measures": []string{"lyapunov"}}})
		within(t, name, float64(e.Measures[0].Value), 0, 0)
	}
}

func TestEvaluateNeedsSomethingToEvaluate(t *testing.T) {
	_, err := study.Solve(t.Context(), study.Request{Study: "evaluate", Model: "logistic-map"})
	if err == nil || !strings.Contains(err.Error(), "Name some measures") {
		t.Errorf("got %v", err)
	}
}
