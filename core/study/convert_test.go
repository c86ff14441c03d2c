package study_test

import (
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func converted(t *testing.T, r study.Request) *study.Conversion {
	t.Helper()
	r.Study = "convert"
	result, err := study.Solve(t.Context(), r)
	conversion, ok := result.(*study.Conversion)
	if !ok {
		t.Fatalf("%v, for\n%s", err, r.Source)
	}
	return conversion
}

func TestValuesAreWrittenIntoTheText(t *testing.T) {
	const source = "\ufeff" + `x' = -α*x + h; y' = -y  # α = 1
α = (1/3) in [0, 1] "rate"; K = 2pi # kept
half = K/2; h = half in [0, K]; w = 1/7
x(0) = -2w "start"; y(0) = K
every 1: x -> 2x
section  every 2: y -> 1`
	const want = "\ufeff" + `x' = -α*x + h; y' = -y  # α = 1
α = 1e-07 in [0, 1] "rate"; K = 0 # kept
half = K/2; h = 3.141592653589793 in [0, 6.283185307179586]; w = 1/7
x(0) = -4 "start"; y(0) = K
section every 1: x -> 2x
every 2: y -> 1

default until 7
`
	got := converted(t, study.Request{
		Source: source, Language: "saltus", Section: new(0), Until: new(7.0),
		Set: map[string]float64{"alpha": 1e-7, "K": 0, "w": 1.0 / 7}, Init: map[string]float64{"x": -4},
	})
	if got.Text != want {
		t.Errorf("got\n%s\nwant\n%s", got.Text, want)
	}
	if said := []string{"α = 1e-07", "K = 0", "x(0) = -4", "section every 1", "until 7"}; !slices.Equal(got.Written, said) {
		t.Errorf("it says %q, want %q", got.Written, said)
	}
}

func TestSectionAndPeriodComeBackFromODE(t *testing.T) {
	const flow = "x' = y; y' = -x + sin(2pi*t/T); x(0) = 1; y(0) = 0; T = 2\n"
	for statements, want := range map[string]string{
		"period 2T":                   "\nperiod 2*T\n",
		"period integral(1, s, 0, T)": "\nperiod 2\n",
		"section every T: x -> 1\nwhen x rises to 2: y -> 0":  "\nsection every T: x -> 1\n",
		"section when x falls to 0\nevery 3: y -> 0":          "\nsection when x falls to 0\n",
		"every 3: y -> 0\nwhen x crosses 0.5: y -> -y":        "\nsection when x crosses 0.5: y -> -y\n",
		"section at 1, T: y -> 0\nwhen x rises to 2: y -> -y": "\nsection at 1, T: y -> 0\n",
	} {
		ode := converted(t, study.Request{Source: flow + statements}).Text
		if back := converted(t, study.Request{Source: ode}).Text; !strings.Contains(back, want) || strings.Contains(back, "Saltus:") {
			t.Errorf("want %q in\n%s\nfrom\n%s", want, back, ode)
		}
	}
}

func TestAnOutdatedPeriodIsOnlyAWarning(t *testing.T) {
	for _, period := range []string{"gone", "x", "(("} {
		got := converted(t, study.Request{Source: "x'=-x\n# Saltus: period " + period + "\ndone"})
		if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "(line 2)") {
			t.Errorf("the period %s gives the warnings %q", period, got.Warnings)
		}
	}
}
