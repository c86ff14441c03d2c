package hybrid

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// The dense output has order 7, so the error at the end should fall as the seventh power of the steps, or faster.
func TestTheOrderOfConvergenceWithDelays(t *testing.T) {
	const until = 30
	swell := func(t float64) float64 { return math.Exp(math.Sin(t)) }
	echoed := func(t float64) (sum float64) {
		for tick := 0.0; tick+1 < t; tick += 0.7 {
			sum += (math.Sin(20*t) - math.Sin(20*(tick+1))) / 20
		}
		return sum
	}
	for _, c := range []struct {
		name, source string
		exact        func(float64) float64
	}{
		{"history", "x' = -x(t - pi/2); history x = sin(t)", math.Sin},
		{"nonlinear", "x' = x*(cos(t) + (sin(t - 2) - log(x(t - 2)))/2); history x = exp(sin(t))", swell},
		{"shorter than a step", "x' = cos(t) + sin(t - 0.002) - x(t - 0.002); history x = sin(t)", math.Sin},
		{"jumps", "y' = cos(20*t)*x(t - 1); x' = 0; history x = 0; x(0) = 1; y(0) = 0; every 0.7: x -> x + 1", echoed},
	} {
		var steps, errors []float64
		for rtol := 1e-5; rtol > 1e-11; rtol /= 3 {
			run := started(t, c.source, rtol, until)
			// One error may be small by chance, but not the worst of a run.
			worst, state := 0.0, make([]float64, len(run.Model.Variables))
			// The first steps are short whatever the tolerance, so only the later ones count.
			late := 0.0
			run.Watch(func(step Step) {
				if step.From > until/2 {
					late++
				}
				now := step.At(1, state)
				worst = max(worst, math.Abs(state[0]-c.exact(now)))
			})
			end := finished(run)
			worst = max(worst, math.Abs(end.Value(0)-c.exact(until)))
			if worst > 100*rtol {
				t.Errorf("%s: the error is %.1e at rtol %.0e", c.name, worst, rtol)
			}
			steps, errors = append(steps, math.Log(late)), append(errors, math.Log(worst))
		}
		_, slope := stat.LinearRegression(steps, errors, nil, false)
		if t.Logf("%s: order %.1f", c.name, -slope); !(-slope > 6.5) {
			t.Errorf("%s: the order is %.1f", c.name, -slope)
		}
	}
}

// The estimate of the error passes through zero in every turn of these cycles. A step that it lets through
// by accident shifts the phase for good.
func TestNoStepWithADelayPassesByAccident(t *testing.T) {
	for _, delay := range []float64{7.1, 8.5, 9.3, 10.2} {
		source := fmt.Sprintf("x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x; tau = %v; x(0) = 0.9", delay)
		usual, tight := finished(started(t, source, 1e-9, 10000)), finished(started(t, source, 1e-12, 10000))
		if gap := math.Abs(usual.Value(0) - tight.Value(0)); gap > 2e-7 {
			t.Errorf("delay %v: two tolerances differ by %.1e", delay, gap)
		}
	}
}
