package lang_test

import (
	"math"
	"strings"
	"testing"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
)

func TestSpecialFunctionsAndTables(t *testing.T) {
	const x = 1.5
	for text, want := range map[string]float64{
		"erf(x)": math.Erf(x), "erfc(x)": math.Erfc(x), "exp(lgamma(x))": math.SqrtPi / 2,
		"besselj(-1, x)": -math.J1(x), "bessely(2, x)": math.Yn(2, x), "besseli(0, x) - besseli(2, x) - 2*besseli(-1, x)/x + 1": 1,
		"j(3, x); j(n, u) = besselj(n, u); unused(n) = besseli(n, x)": math.Jn(3, x),
		"table(x, 0, 4, 1, 3, 4, 0, 9)":                               3.5, "table(x, 4, 0, 9, 0, 4, 3, 1)": 3.5,
		"table(x, 2, 4, 1, 3, 0)": 0, "table(x, -1, 1, 0, 1, 3)": 4, "table(x, 0, 1.5, 7, 5, x)": x, "table(x,0,3,0,1)": 0.5,
		"erf(x); erf(u) = 2*u": 3, "table(x); table = 4": 6,
	} {
		m, err := lang.Parse("x(0) = 0; x' = " + text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got := kernel.Evaluate([]*expr.Node{m.Variables[0].Rate}, 0, []float64{x}, []float64{4})[0]; !(math.Abs(got-want) < 1e-14) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
	for text, cause := range map[string]string{
		"besselj(x)": "order, x", "besselj(0.5, x)": "whole number", "besselj(51, x)": "up to 50", "bessely(x, x)": "whole number",
		"table(x, 0, 1, 2)": "2 to 2000 values", "table(x, 1, 1, 2, 3)": "must differ",
	} {
		if _, err := lang.Parse("x(0) = 0; x' = " + text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", text, err, cause)
		}
	}
}
