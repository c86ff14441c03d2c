package study_test

import (
	"fmt"
	"math"
	"testing"

	"saltus/core/study"
)

// On x' = r x from 1, x is exp(r L) when the jump lands, and the next occasion comes log(1/keep)/r after this one.
const lagged = "x' = r*x; y' = -d*y; when x rises to 1 after L: x -> keep*x, y -> y + 1; r = 0.5; d = 1; L = 1; keep = 0.2; x(0) = 0.5; y(0) = 0"

func TestAnOrbitGoesThroughALag(t *testing.T) {
	period := 2 * math.Log(5)
	for _, c := range []struct{ lag, decay float64 }{{1, 1}, {0, 1}, {3, 0.1}, {3, 4}} {
		found := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: lagged, Set: map[string]float64{"L": c.lag, "d": c.decay}, Order: new(1)})
		if len(found.Orbits) != 1 {
			t.Fatalf("%v: %d orbits. %s", c, len(found.Orbits), found.Message)
		}
		o, left := found.Orbits[0], math.Exp(-c.decay*period)
		within := tolerance{1e-8, 1e-11}
		within.check(t, fmt.Sprint(c, " period"), o.Period, period)
		within.checkAll(t, fmt.Sprint(c, " before"), o.Before[0], []float64{math.Exp(c.lag / 2), left / (1 - left)})
		within.check(t, fmt.Sprint(c, " multiplier"), float64(o.Multipliers[0][0]), left)
	}
}
