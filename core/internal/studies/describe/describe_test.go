package describe_test

import (
	"fmt"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/studies/describe"
)

func describing(t *testing.T, source string) *describe.Result {
	t.Helper()
	result, err := catalog.Studies().Solve(t.Context(), lab.Request{Study: describe.Name, Source: source})
	d, ok := result.(*describe.Result)
	if err != nil || !ok {
		t.Fatalf("%s: %v", source, err)
	}
	return d
}

func TestKindsAndSigns(t *testing.T) {
	for source, want := range map[string]string{
		"x' = -x":                               "[] true",
		"x(n+1) = 3x(1 - x)":                    "[map] true",
		"x(n+1) = 1 - 1.4x^2":                   "[map] false",
		"x' = -x(t - 1); every 1 after 2":       "[delay lag] false",
		"dx = -x dt + dW":                       "[noise] false",
		"dx = (1 - x)dt + sqrt(x)dW":            "[noise] true",
		"randomly at rate x: x -> poisson(2*x)": "[chance] true",
	} {
		d := describing(t, source+"; x(0) = 0.5")
		if got := fmt.Sprint(d.Kinds, d.States[0].Nonnegative); got != want || d.Kinds == nil {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}

func TestWhatAMapAddsIsMarkedAndNotPrinted(t *testing.T) {
	d := describing(t, "x(n+1) = x(n-1); x(0) = 1")
	if d.States[0].Recalls || !d.States[1].Recalls || !d.Impulses[0].Generation || len(d.Equations) != 1 || strings.Count(d.LaTeX(), "(0)") != 1 {
		t.Errorf("got %+v", d)
	}
}
