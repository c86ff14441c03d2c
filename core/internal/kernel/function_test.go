package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"saltus/core/internal/expr"
)

func unary(op expr.Op) func(float64) float64 {
	var g expr.Graph
	f := NewFunction([]node{g.Leaf(expr.Time, 0).Call(op)})
	return func(x float64) float64 { return f.At(x, nil, nil)[0] }
}

func agree(got, want, tolerance float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) ||
		!math.IsInf(want, 0) && math.Abs(got-want) <= tolerance*math.Abs(want)+1e-322
}

func arguments(largest float64) []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	xs := []float64{0, 1, -1, 0.5, 2, 1e-300, math.NaN(), math.Inf(1), math.Inf(-1)}
	for range 5000 {
		x := math.Pow(largest, 2*random.Float64()-1)
		xs = append(xs, x, -x, 8*random.Float64()-4)
	}
	return xs
}

func TestFunctionsMatchTheStandardLibrary(t *testing.T) {
	// The library's own Asin, Acos and Log10 lose digits near 1.
	for _, c := range []struct {
		op      expr.Op
		want    func(float64) float64
		largest float64
	}{
		{expr.Exp, math.Exp, 700}, {expr.Exp, math.Exp, 1e300}, {expr.Expm1, math.Expm1, 700},
		{expr.Log, math.Log, 1e300}, {expr.Log1p, math.Log1p, 1e300},
		{expr.Log10, func(x float64) float64 { return math.Log(x) / math.Ln10 }, 1e300},
		{expr.Sin, math.Sin, 1e5}, {expr.Cos, math.Cos, 1e5}, {expr.Tan, math.Tan, 1e5},
		{expr.Atan, math.Atan, 1e300},
		{expr.Asin, func(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }, 2},
		{expr.Acos, func(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }, 2},
		{expr.Sinh, math.Sinh, 700}, {expr.Cosh, math.Cosh, 700}, {expr.Tanh, math.Tanh, 1e300},
		{expr.Asinh, math.Asinh, 1e300}, {expr.Acosh, math.Acosh, 1e300}, {expr.Atanh, math.Atanh, 1e9},
	} {
		f := unary(c.op)
		for _, x := range arguments(c.largest) {
			if got, want := f(x), c.want(x); !agree(got, want, 1e-15) {
				t.Fatalf("op %d at %v: got %v, want %v", c.op, x, got, want)
			}
		}
	}
}

func TestPowers(t *testing.T) {
	var g expr.Graph
	f := NewFunction([]node{g.Leaf(expr.Var, 0).Pow(g.Leaf(expr.Var, 1))})
	inf := math.Inf(1)
	for _, c := range [][3]float64{
		{2, 3, 8}, {10, 3, 1000}, {10, -2, 0.01}, {9, 0.5, 3}, {-2, 3, -8}, {-2, 4, 16}, {3, 20, 3486784401},
		{0, 0, 1}, {0, 2.5, 0}, {0, -1, inf}, {-8, 0.5, math.NaN()}, {1, inf, 1}, {inf, -1, 0},
		{2, 2000, inf}, {2, -1074, 5e-324}, {0.5, inf, 0}, {math.NaN(), 2, math.NaN()},
	} {
		if got := f.At(0, c[:2], nil)[0]; !agree(got, c[2], 0) {
			t.Errorf("%v^%v = %v, want %v", c[0], c[1], got, c[2])
		}
	}
	for _, x := range arguments(1e100) {
		if got, want := f.At(0, []float64{x, 2.5}, nil)[0], x*x*math.Sqrt(x); !agree(got, want, 1e-15) {
			t.Fatalf("%v^2.5 = %v, want %v", x, got, want)
		}
	}
	for k, f := -20, unary(expr.Log10); k <= 20; k++ {
		if got := f(math.Pow10(k)); got != float64(k) {
			t.Errorf("log10(1e%d) = %v", k, got)
		}
	}
}

