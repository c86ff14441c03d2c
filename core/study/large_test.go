package study_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// linked returns n variables that start at zero, with rate as a format of the one before, itself and the one after.
func linked(n int, rate string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "x0 = 0; x%d = 0\n", n+1)
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "x%[2]d' = "+rate+"; x%[2]d(0) = 0\n", i-1, i, i+1)
	}
	return text.String()
}

func TestExponentsOfALongChain(t *testing.T) {
	// The variables do not fill their last band of columns. A long flight needs the factors.
	const n = 13
	for name, c := range map[string]struct{ speed, period float64 }{"short": {1, 1}, "long": {1, 20}, "stiff": {1e4, 1}} {
		source := linked(n, "x%[1]d - 3*x%[2]d + x%[3]d") + fmt.Sprintf("z' = %v*(x1 - z); z(0) = 0; every %v: x1 -> x1 + 1", c.speed, c.period)
		want := []float64{-c.speed}
		for k := range n {
			want = append(want, 2*math.Cos(float64(k+1)*math.Pi/(n+1))-3)
		}
		slices.Sort(want)
		slices.Reverse(want)
		got := exponentsOf(t, source, 100).PerTime
		equal(t, name+": count", len(got), len(want))
		for i := range min(len(got), len(want)) {
			tolerance{Rel: 1e-6}.check(t, name, got[i], want[i])
		}
	}
}

func TestAChainThatFillsIsNoRunaway(t *testing.T) {
	got := exponentsOf(t, linked(20, "x%[1]d - x%[2]d")+"every 1: x1 -> x1 + 1", 100)
	equal(t, "on a cycle", got.OnCycle, true)
	for _, exponent := range got.PerTime {
		tolerance{Rel: 1e-6}.check(t, "exponent", exponent, -1)
	}
}
