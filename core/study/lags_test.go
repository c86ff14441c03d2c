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

// Where the occasion's time depends on the state, a perturbation moves the jump too. Runs have no tangents,
// so the rate at which one closes in on the orbit checks them.
func TestAMultiplierThroughALagIsTheRateOfApproach(t *testing.T) {
	const flow = "x' = x*(1 - x/5) - x*y/(1 + x); y' = 1.2*x*y/(1 + x) - 0.5*y; x(0) = 0.5; y(0) = 0.3;"
	for _, impulses := range []string{
		"when x rises to 1 after 0.4: x -> 0.4*x, y -> 0.8*y + 0.1",
		"when x + y/4 rises to 1.2 after 0.5: x -> 0.4*x/(1 + y), y -> 0.8*y + 0.1",
		"when x rises to 1 after 0.4: x -> 0.4*x; when x rises to 1.05: y -> 0.8*y + 0.1*x",
	} {
		events, found := run(t, flow+impulses, 120).Events, orbitsIn(t, flow+impulses, 1)
		if len(found) == 0 {
			t.Fatalf("%s: no orbit", impulses)
		}
		var y []float64
		for _, event := range events {
			if event.Impulse == 0 {
				y = append(y, event.Before[1])
			}
		}
		k := 2
		for math.Abs(y[k]-y[k-1]) > 1e-5 {
			k++
		}
		tolerance{Abs: 1e-4}.check(t, impulses, float64(found[0].Multipliers[0][0]), (y[k]-y[k-1])/(y[k-1]-y[k-2]))
	}
}

func TestNoOrbitIsClaimedWhileJumpsOverlap(t *testing.T) {
	const source = "y' = -y; x' = 1; when x rises to 1: x -> 0; when x rises to 0.5 after 3.25: y -> y + 1; x(0) = 0; y(0) = 0"
	found, err := study.Solve(t.Context(), study.Request{Study: "orbit", Source: source, Order: new(1)})
	if err != nil {
		contains(t, err.Error(), "lag")
		return
	}
	orbits, _ := found.(*study.Orbits)
	equal(t, "orbits", len(orbits.Orbits), 0)
	contains(t, orbits.Message, "lag")
}