func TestLambertWInvertsItsDefinition(t *testing.T) {
	upper, lower := unary(expr.LambertW), unary(expr.LambertWLower)
	for _, w := range arguments(600)[9:] {
		f := upper
		if w < -1 {
			f = lower
		}
		if got := f(w * math.Exp(w)); !agree(got, w, 1e-15*(2+1/math.Abs(1+w))) {
			t.Fatalf("got %v, want %v", got, w)
		}
	}
	if upper(0) != 0 || upper(-1/math.E) != -1 || !math.IsNaN(upper(-0.4)) || !math.IsNaN(lower(0.1)) {
		t.Error("wrong at the ends of the domain")
	}
}

func TestIntegrals(t *testing.T) {
	var g expr.Graph
	x, s, u := g.Leaf(expr.Time, 0), g.Leaf(expr.Bound, 0), g.Leaf(expr.Bound, 1)
	over := func(body, bound, to node) node { return g.Apply(expr.Integral, body, bound, g.Const(0), to) }
	for name, c := range map[string]struct {
		integral node
		want     float64
	}{
		"smooth":     {over(s.Call(expr.Sin), s, x), 1 - math.Cos(2)},
		"kink":       {over(s.Plus(-0.3).Abs(), s, x), (0.09 + 1.7*1.7) / 2},
		"singular":   {over(s.Pow(g.Const(-0.5)), s, x), 2 * math.Sqrt2},
		"nested":     {over(over(s.Mul(u), u, s), s, x), 2},
		"derivative": {g.Partial(x)(over(s.Mul(x), s, x)), 6},
		"divergent":  {over(g.Const(1).Div(s), s, x), math.NaN()},
	} {
		if got := Evaluate([]node{c.integral}, 2, nil, nil)[0]; !agree(got, c.want, 1e-12) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	var g expr.Graph
	x := g.Leaf(expr.Time, 0)
	cases := []node{x.Pow(x), x.Div(x.Plus(1)), x.Min(x.Mul(x)), x.Max(x.Mul(x)), x.Neg().Abs(), x.Call(expr.Sqrt)}
	for op := range functions {
		argument := map[expr.Op]node{expr.Acosh: x.Plus(1), expr.LambertWLower: x.Neg()}[op]
		if argument == nil {
			argument = x
		}
		cases = append(cases, argument.Call(op))
	}
	for _, n := range cases {
		f := NewFunction([]node{n, g.Partial(x)(n)})
		above := f.At(0.3+1e-6, nil, nil)[0]
		want := (above - f.At(0.3-1e-6, nil, nil)[0]) / 2e-6
		if got := f.At(0.3, nil, nil)[1]; math.IsNaN(got) || !agree(got, want, 1e-8) {
			t.Errorf("op %d: got %v, want %v", n.Op, got, want)
		}
	}
}

func TestAssignmentsAreSimultaneous(t *testing.T) {
	p := NewProgram()
	c := p.Cells(3)
	r := p.Routine(p.Block(func(a *Assignments) {
		a.SetAll(c, []node{p.Read(c[1]), p.Read(c[0]), p.Read(c[0]).Add(p.Read(c[2]))})
	}))
	m := p.NewMachine()
	m.Lane(1).Store(c, []float64{1, 2, 4})
	m.Run(r, 1)
	var got [3]float64
	if m.Lane(1).Load(got[:], c); got != [3]float64{2, 1, 5} {
		t.Errorf("got %v", got)
	}
}

func TestARoughRootIsNeverFarOffAndNeverFalls(t *testing.T) {
	var g expr.Graph
	f := NewFunction([]node{RoughRoot(g.Leaf(expr.Time, 0), g.Const(3))})
	// The linear logarithm errs by up to 0.086, and 2^(0.086/16) is below 1.004.
	last := 0.0
	for x := 1e-300; x < 1e300; x *= 1.37 {
		got, least := f.At(3*x, nil, nil)[0], 0.93
		if x > 0.1 && x < 10 {
			least = 0.99
		}
		if ratio := got / math.Pow(x, 1.0/16); ratio < least || ratio > 1.004 || got <= last {
			t.Fatalf("at %v: got %v after %v", x, got, last)
		}
		last = got
	}
	if got := f.At(math.NaN(), nil, nil)[0]; got != 0 {
		t.Errorf("at NaN: got %v", got)
	}
}
