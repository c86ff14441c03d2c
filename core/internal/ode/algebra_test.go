package ode_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/ode"
)

func TestTurnsFindsAllExtremaOfAChebyshevPolynomial(t *testing.T) {
	// T₇(2s − 1) turns where its argument is cos(kπ/7).
	p := ode.Polynomial{-1, 98, -1568, 9408, -26880, 39424, -28672, 8192}
	var want []float64
	for k := 6.0; k > 0; k-- {
		want = append(want, (1+math.Cos(k*math.Pi/7))/2)
	}
	if got := p.Turns(nil); len(got) != len(want) || !floats.EqualApprox(got, want, 1e-11) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := p.Root(0, want[0], -1, 1), (1-math.Cos(math.Pi/14))/2; math.Abs(got-want) > 1e-15 {
		t.Errorf("the first zero is %v, want %v", got, want)
	}
}

func TestLUSolvesWhereItMustPivot(t *testing.T) {
	var m ode.LU
	m.Reset(3)
	m.Rows = [][]float64{{0, 2, 1}, {1e-20, 1, 3}, {4, 0, 1}}
	m.Factor()
	b := []float64{7, 11, 7}
	m.Solve(b)
	if !floats.EqualApprox(b, []float64{1, 2, 3}, 1e-14) {
		t.Errorf("got %v, want 1, 2, 3", b)
	}
}

func TestThePropagatorHasOrderNine(t *testing.T) {
	// A rotation at the speed 1 + t turns by h + h²/2.
	miss := func(h float64) float64 {
		var a [ode.RadauStages][]float64
		for k, s := range ode.RadauNodes {
			a[k] = []float64{0, -1 - s*h, 1 + s*h, 0}
		}
		y := make([]float64, 4)
		new(ode.Propagator).Step(2, h, &a, y)
		sin, cos := math.Sincos(h + h*h/2)
		return floats.Distance(y, []float64{cos, -sin, sin, cos}, 2)
	}
	if order := math.Log2(miss(0.3)/miss(0.15)) - 1; !(math.Abs(order-9) < 0.5) {
		t.Errorf("the order is %.2f", order)
	}
}

// stiff is x′ = −10⁸ (x − cos t) − sin t from x(0) = 1, whose solution is cos t.
type stiff struct{ h float64 }

func (e stiff) Rates(s float64, changes, rates []float64) {
	rates[0] = -1e8*(1+changes[0]-math.Cos(s*e.h)) - math.Sin(s*e.h)
}

func (stiff) Tolerances(_, tolerances []float64) { tolerances[0] = 1e-8 }

func TestRadauStepsOverAFastDecay(t *testing.T) {
	m, jacobian := ode.NewRadau(1), ode.NewJacobian([][]int{{0}})
	m.Jacobians, jacobian.Entries[0][0], jacobian.Sizes[0] = []*ode.Jacobian{jacobian}, -1e8, 1
	share := m.Try(stiff{0.2}, 0.2)
	shape := m.Shape(0)
	if change, _ := shape.At(0.5); !(share <= 1) || !(math.Abs(1+change-math.Cos(0.1)) < 1e-8) {
		t.Errorf("x(0.1) = %v with the error share %v, want %v", 1+change, share, math.Cos(0.1))
	}
}
