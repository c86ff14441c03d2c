package sweep

import (
	"math"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
	"saltus/core/internal/poincare"
)

func TestTheReturnsKeptAreThoseAskedFor(t *testing.T) {
	// From one threshold to the next this is the logistic map, with its very roundings.
	m, err := lang.Parse("x' = 1 + x; y' = 0; r = 3; x(0) = 0; y(0) = 0.3; when x rises to 1: x -> 0, y -> r*y*(1 - y)")
	if err != nil {
		t.Fatal(err)
	}
	rates := []float64{2.8, 3.2, 3.5, 3.7, 3.83, 3.9, 3.99}
	for _, plan := range []Plan{
		{Transient: 0, Keep: 100, Exhaustive: true},
		{Transient: 37, Keep: 1, Exhaustive: true},
		{Transient: 150, Keep: 77, Horizon: 800},
		{Transient: 64, Keep: 64, JudgedAbreast: true},
	} {
		plan.Count, plan.Workers = len(rates), 1
		plan.Case = func(i int) (poincare.Problem, []float64) {
			return poincare.Problem{Setting: hybrid.Setting{Params: rates[i : i+1], Rtol: 1e-12}}, []float64{0, 0.3}
		}
		plan.Done = func(i int, result *Result) {
			if len(result.Before) != plan.Keep {
				t.Fatalf("r = %v: %d returns, not %d", rates[i], len(result.Before), plan.Keep)
			}
			y := 0.3
			for k := -plan.Transient; k < plan.Keep; k++ {
				next := float64(rates[i]*y) * (1 - y)
				if k >= 0 && math.Abs(result.Before[k][1]-y)+math.Abs(result.After[k][1]-next) > 1e-9 {
					t.Fatalf("r = %v, return %d after %d: got %v to %v, want %v to %v", rates[i], k, plan.Transient, result.Before[k], result.After[k], y, next)
				}
				y = next
			}
		}
		if err := Run(t.Context(), poincare.New(m), plan); err != nil {
			t.Fatal(err)
		}
	}
}
