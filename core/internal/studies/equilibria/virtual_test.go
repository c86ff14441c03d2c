package equilibria_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/studies/equilibria"
)

func TestVirtualEquilibria(t *testing.T) {
	catalog := &lab.Catalog{Parse: lang.ParsePlain, Studies: []lab.Study{equilibria.Study()}}
	for source, want := range map[string][]float64{
		"x' = 2 - x - 1.5*heav(x - 1); x(0) = 0":          {0.5, 2},
		"x' = 2e-6 - x - 1.5e-6*heav(x - 1e-6); x(0) = 0": {0.5e-6, 2e-6},
		"x' = 2 - x - 0.5*heav(x - 1); x(0) = 0":          {2},
		// No state is below 1 and above 2, so 10 + 1 - 4 is none. The band from 1 to 2 has 10.
		"x' = 10 - x + heav(1 - x) - 4*heav(x - 2); x(0) = 0": {10, 11},
		// Those of dry friction lie on the switch. On a moving belt, one is real and one virtual.
		"x' = v; v' = -x - sign(v); x(0) = 3; v(0) = 0":       nil,
		"x' = v; v' = -x - sign(v - 0.5); x(0) = 3; v(0) = 0": {-1},
	} {
		result, err := lab.Solve[*equilibria.Result](t.Context(), catalog, lab.Request{Study: equilibria.Name, Source: source})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(result.Virtual, want, func(e equilibria.Equilibrium, x float64) bool { return math.Abs(e.State[0]/x-1) < 1e-12 }) {
			t.Errorf("%s: got %v, want %v", source, result.Virtual, want)
		}
	}
}
