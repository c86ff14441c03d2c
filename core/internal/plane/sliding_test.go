package plane_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/core/internal/plane"
)

func TestSlidingSegmentsAndTangentPoints(t *testing.T) {
	for source, want := range map[string]string{
		"x' = y; y' = -x - sign(y)": "boundary equilibrium (-1 0); boundary equilibrium (1 0); sticks (-1 0) (1 0)",
		// A block is carried by its belt until the spring tears it off.
		"x' = y; y' = -x - sign(y - 0.5)": "invisible tangent point (-1 0.5); slides (-1 0.5) (1 0.5); visible tangent point (1 0.5)",
		"x' = -y; y' = x + sign(y - 0.5)": "escapes (1 0.5) (-1 0.5); invisible tangent point (-1 0.5); visible tangent point (1 0.5)",
		// The motion along the switch meets at a pseudo-equilibrium.
		"x' = -y - sign(x); y' = 0.25 - y": "invisible tangent point (0 -1); invisible tangent point (0 1); slides (0 -1) (0 0.25); slides (0 1) (0 0.25)",
		// A segment that is shorter than a cell, a corner, and a switch that is curved.
		"x' = y; y' = -x - 0.001*sign(y)":              "boundary equilibrium (-0.001 0); boundary equilibrium (0.001 0); sticks (-0.001 0) (0.001 0)",
		"x' = y - 0.5; y' = if(x > 0, 1 - x, 1 - 2*x)": "",
		"x' = 1; y' = if(y > x^2, -1, 1)":              "invisible tangent point (-0.5 0.25); slides (-0.5 0.25) (0.5 0.25); visible tangent point (0.5 0.25)",
	} {
		m, err := lang.ParsePlain(source + "; x(0) = 0; y(0) = 0")
		if err != nil {
			t.Fatal(err)
		}
		var nodes []float64
		for k := range 40 {
			nodes = append(nodes, -2.01+0.103*float64(k))
		}
		segments, tangents := plane.Plane{Model: m, Axes: [2]int{0, 1}}.Sliding(plane.Grid{nodes, nodes})
		place := func(p plane.Point) string {
			return fmt.Sprintf("(%g %g)", math.Round(1e4*p[0])/1e4+0, math.Round(1e4*p[1])/1e4+0)
		}
		var got []string
		for _, s := range segments {
			verb, ends := "slides", []string{place(s.Line[0]), place(s.Line[len(s.Line)-1])}
			if s.Escaping {
				verb = "escapes"
			} else if s.Still {
				verb = "sticks"
				slices.Sort(ends)
			}
			got = append(got, verb+" "+strings.Join(ends, " "))
		}
		for _, tangent := range tangents {
			got = append(got, string(tangent.Contact)+" "+place(tangent.At))
		}
		if slices.Sort(got); strings.Join(got, "; ") != want {
			t.Errorf("%s:\n got %s\nwant %s", source, strings.Join(got, "; "), want)
		}
	}
}
