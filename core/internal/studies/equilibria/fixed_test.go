package equilibria_test

import (
	"math"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/studies/equilibria"
)

// This is u -> a u, v -> b v, seen in u = x - y² and y = v + u², so that the manifolds are x = y² and v = 0.
func TestManifoldsOfAMapAreKnownParabolas(t *testing.T) {
	for _, multipliers := range []string{"a = 2; b = 0.5", "a = -1.5; b = -0.2", "a = 1.05; b = 0.9"} {
		r := lab.Request{Study: equilibria.Name, Source: `u = x - y^2; v = y - u^2
			x(n+1) = a*u + (b*v + (a*u)^2)^2; y(n+1) = b*v + (a*u)^2; x(0) = 0.5; y(0) = 0.5; ` + multipliers}
		r.Options = r.Options.With(equilibria.Manifolds.Is(true))
		result, err := lab.Solve[*equilibria.Result](t.Context(), catalog.Studies(), r)
		if err != nil || len(result.Manifolds) != 4 {
			t.Fatalf("%s: %v %v", multipliers, err, result)
		}
		for _, m := range result.Manifolds {
			for _, state := range m.Line {
				miss := state[0] - state[1]*state[1]
				if m.Kind == "unstable" {
					miss = state[1] - miss*miss
				}
				if math.Abs(miss) > 1e-8*(1+state[0]*state[0]) {
					t.Fatalf("%s: the %s manifold misses by %v at %v", multipliers, m.Kind, miss, state)
				}
			}
			if m.End != "far" {
				t.Errorf("%s: the %s manifold %s", multipliers, m.Kind, m.Message)
			}
		}
	}
}
