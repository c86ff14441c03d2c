package main

import (
	"strings"
	"testing"
)

func TestMapsDelaysLagsAndNoise(t *testing.T) {
	checkCases(t, "testdata/kinds.json")
}

func TestTheFiguresAndTheTableOfAnEnsemble(t *testing.T) {
	const model = "dx = -x*dt + 0.3*dW1; dy = (x - y)*dt + 0.1*dW2; when x falls to 0: x -> 1; x(0) = 1; y(0) = 0"
	const line = "ensemble - --paths 40 --until 3"
	for view, want := range map[string]string{"": "90% of 40 paths", " --view phase": "40 paths at", " --view outcomes": "time of the first impulse"} {
		if svg := succeed(t, model, line+" --format svg"+view).stdout; !strings.Contains(svg, want) {
			t.Errorf("the figure%s lacks %q", view, want)
		}
	}
	rows := fromCSV(t, model, line)
	if got := strings.Join(rows[0][:4], ",") + " " + strings.Join(rows[1][:4], ","); got != "t,paths,x mean,x 5% 0,40,1,1" || len(rows) != 402 {
		t.Errorf("got %d rows, from %s", len(rows), got)
	}
}
