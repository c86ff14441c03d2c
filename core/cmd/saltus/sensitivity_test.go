package main

import (
	"strings"
	"testing"
)

func TestSensitivityMatchesClosedForms(t *testing.T) {
	checkCases(t, "testdata/decide-sensitivity.json")
}

func TestTheTornadoAndItsTable(t *testing.T) {
	const model = "x' = a + 3*b; a = 1; b = 1; x(0) = 0"
	for method, want := range map[string][2]string{
		"elasticity": {"0.75", "name,value,elasticity"}, "prcc": {"partial rank correlation", "name,from,to,prcc"}, "sobol": {"first order", "name,from,to,first"},
	} {
		line := "sensitivity - --of final.x --until 1 --samples 64 --method " + method
		if svg := succeed(t, model, line+" --format svg").stdout; !strings.Contains(svg, want[0]) {
			t.Errorf("the figure of %s lacks %q", method, want[0])
		}
		if rows := fromCSV(t, model, line); len(rows) != 3 || !strings.HasPrefix(strings.Join(rows[0], ","), want[1]) {
			t.Errorf("%s: got %v", method, rows)
		}
	}
}
