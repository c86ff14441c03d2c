package study_test

import (
	"fmt"
	"math"
	"testing"

	"saltus/core/study"
)

func orbitsIn(t *testing.T, source string, order int) []study.Orbit {
	t.Helper()
	return solve[*study.Orbits](t, study.Request{Study: "orbit", Source: source, Order: &order}).Orbits
}

// ring has the cycles r² = roots of growth(r²), of period 2π, around (centre, centre).
func ring(centre, unit float64, growth, rest string) string {
	return fmt.Sprintf("u = x - %[1]v; w = y - %[1]v; s = (u^2 + w^2)/%[2]v^2; x' = u*(%[3]s) - w; y' = w*(%[3]s) + u; y(0) = %[1]v; %[4]s",
		centre, unit, growth, rest)
}

func TestRestIsNoOrbit(t *testing.T) {
	for name, source := range map[string]string{
		"focus":              "x' = y; y' = -x - 0.2*y; when y falls to 0; x(0) = 1; y(0) = 0",
		"weak, shifted":      "x' = y - 3; y' = 5 - x - 0.002*(y - 3); when y falls to 3; x(0) = 1; y(0) = 4",
		"far along one axis": "x' = y; y' = 1e6 - x - 0.1*y; x(0) = 1e6 + 1; y(0) = 0",
		"cubic damping":      "x' = y; y' = 7 - x - y^3; x(0) = 7.1; y(0) = 0",
		"quintic damping":    "x' = y; y' = -x - y^5; x(0) = 1; y(0) = 0",
		"before a Hopf":      ring(2, 1, "-1e-6 - s", "x(0) = 3"),
		"at a Hopf":          ring(2, 1, "-s", "x(0) = 3"),
		"under a clock":      "x' = y; y' = 5 - 100*x - 3*y; every 1; x(0) = 1; y(0) = 0",
		"bounce":             "h' = v; v' = -9.8; when h falls to 0: v -> -0.97*v; h(0) = 1; v(0) = 0",
		"shifted bounce":     "h' = v - 2; v' = -9.8; when h falls to 5: v -> 2 - 0.9*(v - 2); h(0) = 6; v(0) = 0",
		"shaken bounce":      "h' = v; v' = 0.3*sin(2*pi*t) - 1; period 1; when h falls to 0: v -> -0.1*v; h(0) = 1; v(0) = 0",
	} {
		equal(t, name, len(orbitsIn(t, source, 1)), 0)
	}
	focus := study.Request{Study: "map", Source: "x' = y; y' = -x - 0.2*y; when y falls to 0; x(0) = 1; y(0) = 0"}
	equal(t, "fixed points", len(solve[*study.ReturnMap](t, focus).Fixed), 0)
}

func TestSmallCyclesAreOrbits(t *testing.T) {
	for _, c := range []struct {
		source         string
		centre, radius float64
	}{
		{ring(1000, 0.01, "1 - s", "when y rises to 1000; x(0) = 1000.02"), 1000, 0.01},
		{ring(2, 1, "1e-6 - s", "x(0) = 3"), 2, 1e-3},
	} {
		orbits := orbitsIn(t, c.source, 1)
		if len(orbits) != 1 {
			t.Fatalf("%s: %d orbits", c.source, len(orbits))
		}
		tolerance{Rel: 1e-5}.check(t, "radius", orbits[0].Before[0][0]-c.centre, c.radius)
		equal(t, "doubled", len(orbitsIn(t, c.source, 2)), 0)
	}
}

// The logistic map's orbit of order 2 has the points (r + 1 ± √((r - 3)(r + 1)))/2r.
func TestDoubledOrbitExistsOnlyPastTheFlip(t *testing.T) {
	for _, c := range []struct{ r, shift, unit float64 }{{3 - 1e-8, 0, 1}, {3, 0, 1}, {3 + 1e-6, 0, 1}, {3, 1000, 0.01}, {3.2, 1000, 0.01}} {
		source := fmt.Sprintf("u = (x - %[2]v)/%[3]v; x' = 0; every 1: x -> %[2]v + %[3]v*%[1]v*u*(1 - u); x(0) = %[2]v + 0.3*%[3]v", c.r, c.shift, c.unit)
		gaps, want := []float64{}, []float64{}
		for _, o := range orbitsIn(t, source, 2) {
			gaps = append(gaps, math.Abs(o.Before[0][0]-o.Before[1][0]))
		}
		if c.r > 3 {
			want = append(want, c.unit*math.Sqrt((c.r-3)*(c.r+1))/c.r)
		}
		tolerance{Rel: 1e-5}.checkAll(t, source, gaps, want)
	}
}

// The maxima of x lie on two curves here, and a flight from one to the other is no cycle.
func TestBothEndsLieOnOneSheet(t *testing.T) {
	orbits := orbitsIn(t, "x' = -y + x*s; y' = x + y*s; s = if(x^2 + y^2 < 1, 1, -1); x(0) = 0.1; y(0) = 0", 1)
	equal(t, "orbits", len(orbits), 1)
	orbits = orbitsIn(t, "u = x - 1000; s = (u^2 + y^2)/1e-4; x' = u*(1 - s) - y; y' = y*(1 - s) + u; x(0) = 1000.001; y(0) = 0", 1)
	equal(t, "small orbits", len(orbits), 1)
}
