package study_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/study"
)

func TestShelfLogisticMapHasItsCycleOfTwo(t *testing.T) {
	const r = 3.2
	cycle, root := cycleOfBuiltIn(t, "logistic-map", nil), math.Sqrt((r-3)*(r+1))
	equal(t, "order", len(cycle.Before), 2)
	got := slices.Sorted(slices.Values(slices.Concat(cycle.Before...)))
	shelfTolerance.checkAll(t, "cycle", got, []float64{(r + 1 - root) / (2 * r), (r + 1 + root) / (2 * r)})
	shelfTolerance.check(t, "multiplier", float64(cycle.Multipliers[0][0]), 4+2*r-r*r)
}

func TestShelfRickerMapSettlesAtItsCapacity(t *testing.T) {
	rest := cycleOfBuiltIn(t, "ricker-map", setting{"r": 1.7})
	shelfTolerance.check(t, "stock", rest.Before[0][0], 100)
	shelfTolerance.check(t, "multiplier", float64(rest.Multipliers[0][0]), 1-1.7)
}

func TestShelfNicholsonBaileyHasAnUnstableBalance(t *testing.T) {
	const growth, area = 2, 0.05
	found := solve[*study.Orbits](t, study.Request{Study: "orbit", Model: "nicholson-bailey", Order: new(1)}).Orbits
	i := slices.IndexFunc(found, func(o study.Orbit) bool { return slices.Min(o.Before[0]) > 1e-6 })
	if i < 0 {
		t.Fatalf("no balance among %v", found)
	}
	determinant := growth * math.Ln2 / (growth - 1)
	shelfTolerance.checkAll(t, "balance", found[i].Before[0], []float64{determinant / area, math.Ln2 / area})
	multiplier := found[i].Multipliers[0]
	shelfTolerance.check(t, "modulus", math.Hypot(float64(multiplier[0]), float64(multiplier[1])), math.Sqrt(determinant))
}

func TestShelfHutchinsonFollowsTheMethodOfSteps(t *testing.T) {
	// Up to tau it grows at the rate 0.8, and that curve crowds the next stretch.
	const tau = 1.8
	first := 2 * math.Exp(0.8*tau)
	shelfTolerance.check(t, "N(2 tau)", runBuiltIn(t, "hutchinson", nil, 2*tau).State[0], first*math.Exp(tau-(first-2)/8))
}

func TestShelfUnsprayedPestComesToRest(t *testing.T) {
	survival := math.Exp(-0.2 * 3)
	adults := (1.5*survival - 0.2) / 0.1
	got := runBuiltIn(t, "stage-structured-pest", setting{"p": 0}, 300).State
	shelfTolerance.checkAll(t, "rest", got, []float64{1.5 * adults * (1 - survival) / 0.2, adults})
}

func TestShelfVariantsAreBaeksSystemWithoutTheirLagAndNoise(t *testing.T) {
	want := runBuiltIn(t, "baek2012", nil, 30).State
	shelfTolerance.checkAll(t, "no lag", runBuiltIn(t, "baek2012-lag", setting{"L": 0}, 30).State, want)
	// The method for noise takes fixed steps of a low order.
	tolerance{Rel: 1e-3}.checkAll(t, "no noise", runBuiltIn(t, "baek2012-noise", setting{"sigma1": 0, "sigma2": 0}, 30).State, want)
}

func TestShelfEpidemicFizzlesOutByWhittlesChance(t *testing.T) {
	const seeds, chance = 600, 0.4 * 0.4
	request := study.Request{Study: "run", Model: "stochastic-sir", Set: setting{"beta": 0.5}, Init: setting{"S": 198, "I": 2}}
	minor := 0.0
	for seed := range seeds {
		request.Options = map[string]any{"seed": seed}
		end := solve[*study.Run](t, request).State
		equal(t, "population", end[0]+end[1]+end[2], 200)
		if end[2] < 40 {
			minor++
		}
	}
	tolerance{Abs: 3 * math.Sqrt(chance*(1-chance)/seeds)}.check(t, "share of minor outbreaks", minor/seeds, chance)
}

func TestShelfHutchinsonsCycleClosesAgainstItsOwnPast(t *testing.T) {
	// Each maximum comes a delay after the population has passed its capacity.
	request := study.Request{Study: "verdict", Model: "hutchinson", Path: true}
	earlier := solve[*study.Verdict](t, request).Orbit.Path.Earlier[0].Values
	tolerance{Rel: 1e-6}.checkAll(t, "N(t - tau) at both ends", []float64{earlier[0], earlier[len(earlier)-1]}, []float64{10, 10})
}
