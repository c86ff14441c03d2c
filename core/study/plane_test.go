package study_test

import (
	"math"
	"testing"

	"saltus/core/study"
)

func planeOf(t *testing.T, source string, axes [2]string) *study.Geometry {
	t.Helper()
	var values []float64
	for v := -2.03; v < 2; v += 0.1 {
		values = append(values, v)
	}
	grid := [2][]float64{values, values}
	g, err := study.Plane(study.Request{Study: "run", Source: source},
		study.Window{Axes: axes, Curves: grid, Sources: grid, Field: [2][]float64{{1, 2}, {3}}})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestPlaneCurvesSatisfyTheirEquations(t *testing.T) {
	g := planeOf(t, `x' = x*(1 - x - y); y' = 1/x - y; x(0) = 0.1; y(0) = 0
when x^2 + y^2 rises to 1: x -> x/2, y -> y + 1
when x rises to 1 if y > 0: y -> 2*y`, [2]string{"x", "y"})
	for _, c := range []struct {
		name     string
		curves   [][][2]float64
		count    int
		residual func(x, y float64) float64
	}{
		{"crossing nullclines", g.Nullclines[0], 2, func(x, y float64) float64 { return x * (1 - x - y) }},
		{"hyperbola without its pole", g.Nullclines[1], 2, func(x, y float64) float64 { return x*y - 1 }},
		{"circle", g.Thresholds[0], 1, func(x, y float64) float64 { return x*x + y*y - 1 }},
		{"its image", g.Images[0], 1, func(x, y float64) float64 { return 4*x*x + (y-1)*(y-1) - 1 }},
		{"half line", g.Thresholds[1], 1, func(x, y float64) float64 { return math.Abs(x-1) + max(-y, 0) }},
		{"an image on its own threshold", g.Images[1], 0, nil},
	} {
		if len(c.curves) != c.count {
			t.Fatalf("%s: %d curves, want %d", c.name, len(c.curves), c.count)
		}
		for _, curve := range c.curves {
			for _, p := range curve {
				if !(math.Abs(c.residual(p[0], p[1])) < 1e-7) {
					t.Errorf("%s: %v is not on it", c.name, p)
				}
			}
		}
	}
	if circle := g.Thresholds[0][0]; circle[0] != circle[len(circle)-1] {
		t.Error("the circle is not closed")
	}
	if want := [2]float64{-8, -2.5}; g.Field[1] != want {
		t.Errorf("rates at (2, 3) are %v, want %v", g.Field[1], want)
	}
}

func TestPlaneLeavesOutWhatAHiddenVariableDecides(t *testing.T) {
	g := planeOf(t, "x' = y - z; y' = x; z' = 1; x(0) = 0; y(0) = 0; z(0) = 0; when z rises to 1: z -> 0", [2]string{"x", "y"})
	if g.Field != nil || g.Nullclines[0] != nil || g.Thresholds[0] != nil || len(g.Nullclines[1]) != 1 {
		t.Errorf("want only the nullcline of y, got %+v", g)
	}
}

func TestPlaneAgainstTimeIsASlopeField(t *testing.T) {
	g := planeOf(t, "x' = t*x; x(0) = 1", [2]string{"t", "x"})
	if want := [2]float64{1, 6}; g.Field[1] != want {
		t.Errorf("rates at t = 2, x = 3 are %v, want %v", g.Field[1], want)
	}
}
