package expr

import (
	"math"
	"testing"
)

func within(tolerance, got, want float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func TestSimplifyingAndGatingKeepValues(t *testing.T) {
	for f, p := range samples {
		var g Graph
		n := f.in(&g)
		if got, want := valueOf(n, p), f.at(p); !within(1e-11, got, want) {
			t.Fatalf("%v at %v is %v once simplified, want %v", f, p, got, want)
		}
		if got, want := valueOf(g.Gated()(n), p), valueOf(n, p); got != want {
			t.Fatalf("%v at %v is %v once gated, want %v", f, p, got, want)
		}
	}
}

func TestDerivativesAgreeWithDifferences(t *testing.T) {
	compared, seen := 0, map[Op]bool{}
	for f, p := range samples {
		var g Graph
		n := f.in(&g)
		slope := func(h float64) float64 { return (f.at(point{p[0] + h, p[1] - 2*h}) - f.at(p)) / h }
		const h = 1e-6
		// The two sides differ next to a kink or a pole, where differences are no reference.
		if !within(1e-4, slope(h), slope(-h)) {
			continue
		}
		along := g.Along(map[*Node]*Node{g.Leaf(Var, 0): g.Const(1), g.Leaf(Var, 1): g.Const(-2)})
		got, want := valueOf(along(n), p), (slope(h)+slope(-h))/2
		// The chain rule gives 0·∞ for such as sqrt(x - x).
		if math.IsNaN(got) {
			continue
		}
		if !within(1e-6, got, want) {
			t.Fatalf("%v at %v has the slope %v, want %v", f, p, got, want)
		}
		compared++
		seen[n.Op] = seen[n.Op] || got != 0
	}
	if compared < sampleCount*95/100 {
		t.Errorf("only %d of %d derivatives could be compared", compared, sampleCount)
	}
	// The kernel tests the special functions, which package math mostly lacks.
	for op := Pow; op <= LambertWLower; op++ {
		if !seen[op] {
			t.Errorf("no derivative of operation %d was compared", op)
		}
	}
}

func TestKnownForms(t *testing.T) {
	var g Graph
	x, y, s, one := g.Leaf(Var, 0), g.Leaf(Var, 1), g.Leaf(Bound, 0), g.Const(1)
	integral := func(body, to *Node) *Node { return g.Apply(Integral, body, s, one, to) }
	for name, pair := range map[string][2]*Node{
		"constants fold":       {g.Const(2).Times(3).Plus(1), g.Const(7)},
		"neutral elements":     {x.Plus(0).Times(1).Div(one).Sub(y.Times(0)), x},
		"signs cancel":         {x.Sub(y.Neg()).Neg().Times(-1), x.Add(y)},
		"whole power":          {x.Pow(g.Const(-4)), one.Div(x.Mul(x).Mul(x.Mul(x)))},
		"half power":           {x.Pow(g.Const(0.5)), x.Call(Sqrt)},
		"exp(x) - 1":           {x.Call(Exp).Sub(one), x.Call(Expm1)},
		"log(1 - x)":           {one.Sub(x).Call(Log), x.Neg().Call(Log1p)},
		"a choice made twice":  {x.Select(x.Select(y, s), one), x.Select(y, one)},
		"another's derivative": {g.Partial(y)(x.Call(Sin)), g.Const(0)},
		"a step's derivative":  {g.Partial(x)(x.Heav().Add(x.Call(Floor))), g.Const(0)},
		"by the upper limit":   {g.Partial(x)(integral(s.Call(Sin), x)), x.Call(Sin)},
		"under the integral":   {g.Partial(x)(integral(s.Mul(x), y)), integral(s, y)},
		"substitution at once": {g.Substitute(map[*Node]*Node{x: y, y: x})(x.Sub(y)), y.Sub(x)},
		"and then simplified":  {g.Substitute(map[*Node]*Node{y: one})(x.Pow(y)), x},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got %+v, want %+v", name, pair[0], pair[1])
		}
	}
	if x.Plus(1).Plus(2) == x.Plus(3) {
		t.Error("a sum was regrouped, which changes its rounding")
	}
	if n := integral(s.Mul(x), y); n.Has(s) || n.Uses != UsesVar|UsesIntegral || Variables(n) != 0b11 {
		t.Errorf("an integral does not close its variable: %+v", n)
	}
}

func TestEqualExpressionsAreOneNode(t *testing.T) {
	var g, other Graph
	for f := range samples {
		n := f.in(&g)
		size := g.Size()
		if f.in(&g) != n || g.Size() != size {
			t.Fatalf("%v was built twice", f)
		}
		if copied := other.Rewrite(nil)(n); copied == n || copied != f.in(&other) {
			t.Fatalf("%v was not copied into the other graph", f)
		}
	}
}

// As a tree, this expression would have 2^50 leaves.
func TestSharedPartsAreVisitedOnce(t *testing.T) {
	const depth = 50
	var g Graph
	x := g.Leaf(Var, 0)
	n := x
	for range depth {
		n = n.Add(n)
	}
	walked, rewritten := 0, 0
	Walk(func(*Node) { walked++ }, n, nil, n)
	g.Rewrite(func(*Node, func(*Node) *Node) *Node {
		rewritten++
		return nil
	})(n)
	if slope := g.Partial(x)(n); walked != depth+1 || rewritten != depth+1 || !slope.Is(1<<depth) {
		t.Errorf("%d nodes walked, %d rewritten, and the slope is %v", walked, rewritten, slope.Value)
	}
}

func TestAShutGateHidesWhatIsUndefined(t *testing.T) {
	var g Graph
	x := g.Leaf(Var, 0)
	gated := g.Gated()(x.Heav().Mul(x.Call(Sqrt)))
	for at, want := range map[float64]float64{-4: 0, 4: 2} {
		if got := valueOf(gated, point{at}); got != want {
			t.Errorf("heav(x)*sqrt(x) at %v is %v, want %v", at, got, want)
		}
	}
}
