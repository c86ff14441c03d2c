package rate_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/views/rate"
)

func TestThePhaseLineNamesEachEquilibrium(t *testing.T) {
	for source, want := range map[string]string{
		"x' = x*(1 - x)*(x - 0.25); x(0) = 0.5":             "stable at 0; unstable at 0.25; stable at 1",
		"x' = x*(1 - x) - 0.25; x(0) = 0.8":                 "semi-stable at 0.5",
		"x' = 1e-6*x*(1 - x/500); x(0) = 20":                "unstable at 0; stable at 500",
		"x' = x*(1 - x) - 0.8*x*heav(x - 0.6); x(0) = 0.1":  "unstable at 0; stable at 0.6",
		"x' = 2/(x - 1) - x; x(0) = 3":                      "stable at −1; stable at 2",
		"x' = x*(1 - x); x(0) = 0.1; every 1: x -> 0.5*x\n": "unstable at 0; stable at 1",
	} {
		picture := plottest.Draw(t, plottest.New(), plot.Spec{View: rate.Name, Request: plottest.Request("", source)})
		if picture.Outcome != "The equilibria are: "+want+"." {
			t.Errorf("%s: %s", source, picture.Outcome)
		}
	}
}

func TestItsDataIsTheRateAndItsThresholdCanBeDragged(t *testing.T) {
	request := plottest.Request("", "x' = x*(1 - x); x(0) = 0.1; h = 0.7; when x rises to h: x -> x/2")
	picture := plottest.Draw(t, plottest.New(), plot.Spec{View: rate.Name, Request: request})
	rows := slices.Collect(picture.Data().Rows)
	for _, row := range rows {
		if x := row[0].(float64); math.Abs(row[1].(float64)-x*(1-x)) > 1e-15 {
			t.Fatalf("got %v", row)
		}
	}
	if len(rows) < 100 || len(picture.Handles) != 2 || !slices.Contains(plottest.Labels(picture), "x = h") {
		t.Errorf("%d rows, handles %v, labels %q", len(rows), picture.Handles, plottest.Labels(picture))
	}
}
