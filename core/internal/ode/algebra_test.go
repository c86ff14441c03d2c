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
	share := m.Try(stiff{0.2}, 0.2, ode.Afresh)
	shape := m.Shape(0)
	if change, _ := shape.At(0.5); !(share <= 1) || !(math.Abs(1+change-math.Cos(0.1)) < 1e-8) {
		t.Errorf("x(0.1) = %v with the error share %v, want %v", 1+change, share, math.Cos(0.1))
	}
}

// linear is x′ = Ax from a start, and counts its evaluations.
type linear struct {
	matrix [][]float64
	start  []float64
	calls  int
}

func (e *linear) Rates(_ float64, changes, rates []float64) {
	e.calls++
	for i, row := range e.matrix {
		rates[i] = ode.Dot(row, e.start) + ode.Dot(row, changes)
	}
}

func (*linear) Tolerances(_, tolerances []float64) {
	for i := range tolerances {
		tolerances[i] = 1e-7
	}
}

func TestNewtonSolvesALinearStepAtOnce(t *testing.T) {
	// A chain feeds a rotation so strongly that rows must be exchanged. Nothing feeds the last variable.
	e := &linear{
		matrix: [][]float64{{-1, 0, 0, 0, 5}, {1e3, -1e3, 0, 0, 0}, {0, 400, -1, -300, 0}, {0, 0, 300, -1, 7}, {0, 0, 0, 0, 2}},
		start:  []float64{1, 0, 1, 0, 0},
	}
	m, jacobian := ode.NewRadau(5), ode.NewJacobian([][]int{{0, 1, 2, 3, 4}})
	m.Jacobians, jacobian.Entries, jacobian.Sizes = []*ode.Jacobian{jacobian}, e.matrix, []float64{1, 1e-3, 1, 1e-3, 1}
	m.Try(e, 0.1, ode.Afresh)
	end := m.Changes[ode.RadauStages-1]
	// The second iteration only confirms the first, and one more evaluation gives the defect.
	if e.calls != 2*ode.RadauStages+1 || !(math.Abs(1+end[0]-math.Exp(-0.1)) < 1e-12) || end[4] != 0 {
		t.Errorf("changes %v after %d evaluations", end, e.calls)
	}
}

func TestAGuessContinuesThePolynomial(t *testing.T) {
	// x = t³/6 is its own extrapolation, so that one iteration is enough.
	e := &linear{matrix: [][]float64{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0, 0, 0, 0}}, start: []float64{0, 0, 0, 1}}
	m, jacobian := ode.NewRadau(4), ode.NewJacobian([][]int{{0, 1, 2, 3}})
	m.Jacobians, jacobian.Entries = []*ode.Jacobian{jacobian}, e.matrix
	m.Try(e, 3, ode.Afresh)
	for _, step := range []struct {
		guess   ode.Guess
		h, want float64
	}{{ode.Again, 1, 1.0 / 6}, {ode.Onward, 2, 27.0 / 6}} {
		e.calls = 0
		m.Try(e, step.h, step.guess)
		floats.Add(e.start, m.Changes[ode.RadauStages-1])
		if e.calls != ode.RadauStages+1 || !(math.Abs(e.start[0]-step.want) < 1e-12) {
			t.Errorf("x = %v after %d evaluations, want %v", e.start[0], e.calls, step.want)
		}
	}
}
