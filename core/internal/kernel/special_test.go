package kernel

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"saltus/core/internal/expr"
)

func special(name string, order int, x node) node {
	if name == "lgamma" {
		return x.Call(expr.LogGamma)
	}
	ops := map[string]expr.Op{"polygamma": expr.Polygamma, "besselj": expr.BesselJ, "bessely": expr.BesselY, "besseli": expr.BesselI}
	return x.OfOrder(ops[name], order)
}

func TestSpecialFunctionsMatchTheirTables(t *testing.T) {
	table, err := os.ReadFile("testdata/special.txt")
	if err != nil {
		t.Fatal(err)
	}
	var g expr.Graph
	for line := range strings.Lines(string(table)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var name string
		var order int
		var x, want, size float64
		if _, err := fmt.Sscan(line, &name, &order, &x, &want, &size); err != nil {
			t.Fatal(err)
		}
		got := Evaluate([]node{special(name, order, g.Leaf(expr.Time, 0))}, x, nil, nil)[0]
		if !(math.Abs(got-want) <= 4e-15*size) {
			t.Errorf("%s of the order %d at %v: got %v, want %v", name, order, x, got, want)
		}
	}
}

func TestErrorFunctionsMatchTheStandardLibrary(t *testing.T) {
	for op, want := range map[expr.Op]func(float64) float64{expr.Erf: math.Erf, expr.Erfc: math.Erfc} {
		f := unary(op)
		for _, x := range append(arguments(26), 1e300, -1e300) {
			if got := f(x); !agree(got, want(x), 1.5e-15) {
				t.Fatalf("op %d at %v: got %v, want %v", op, x, got, want(x))
			}
		}
	}
}

func TestSpecialFunctionsAtTheirEdges(t *testing.T) {
	var g expr.Graph
	inf, nan := math.Inf(1), math.NaN()
	for _, c := range []struct {
		name    string
		order   int
		x, want float64
	}{
		{"lgamma", 0, 0, inf}, {"lgamma", 0, -3, inf}, {"lgamma", 0, 1, 0}, {"lgamma", 0, 2, 0}, {"lgamma", 0, inf, inf}, {"lgamma", 0, nan, nan},
		{"besselj", 0, 0, 1}, {"besselj", 3, 0, 0}, {"besselj", 0, nan, nan}, {"besseli", 0, 0, 1}, {"besseli", 1, -inf, -inf}, {"besseli", 0, nan, nan},
		{"bessely", 0, 0, -inf}, {"bessely", 50, 1e-30, -inf}, {"bessely", 1, -1, nan},
	} {
		if got := Evaluate([]node{special(c.name, c.order, g.Leaf(expr.Time, 0))}, c.x, nil, nil)[0]; !agree(got, c.want, 0) {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

func TestSpecialDerivativesMatchDifferences(t *testing.T) {
	var g expr.Graph
	x := g.Leaf(expr.Time, 0)
	cases := []node{x.Call(expr.Erf), x.Call(expr.Erfc), x.Call(expr.LogGamma)}
	for _, op := range []expr.Op{expr.Polygamma, expr.BesselJ, expr.BesselY, expr.BesselI} {
		cases = append(cases, x.OfOrder(op, 0), x.OfOrder(op, 3))
	}
	for _, n := range cases {
		f := NewFunction([]node{n, g.Partial(x)(n)})
		above := f.At(1.3+1e-5, nil, nil)[0]
		want := (above - f.At(1.3-1e-5, nil, nil)[0]) / 2e-5
		if got := f.At(1.3, nil, nil)[1]; math.IsNaN(got) || !agree(got, want, 1e-8) {
			t.Errorf("op %d of the order %d: got %v, want %v", n.Op, n.Order(), got, want)
		}
	}
}
