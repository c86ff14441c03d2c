package main

import (
	"strings"
	"testing"

	"saltus/core/study"
)

func TestAccuracyCountsTheImpulsesOfBothRuns(t *testing.T) {
	result := fromJSON[study.Accuracy](t, sawtooth, "accuracy - --start 1 --until 6.5")
	if !result.Agrees || result.Runs[0].Impulses != 5 || result.Runs[1].Impulses != 5 {
		t.Errorf("got %+v", result)
	}
}

func TestAFigureComesWithItsWarnings(t *testing.T) {
	const grazing = "x' = v; v' = -x; x(0) = 0; v(0) = 1; when x rises to 1 + 1e-10: x -> 0"
	if out := succeed(t, grazing, "run - --until 3 --format svg"); !strings.Contains(out.stderr, "warning: grazing") {
		t.Errorf("got %q", out.stderr)
	}
}
