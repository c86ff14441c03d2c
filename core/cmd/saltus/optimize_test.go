package main

import (
	"strings"
	"testing"
)

func TestBestPolicies(t *testing.T) {
	checkCases(t, "testdata/decide-optimize.json")
}

func TestTheFigureAndTheTableOfABestPolicy(t *testing.T) {
	const model = "x' = -x; a = 0.5; b = 0.5; c = 0.5; x(0) = 1"
	const line = "optimize - --until 1 --samples 100 --minimize (a-0.2)^2+b+c+final.x --subject max(a,0)>=0.4 --vary a:0..1"
	for _, c := range []struct{ more, want string }{
		{"", "infeasible"}, {",b:0..1", "infeasible"}, {",b:0..1,x(0)", "lower bound of"}, {" --against a --prefer more", "To bring"},
	} {
		if svg := succeed(t, model, line+c.more+" --format svg").stdout; !strings.Contains(svg, c.want) {
			t.Errorf("the figure for %q lacks %q", c.more, c.want)
		}
	}
	rows := fromCSV(t, model, line)
	if got := strings.Join(rows[0], ",") + " " + rows[1][0]; got != "kind,a,objective,feasible best" || !strings.HasPrefix(rows[1][1], "0.4") {
		t.Errorf("got %s, at %v", got, rows[1])
	}
}
