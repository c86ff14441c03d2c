package attractor

import (
	"fmt"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
	"saltus/core/internal/poincare"
)

func TestSkimmingChangesNothingButThePauses(t *testing.T) {
	const returns = 300
	for name, source := range map[string]string{
		"chaos":                   "x' = x*(0.4 - 0.8*x - 0.8*y); y' = y*(0.8*x - 0.4); when x rises to 0.1: x -> 0.065, y -> 21*y",
		"a dying density":         "x' = 1; y' = -y*x; when x rises to 4: x -> 0",
		"growth":                  "x' = 1 + x; y' = 0.05*y + 1; when x rises to 1: x -> 0",
		"below zero":              "x' = 1 + x; y' = -0.001; when x rises to 1: x -> 0",
		"long flights":            "x' = 1 + 0.99*sin(0.1*y); y' = 1 + cos(9*x)/2; when x rises to 9: x -> 0",
		"two thresholds":          "x' = 1; y' = 0.07; when y rises to 1: y -> 0.01; when x rises to 1: x -> 0",
		"a clock":                 "x' = 1 + y; y' = -y; every 7.3: y -> y + 1; when x rises to 1: x -> 0",
		"a calendar":              "x' = x*(1 - y); y' = y*(x - 2); every 0.9: y -> 1.5*y, x -> 0.7*x",
		"long seasons":            "x' = x*cos(9*t)*sin(t/50); y' = 1 - y + x; every 5 from 0.1: y -> y/2",
		"two calendars":           "x' = -x; y' = x - y; every 7: y -> y/2; at 20.05, 61.3: x -> 0; every 0.35: x -> x + 1",
		"a calendar that ends":    "x' = -x; y' = x - y; every 0.1 until 17: x -> x + 1",
		"a clock and a threshold": "x' = -x; y' = x/9; when y rises to 1: y -> 0; every 0.5: x -> x + 1",
		"a condition":             "x' = 2*cos(t); y' = 0.1; when x crosses 0.2 if sin(y) < 0.9: x -> x - 1e-3*cos(t)",
	} {
		m, err := lang.Parse(source + "; x(0) = 0.05; y(0) = 0.1")
		if err != nil {
			t.Fatal(err)
		}
		var records [2]string
		skimmed := 0
		for way := range records {
			trail := NewTrail(poincare.New(m).Returning().NewSolver().Runs[0])
			trail.Start(poincare.Problem{Setting: hybrid.Setting{Rtol: 1e-9}, Section: len(m.Impulses) - 1}, &hybrid.Point{Mantissa: []float64{0.05, 0.1}})
			for news := poincare.Nothing; trail.Returns < returns && news != poincare.Ended; {
				pause := trail.Run.Advance()
				skimmed += trail.Run.Skimmed.Count
				if news = trail.Hear(pause); news == poincare.Returned && way == 1 {
					trail.Skim(returns - trail.Returns - 1)
				}
			}
			r := trail.Run
			records[way] = fmt.Sprint(trail.Returns, r.Steps, r.Work, r.Outcome, r.Warnings, r.Instant, trail.LastJump, trail.Peak(0), trail.Peak(1),
				trail.Negative(1), trail.arrivals, trail.causes, trail.outgrown, trail.unburdened, trail.swings)
		}
		if records[0] != records[1] || skimmed == 0 {
			t.Errorf("%s: with %d returns skimmed, got %.300s, want %.300s", name, skimmed, records[1], records[0])
		}
	}
}
