package structure_test

import (
	"strings"
	"testing"

	"saltus/core/internal/hybrid/structure"
	"saltus/core/internal/lang"
)

func TestWhichDiscreteVariablesAreSmooth(t *testing.T) {
	for _, c := range []struct {
		jumps, smooth string
		held          int
	}{
		{"a(0) = 0.3; b(0) = 0; every 1: a -> 3.9*a*(1 - a)", "y a", 0},
		{"a(0) = 0; b(0) = 0; every 1: a -> 1 - 2*a^2", "y a", 0},
		{"a(0) = 0; b(0) = 0; every 1: a -> 1 - 1.4*a^2 + b, b -> 0.3*a", "y a b", 0},
		{"a(0) = 0.1; b(0) = 0.2; every 1: a -> b, b -> mod(a + b, 1)", "y a b", 0},
		{"a(0) = 0.1; b(0) = 0; r = 1.9; every 1: a -> r*min(a, 1 - a), b -> a", "y a b", 1},
		{"a(0) = 1; b(0) = 1; every 1: a -> a/2 + b, b -> 1 - b", "y a", 0},
		{"a(0) = 0; b(0) = 0; every 1: a -> y, b -> heav(y)", "y a", 1},
		{"a(0) = 0; b(0) = 0.5; every 1: a -> 1 - a, b -> -b", "y", 0},
		{"a(0) = 0; b(0) = 0; N = 3; every 1: a -> mod(a + 1, N), b -> if(b < N, b + 1, 0)", "y", 0},
		{"a(0) = 0; b(0) = 0; N = 3; every 1: a -> (a + 1)*heav(N - a), b -> b + N*a", "y", 0},
		{"a(0) = 0; b(0) = 1; every 1: a -> a + b - a*b, b -> 1 - a*b", "y", 0},
		{"a(0) = 1; b(0) = 0.5; every 1: a -> mod(2*a, 7)", "y", 0},
		{"a(0) = 0.2; b(0) = 0.7; every 1: a -> b, b -> a", "y", 0},
	} {
		m, err := lang.Parse("y' = a + b - y; y(0) = 0; " + c.jumps)
		if err != nil {
			t.Fatal(c.jumps, err)
		}
		var names []string
		s := structure.Of(m, m.Impulses)
		for _, v := range s.Smooth {
			names = append(names, m.Variables[v].Name)
		}
		if got := strings.Join(names, " "); got != c.smooth || s.Held != c.held {
			t.Errorf("%s: got %q with %d held, want %q with %d", c.jumps, got, s.Held, c.smooth, c.held)
		}
	}
}
