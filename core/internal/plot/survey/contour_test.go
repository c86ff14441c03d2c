package survey_test

import (
	"math"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot/survey"
)

func TestContourOfACircleIsOneLoopUntilAGapOpensIt(t *testing.T) {
	xs, ys := lab.Spaced(-2, 2, 41), lab.Spaced(-2, 2, 31)
	var values []float64
	for _, y := range ys {
		for _, x := range xs {
			values = append(values, math.Hypot(x, y))
		}
	}
	for _, closed := range []bool{true, false} {
		lines := survey.Contour(xs, ys, values, 1.03)
		if len(lines) != 1 || (lines[0][0] == lines[0][len(lines[0])-1]) != closed {
			t.Fatalf("got %v", lines)
		}
		for _, p := range lines[0] {
			if math.Abs(math.Hypot(p[0], p[1])-1.03) > 0.003 {
				t.Errorf("%v is off the circle", p)
			}
		}
		values[15*41+30] = math.NaN()
	}
}
