package study_test

import (
	"testing"

	"saltus/core/study"
)

// A full shift has as many cycles of an order as there are aperiodic necklaces of its symbols.
func TestSaddlesOfHorseshoesAreFound(t *testing.T) {
	const still = "x' = 0; y' = 0; "
	two, three := map[int]int{1: 2, 2: 1, 4: 3, 7: 18}, map[int]int{1: 3, 2: 3, 4: 18}
	for source, counts := range map[string]map[int]int{
		still + "every 1: x -> 6 - x^2 + 0.3*y, y -> x; x(0) = 0; y(0) = 0":                                                    two,
		still + "every 1: x -> 1 - 3*abs(x) + 0.3*y, y -> x; x(0) = 0; y(0) = 0":                                               two,
		still + "every 1: x -> x^3 - 6*x + 0.2*y, y -> x; x(0) = 50; y(0) = 1e-5":                                              three,
		"w' = 0; u' = 0; x = u/1e6 - 1000; every 0.001: u -> 1e6*(1006 - x^2 + 3e5*w), w -> x/1e6; u(0) = 1.01e9; w(0) = 1e-5": two,
	} {
		for order, count := range counts {
			got := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: source, Order: &order})
			equal(t, source, len(got.Orbits), count)
			equal(t, "complete", got.Complete, false)
			contains(t, got.Message, "there may be others")
		}
	}
}

func TestAScanOfAWholeMapIsComplete(t *testing.T) {
	got := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: "x' = 0; every 1: x -> 5*x*(1 - x); x(0) = 0.3", Order: new(4)})
	equal(t, "orbits", len(got.Orbits), 3)
	equal(t, "complete", got.Complete, true)
}
