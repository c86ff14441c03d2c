package main

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

// Doses of d every 2 have the mean d/(2k), and the peak d/(1 - exp(-2k)).
const doses = "x' = -k*x; every 2: x -> x + d; k = 1; d = 1; R0 = d/k; x(0) = 0"

const dosesChart = "chart - --param k --from 1 --to 2 --points 3 --param2 d --from2 1 --to2 3 --points2 3"

func TestASurveyListsMeasuresAndGaps(t *testing.T) {
	rows := fromCSV(t, doses, "sweep - --param k --values 0.5,2 --keep 1 --until 3 --measures R0,peak.x-least.x,final.x,log(k-1)")
	at := slices.Index(rows[0], "R0")
	for _, row := range rows[1:] {
		k := number(t, row[0])
		for i, want := range []float64{1 / k, 1, math.Exp(-k)} {
			if got := number(t, row[at+i]); !(math.Abs(got-want) < 1e-7) {
				t.Errorf("%s at k = %v is %v, want %v", rows[0][at+i], k, got, want)
			}
		}
		if reason := row[at+4]; strings.Contains(reason, "undefined") != (k < 1) {
			t.Errorf("at k = %v the reason for a gap is %q", k, reason)
		}
	}
}

func TestAFormulaColoursTheChart(t *testing.T) {
	rows := fromCSV(t, doses, dosesChart+" --measures 2*mean.x+R0")
	if len(rows) != 10 {
		t.Fatalf("got %v", rows)
	}
	for _, row := range rows[1:] {
		want := 2 * number(t, row[1]) / number(t, row[0])
		if got := number(t, row[slices.Index(rows[0], "2*mean.x+R0")]); !(math.Abs(got-want) < 1e-7) {
			t.Errorf("got %v, want %v", row, want)
		}
	}
	// The colour runs from 1 to 6, and the mean from 1/4 to 3/2.
	svg := succeed(t, doses, dosesChart+" --color 2*mean.x+R0 --contour 1.1,5.9,6.1,mean.x=1.4,mean.x=0.2 --format svg").stdout
	if drawn, absent := strings.Count(svg, "with the contour"), strings.Count(svg, "No contour"); drawn == 0 || drawn%3 != 0 || absent != 2 {
		t.Errorf("%d contours are named and %d absent, want 3 and 2", drawn, absent)
	}
}

func TestAnUnsettledAverageIsCalledRough(t *testing.T) {
	// At k = 1 the fixed point has the multiplier 1, so x only creeps to it.
	const creeping = "x(n+1) = k*x - d*x^3; k = 1; d = 1; x(0) = 0.5"
	const hurried = " --transient 100 --keep 20 --param k --values 1,1.5"
	columns := fromJSON[study.Sweep](t, creeping, "sweep - --measures mean.x,k"+hurried).Columns
	if slow, fast := columns[0].Measures, columns[1].Measures; !slow[0].Rough || slow[1].Rough || fast[0].Rough {
		t.Errorf("got %+v and %+v", slow, fast)
	}
	for _, line := range []string{"sweep - --under mean.x", "chart - --color mean.x --param2 d --values2 1,2"} {
		if svg := succeed(t, creeping, line+hurried+" --format svg").stdout; !strings.Contains(svg, "Rough values") {
			t.Errorf("%s gives no warning", line)
		}
	}
}
