package main

import (
	"strings"
	"testing"
)

func TestFits(t *testing.T) {
	checkCases(t, "testdata/decide-fit.json")
}

func TestTheFigureAndTheTableOfAFit(t *testing.T) {
	const model = "x' = -k*x; y' = k*x; k = 1; x(0) = 8; y(0) = 0"
	line := "fit - --vary k --data " + withFiles(t, []string{"x.csv"}, map[string]string{"x.csv": "t,x\n1,4\n2,2\n3,1\n4,0.5\n"})[0]
	if svg := succeed(t, model, line+" --format svg --axes x,y").stdout; !strings.Contains(svg, "95% band") || !strings.Contains(svg, "residual") {
		t.Error("the figure lacks its band or its residuals")
	}
	const ln2 = 0.6931471805599453
	if rows := fromCSV(t, model, line); len(rows) != 2 || rows[1][0] != "k" || !near(number(t, rows[1][1]), ln2) {
		t.Errorf("got %q", rows)
	}
}
