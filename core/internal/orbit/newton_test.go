package orbit

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

const (
	// harvested has a cycle of multiplier exp(-1) / (1 - p), which meets the empty state at p = 1 - exp(-1).
	harvested = "p = 0.3; x' = x*(1 - x); x(0) = 0.5; every 1: x -> (1 - p)*x"
	// drifting is the start of a model whose return map is the formula that follows, since the jump
	// undoes the drift.
	drifting  = "a = 0; x' = 1; x(0) = 0; every 1: x -> -1 + "
	quadratic = drifting + "a - x^2"
)

// harvestedStock is the cycle of harvested, just before the harvest.
func harvestedStock(p float64) float64 { return (math.E*(1-p) - 1) / ((math.E - 1) * (1 - p)) }

// familyOf frees a model's only parameter, and sets it to value. Its variables have the size 1.
func familyOf(t *testing.T, source string, value, low, high float64) *Family {
	t.Helper()
	model, err := lang.Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	f := &Family{Map: poincare.New(model).NewMap(), Low: low, High: high}
	f.Problem = poincare.Problem{Setting: hybrid.Setting{Rtol: 1e-11, Params: []float64{value}}}
	for v := range f.Map.Sizes {
		f.Map.Sizes[v], f.Map.Scales[v] = 1, 1
	}
	if err := f.Select(value); err != nil {
		t.Fatal(err)
	}
	return f
}

func (f *Family) refined(t *testing.T, state ...float64) *Orbit {
	t.Helper()
	o, err := Refine(f.Map, []poincare.Point{f.Map.Near(state)})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// For a - x² - x, each error of Newton's method is the square of the last over 2x + 1.
func TestNewtonConvergesQuadratically(t *testing.T) {
	const a, fixed = 2, 1
	f := familyOf(t, quadratic, a, 0, 3)
	s, err := shoot(f.Map, []poincare.Point{f.Map.Near([]float64{1.4})})
	if err != nil {
		t.Fatal(err)
	}
	for range 3 {
		x := s.point(0).Value(0)
		s = s.descend(linear.Solve(s.jacobian(0), s.miss), 1, false, 1)
		if s == nil {
			t.Fatalf("no full step from %v", x)
		}
		near(t, "the error", s.point(0).Value(0)-fixed, (x-fixed)*(x-fixed)/(2*x+1), 1e-10)
	}
}

func TestPulseHarvestingHasItsStockAndMultiplier(t *testing.T) {
	for _, p := range []float64{0.1, 0.3, 0.6} {
		o := familyOf(t, harvested, p, 0, 1).refined(t, 1.2*harvestedStock(p))
		near(t, "the stock", o.Points()[0].Value(0), harvestedStock(p), 1e-9)
		near(t, "the multiplier", real(o.Multipliers[0]), math.Exp(-1)/(1-p), 1e-9)
		if !o.Stable() || o.Period != 1 {
			t.Errorf("p = %v: %s with the period %v", p, o.Stability(), o.Period)
		}
	}
}

// The cycle of r' = m r - r³ has the radius √m, and contracts at the rate 2 m for the time 2π.
func TestTheHopfNormalFormHasItsRadiusAndMultiplier(t *testing.T) {
	const m = 0.2
	source := "m = 0.2; x' = m*x - y - x*(x^2 + y^2); y' = x + m*y - y*(x^2 + y^2); x(0) = 1; y(0) = 0; when y rises to 0: x -> x"
	o := familyOf(t, source, m, 0, 1).refined(t, 0.6, 0)
	near(t, "the radius", o.Points()[0].Value(0), math.Sqrt(m), 1e-9)
	near(t, "the period", o.Period, 2*math.Pi, 1e-9)
	near(t, "the multiplier's error", cmplx.Abs(o.Multipliers[0]-complex(math.Exp(-4*math.Pi*m), 0)), 0, 1e-9)
}

func TestNoOrbitIsInvented(t *testing.T) {
	f := familyOf(t, quadratic, -0.26, -1, 1)
	_, err := Refine(f.Map, []poincare.Point{f.Map.Near([]float64{-0.45})})
	if !errors.Is(err, ErrNoConvergence) {
		t.Errorf("beyond the fold: got %v", err)
	}
	_, err = f.Refine([]poincare.Point{f.Map.Near([]float64{0.3}), f.Map.Near([]float64{0.4})}, 0.5)
	if !errors.Is(err, LowerOrderError{1}) {
		t.Errorf("order 2 before the flip: got %v", err)
	}
}
