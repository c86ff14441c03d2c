package study_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"saltus/core/study"
)

func TestAThresholdAtAnEquilibriumDoesNotFire(t *testing.T) {
	// X is x in the model's own units, and tends to 1 from below.
	for i, flow := range []string{
		"F = 1 - X", "F = X*(1 - X)", "F = 1e7*(1 - X)", "F = (1 - X)^2", "F = (1 - X)*(2 + sin(t/T))", "F = tanh(1 - X)",
		"F = 1 - X; every 7*T", "F = 1 - X; z' = cos(t/T)/T; z(0) = 0",
		"F = y - X; y' = (1 - y)/T; y(0) = 0.5", "F = 1e6*(y - X); y' = y*(1 - y)/T; y(0) = 0.5", "F = y - X; y' = 1e5*(1 - y)/T; y(0) = 0.5",
		"F = v; v' = (1 - X - 3*v)/T; v(0) = 0", "F = v; v' = (1 - X - 2*v)/T; v(0) = 0",
		"F = y - X; y' = (z - y)/T; z' = 3*(1 - z)/T; y(0) = 0; z(0) = 0; every 3*T",
		"F = 1 - X - X*I; I' = I*(X - 1.2)/T; I(0) = 0.1",
	} {
		for j, u := range []struct{ length, shift, time, rtol float64 }{
			{1, 0, 1, 1e-9}, {1, 0, 1, 1e-4}, {1, 0, 1, 1e-13}, {1e6, 0, 1e-6, 1e-9}, {-1e-6, 0, 1e6, 1e-9}, {-1, 1, 1, 1e-9}, {0.3, 1000, 3, 1e-9},
		} {
			// The two ways to write the threshold take turns.
			threshold := []string{"x crosses x0 + L", "X^3 rises to 1"}[(i+j)%2]
			source := fmt.Sprintf("x' = L*F/T; X = (x - x0)/L; x(0) = x0 + 0.1*L; %s; when %s: x -> x0; L = %v; x0 = %v; T = %v",
				flow, threshold, u.length, u.shift, u.time)
			got := solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: new(1000 * u.time), Rtol: &u.rtol})
			equal(t, source, got.Status, "ok")
			for _, event := range got.Events {
				if event.Before[0] != event.After[0] {
					t.Errorf("%s: at rtol %v, fires at %v", source, u.rtol, event.T)
					break
				}
			}
		}
	}
}

func TestSlowCrossingsStillFire(t *testing.T) {
	for source, want := range map[string]float64{
		"x' = 1 + 1e-6 - x; when x rises to 1":                                   math.Log(1e6 + 1),
		"x' = 1e-12; when 1 + x rises to 1 + 2^-35":                              0x1p-35 * 1e12,
		"x' = y - x; y' = 1 + 1e-6 - y; y(0) = 1 + 1e-6; when x rises to 1":      math.Log(1e6 + 1),
		"x' = 1 - x + 1e-3*heav(t - 200); every 7; when x rises to 1":            200,
		"x' = sqrt(1 - x); when x rises to 1":                                    2,
		"x' = sqrt(max(1 - x, 0)); when x rises to 1":                            2,
		"x' = sqrt(abs(1 - x)); when x rises to 1":                               2,
		"x' = 3*(t - 1)^2; when x rises to 1":                                    1,
		"x' = v; v' = 1 - x - 1.9*v; v(0) = 0; when x rises to 1":                (math.Pi - math.Acos(0.95)) / math.Sqrt(1-0.95*0.95),
		"x' = 1 - x + y; y' = -0.5*y; y(0) = 1e-3; when x rises to 1":            2 * math.Log(501),
		"x' = 1 - x; when x + 1e-9*(t - 100) rises to 1":                         100,
		"x' = 1 - x; h(0) = 1; at 300: h -> 1 - 1e-3, x -> 0; when x rises to h": 300 + math.Log(1e3),
	} {
		got, last := run(t, source+": x -> -1e3; x(0) = 0", want+0.5), strings.Count(source, "every")+strings.Count(source, "at ")
		var times []float64
		for _, event := range got.Events {
			if event.Impulse == last {
				times = append(times, event.T)
			}
		}
		tolerance{Rel: 1e-3}.checkAll(t, source, times, []float64{want})
	}
}

func TestAStartAtATimedImpulseWarns(t *testing.T) {
	for start, want := range map[float64]int{0: 0, 0.3: 1, 0.35: 0, 5: 2} {
		source := "x' = -x; x(0) = 1; every 0.1 from 0: x -> x + 1; at 5: x -> 2*x; every 0.05"
		got := solve[*study.Run](t, study.Request{Study: "run", Source: source, Start: start, Until: new(6.)})
		equal(t, fmt.Sprint("warnings from ", start), len(got.Warnings), want)
		for _, warning := range got.Warnings {
			contains(t, warning, "fires again")
		}
	}
}
