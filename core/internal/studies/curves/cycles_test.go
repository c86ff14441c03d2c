package curves_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func cycleBox(model, param string, from, to float64, param2 string, from2, to2 float64, maxOrder int) study.Request {
	r := study.Request{Study: "curves", Model: model, Param: param, From: &from, To: &to, Param2: param2, From2: &from2, To2: &to2, MaxOrder: &maxOrder}
	if strings.Contains(model, "\n") {
		r.Model, r.Source = "", model
	}
	return r
}

func cycleCurves(t *testing.T, r study.Request) *study.Curves {
	t.Helper()
	result, err := study.Solve(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return result.(*study.Curves)
}

// cycleCurveOn returns the one curve of cycles of a type on all of whose nodes the first parameter is at(second).
func cycleCurveOn(t *testing.T, result *study.Curves, kind string, at func(float64) float64) study.BifurcationCurve {
	t.Helper()
	found := slices.DeleteFunc(slices.Clone(result.Curves), func(c study.BifurcationCurve) bool {
		return c.Type != kind || c.Order == 0 || slices.ContainsFunc(c.Line, func(node [2]float64) bool { return !(math.Abs(node[0]-at(node[1])) < 1e-8) })
	})
	if len(found) != 1 {
		t.Fatalf("%d %s curves have the closed form, among %v", len(found), kind, result.Curves)
	}
	return found[0]
}

func TestThresholdsOfInvasionInClosedForm(t *testing.T) {
	// In Baek's own example D/e = a/b, which hides half of his formula.
	baek := cycleBox("baek2012", "q", 0, 2, "p", 0.1, 0.6, 1)
	baek.Set = map[string]float64{"a": 1, "b": 0.6, "h": 0.3}
	for _, c := range []struct {
		request    study.Request
		thresholds []func(float64) float64
	}{
		{baek, []func(float64) float64{func(p float64) float64 {
			const a, b, d, e, h = 1, 0.6, 0.4, 0.8, 0.3
			return math.Pow(1-p, -d/a)*math.Pow((a-b*h*(1-p))/(a-b*h), d/a-e/b) - 1
		}}},
		// Zhao and Dai's Theorem 7 has a bound for each prey.
		{cycleBox("zhao2014", "p", 0.9, 1.5, "T", 5, 7, 1), []func(float64) float64{
			func(period float64) float64 { return 0.9 * 15 * period * 0.1 / (0.35 * 20) },
			func(period float64) float64 { return 0.8 * 12 * period * 0.1 / (0.8 * 0.4 * 15) },
		}},
		{cycleBox("pulse-harvesting", "E", 0, 0.99, "T", 0.2, 5, 4), []func(float64) float64{
			func(period float64) float64 { return 1 - math.Exp(-period) },
		}},
		// The mean of the susceptible is 1/R₀.
		{cycleBox("pulse-vaccination", "p", 0.1, 0.8, "T", 0.5, 2, 1), []func(float64) float64{func(period float64) float64 {
			lack, decay := (1-12.1/60)*0.1*period, math.Exp(-0.1*period)
			return lack * (1 - decay) / (1 - decay - lack*decay)
		}}},
	} {
		t.Run(c.request.Model, func(t *testing.T) {
			result := cycleCurves(t, c.request)
			for _, at := range c.thresholds {
				if curve := cycleCurveOn(t, result, "transcritical", at); curve.Ends != [2]string{"range", "range"} || curve.Absent == nil {
					t.Errorf("the ends are %v, and absent are %v", curve.Ends, curve.Absent)
				}
			}
		})
	}
}

// The damping vanishes on the energy level a - b², and the level 0 has the saddle's two loops.
func TestHomoclinicCurve(t *testing.T) {
	const source = `x' = y
y' = x - x^3 - y*tanh(y^2/2 - x^2/2 + x^4/4 - a + b^2)
a = -0.1; b = 0
x(0) = 1.2; y(0) = 0`
	curve := cycleCurveOn(t, cycleCurves(t, cycleBox(source, "a", -0.05, 0.1, "b", -0.2, 0.2, 1)), "homoclinic", func(b float64) float64 { return b * b })
	if curve.Ends != [2]string{"range", "range"} {
		t.Errorf("the ends are %v", curve.Ends)
	}
}

const ringOfFlips = `x' = 0
every 1: x -> (a^2 + b^2 - 1.25)*x + 0.1*x^2
a = 0; b = 0
x(0) = 0.1`

// The fixed point 0 has the multiplier -1 on the circle of radius 1/2.
func TestClosedCurveOfCyclesIsTheSameForAnyWorkers(t *testing.T) {
	request := cycleBox(ringOfFlips, "a", -0.8, 0.8, "b", -0.8, 0.8, 1)
	request.Workers = 1
	result := cycleCurves(t, request)
	if len(result.Curves) != 1 || result.Curves[0].Ends != [2]string{"loop", "loop"} {
		t.Fatalf("got %v", result.Curves)
	}
	line, turned := result.Curves[0].Line, 0.0
	for i, node := range line[1:] {
		turned += math.Asin((line[i][0]*node[1] - line[i][1]*node[0]) / 0.25)
		if radius := math.Hypot(node[0], node[1]); math.Abs(radius-0.5) > 1e-8 {
			t.Errorf("the radius is %v", radius)
		}
	}
	if math.Abs(math.Abs(turned)-2*math.Pi) > 1e-6 {
		t.Errorf("the line turns by %v", turned)
	}
	request.Workers = 4
	if other := cycleCurves(t, request); !reflect.DeepEqual(other.Curves, result.Curves) {
		t.Error("four workers give other curves")
	}
}

func TestCurvesOfCyclesCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	request, latest := cycleBox(ringOfFlips, "a", -0.8, 0.8, "b", -0.8, 0.8, 1), 0.0
	request.Progress = func(done, total int) {
		if latest = float64(done) / float64(total); latest > 0.2 {
			cancel()
		}
	}
	_, err := study.Solve(ctx, request)
	if !errors.Is(err, context.Canceled) || latest > 0.6 {
		t.Errorf("got %v, after the share %v of the work", err, latest)
	}
}

// The map has no value above b = 0.25.
func TestLostCurveOfCyclesSaysWhereAndWhy(t *testing.T) {
	const source = "x' = 0\nevery 1: x -> 1 - a*x + 1e-3*sqrt(0.25 - b)\na = 0.5; b = 0\nx(0) = 0.1"
	result := cycleCurves(t, cycleBox(source, "a", 0.5, 1.4, "b", -0.5, 0.4, 1))
	if !slices.ContainsFunc(result.Warnings, func(w string) bool {
		return strings.HasPrefix(w, "lost: A flip curve of order 1") && strings.Contains(w, "a = 1, b = 0.25, because")
	}) {
		t.Errorf("the warnings are %q", result.Warnings)
	}
}
