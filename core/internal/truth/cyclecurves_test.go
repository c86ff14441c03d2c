package truth

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

var cycleChartRounds = flag.Int("cycle-charts", 2, "how many models to generate of each family with curves of cycles")

func TestCurvesOfCyclesOnGeneratedModels(t *testing.T) {
	for _, family := range []struct {
		name string
		make func(dice) cycleChart
	}{
		{"henon", henonChart}, {"delayed", delayedChart}, {"cusp", cuspChart}, {"harvest", harvestChart},
		{"reset", resetChart}, {"stop", stopChart}, {"bautin", bautinChart},
	} {
		for seed := *first; seed < *first+*cycleChartRounds; seed++ {
			t.Run(fmt.Sprint(family.name, seed), func(t *testing.T) {
				t.Parallel()
				d := dice{rand.New(rand.NewPCG(uint64(seed), uint64(len(family.name))))}
				family.make(d).check(t, d)
			})
		}
	}
}

// check disguises the parameters too.
func (c cycleChart) check(t *testing.T, d dice) {
	t.Helper()
	units := [2]float64{d.decades(-6, 6), d.decades(-6, 6)}
	c.helpers = append(c.helpers,
		text("a = first/%s", units[0]), text("b = second/%s", units[1]), fmt.Sprintf("first = %v; second = %v", units[0]*c.high[0], units[1]*c.high[1]))
	source := disguise(c.specimen, d).source
	result, err := study.Solve(t.Context(), study.Request{Study: "curves", Source: source, Options: map[string]any{
		"param": "first", "from": units[0] * c.low[0], "to": units[0] * c.high[0],
		"param2": "second", "from2": units[1] * c.low[1], "to2": units[1] * c.high[1], "maxOrder": c.maxOrder,
	}})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	found := result.(*study.Curves)
	curves := slices.DeleteFunc(found.Curves, func(c study.BifurcationCurve) bool { return c.Order == 0 })
	points := slices.DeleteFunc(found.Points, func(p study.CurvePoint) bool { return p.Order == 0 })
	if len(curves) != len(c.borders) || len(points) != len(c.corners) || strings.Contains(fmt.Sprint(found.Warnings), "of order") {
		t.Errorf("%d curves and %d points, want %d and %d: %v", len(curves), len(points), len(c.borders), len(c.corners), found.Warnings)
	}
	for _, border := range c.borders {
		i := slices.IndexFunc(curves, func(c study.BifurcationCurve) bool { return c.Type == border.kind && c.Order == border.order })
		if i < 0 {
			t.Errorf("no %s of order %d", border.kind, border.order)
		} else if fault := border.fault(curves[i], units, c.high[0]-c.low[0]); fault != "" {
			t.Errorf("%s of order %d: %s", border.kind, border.order, fault)
		}
	}
	for _, corner := range c.corners {
		if !slices.ContainsFunc(points, func(p study.CurvePoint) bool {
			return p.Type == corner.kind && math.Hypot(p.Value/units[0]-corner.a, p.Value2/units[1]-corner.b) < 1e-6
		}) {
			t.Errorf("no %v among %v", corner, points)
		}
	}
	if t.Failed() {
		t.Log(source)
	}
}

// fault says how a curve differs from the border, or is empty.
func (c cycleBorder) fault(curve study.BifurcationCurve, units [2]float64, width float64) string {
	var line [][2]float64
	low, high := math.Inf(1), math.Inf(-1)
	for _, node := range curve.Line {
		a, b := node[0]/units[0], node[1]/units[1]
		if c.twin {
			a = math.Abs(a)
		}
		if !(math.Abs(a-c.at(b)) < 1e-7) {
			return fmt.Sprintf("a = %v at b = %v, want %v", a, b, c.at(b))
		}
		line, low, high = append(line, [2]float64{a, b}), min(low, b), max(high, b)
	}
	if ends := curve.Line[0][0] * curve.Line[len(line)-1][0]; math.Abs(low-c.from) > 1e-6 || math.Abs(high-c.to) > 1e-6 || c.twin && ends > 0 {
		return fmt.Sprintf("b runs from %v to %v, with the ends %v", low, high, curve.Ends)
	}
	for _, stretch := range curve.Stretches {
		for i := stretch.First; i < stretch.Last; i++ {
			a, b := (line[i][0]+line[i+1][0])/2, (line[i][1]+line[i+1][1])/2
			if stretch.Visible != c.visible(b) || math.Abs(a-c.at(b)) > 2e-4*width {
				return fmt.Sprintf("midway at b = %v, a is %v for %v, and visible is %v", b, a, c.at(b), stretch.Visible)
			}
		}
	}
	return ""
}
