package orbit_test

import (
	"strings"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

func orbitNear(t *testing.T, source string, state ...float64) *orbit.Orbit {
	t.Helper()
	model, err := lang.Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	m := poincare.New(model).NewMap()
	copy(m.Sizes, state)
	copy(m.Scales, state)
	if err := m.Vary(poincare.Problem{Setting: hybrid.Setting{Rtol: 1e-10}}); err != nil {
		t.Fatal(err)
	}
	o, err := orbit.Refine(m, []poincare.Point{m.Near(state)})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestMethodsThatDisagreeSaySo(t *testing.T) {
	for method, source := range map[string]string{
		"the planar criterion": "x' = 1; y' = 1 - y; x(0) = 0; y(0) = 0; when x rises to 1: x -> 0, y -> y + 1",
		"Liouville's formula":  "x' = y - x; y' = 1 - 2*y; x(0) = 0; y(0) = 0; every 1: y -> y + 1",
	} {
		o := orbitNear(t, source, 1, 1)
		if got := o.Spectrum(1e5).Disagreement; got != "" {
			t.Errorf("a sound orbit: %s", got)
		}
		o.Returns[0].Divergence += 0.1
		if got := o.Spectrum(1e5).Disagreement; !strings.Contains(got, method) {
			t.Errorf("got %q, want a word of %s", got, method)
		}
	}
}

func TestAFlipIsMinusOneWithinItsError(t *testing.T) {
	for factor, want := range map[string]bool{"1": true, "0.9999": false, "1.0001": false} {
		if o := orbitNear(t, "x' = 1 - x; x(0) = 0; every 1: x -> 1 - exp(1)*x*"+factor, 0.5); o.AtFlip() != want {
			t.Errorf("multiplier %v: at a flip is %v", o.Multipliers, !want)
		}
	}
}
