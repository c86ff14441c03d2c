package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"strings"
	"testing"

	"saltus/core/study"
)

const harvested = "x' = r*x*(1 - x/K); every T: x -> (1 - p)*x; r = 0.8; K = 10; T = 2; p = 0.3; x(0) = 5"

type options = map[string]any

func sensing(source, of, method, vary string, more ...options) study.Request {
	all := options{"of": of, "method": method}
	if vary != "" {
		all["vary"] = []string{vary}
	}
	for _, some := range more {
		maps.Copy(all, some)
	}
	return study.Request{Study: "sensitivity", Source: source, Options: all}
}

func sense(t *testing.T, source, of, method, vary string, more ...options) *study.Sensitivity {
	t.Helper()
	return solve[*study.Sensitivity](t, sensing(source, of, method, vary, more...))
}

func warned(r *study.Sensitivity) string { return strings.Join(r.Warnings, "\n") }

func elasticities(r *study.Sensitivity) (list []float64) {
	for _, p := range r.Parameters {
		list = append(list, float64(p.Elasticity))
	}
	return list
}

func TestElasticitiesOfEveryKindOfModel(t *testing.T) {
	for _, c := range []struct {
		name, source, of, vary string
		want                   []float64
		within                 float64
	}{
		{"a formula", "x' = -x; R = b^2/g; b = 3; g = 2; x(0) = 1", "R", "", []float64{2, -1}, 1e-12},
		{"a start", "x' = -k*x; k = 0.5; x(0) = 3", "final.x", "k,x(0)", []float64{-1, 1}, 1e-8},
		{"a threshold", "x' = r*x; when x rises to h: x -> c; r = 2; h = 5; c = 1; x(0) = 1", "period", "", []float64{-1, 1 / math.Log(5), -1 / math.Log(5)}, 1e-7},
		{"a negative measure", "x' = -a - b*x; a = 1; b = 4; x(0) = 1", "mean.x", "", []float64{1, -1}, 1e-7},
		{"a map", "x(n+1) = r*x*(1 - x); r = 2.5; x(0) = 0.1", "mean.x", "", []float64{1 / 1.5}, 1e-7},
		// x(2) = 1 - 2a + a²(2 - τ)²/2 = 0.18.
		{"a delay", "x' = -a*x(t - tau); a = 0.5; tau = 1.2; x(0) = 1", "final.x + 0.1", "", []float64{-0.84 / 0.18, -0.24 / 0.18}, 1e-4},
	} {
		r := sense(t, c.source, c.of, "elasticity", c.vary, options{"until": 2})
		tolerance{Abs: c.within}.checkAll(t, c.name, elasticities(r), c.want)
	}
}

func TestElasticitiesOfARandomModelHaveIntervals(t *testing.T) {
	r := sense(t, "dx = a*x*dt + s*x*dW; a = 0.5; s = 0.3; x(0) = 1", "final.x", "elasticity", "", options{"until": 2})
	for j, want := range []float64{1, 0} {
		if p := r.Parameters[j]; p.Exact || !(math.Abs(float64(p.Elasticity)-want) <= 2*float64(p.Error)+1e-3 && p.Error < 0.1) {
			t.Errorf("%s: got %+v, want %g", p.Name, p.Local, want)
		}
	}
}

func TestElasticitiesAtZero(t *testing.T) {
	const source = "x' = a + b - x; a = 0; b = 2; x(0) = 1"
	r := sense(t, source, "mean.x", "elasticity", "")
	tolerance{Abs: 1e-8}.checkAll(t, "a parameter", append(elasticities(r), float64(r.Parameters[0].Derivative)), []float64{0, 1, 1})
	contains(t, warned(r), "For a: A percentage of 0")

	for source, of := range map[string]string{source: "b - 2", "x' = b*(1 + cos(2*pi*t)) - 2 - x; every 1; a = 0; b = 2; x(0) = 1": "mean.x"} {
		r = sense(t, source, of, "elasticity", "b")
		if p := r.Parameters[0]; !math.IsNaN(float64(p.Elasticity)) || math.Abs(float64(p.Derivative)-1) > 1e-6 {
			t.Errorf("%s: got %+v", of, p.Local)
		}
		contains(t, warned(r), "no elasticities")
	}
	contains(t, sense(t, source, "period", "elasticity", "").Lacking, "comes to rest")
}

func TestSobolIndicesOfAFlow(t *testing.T) {
	r := sense(t, "y' = a*b; a = 1; b = 1; c = 1; y(0) = 0", "final.y", "sobol", "a:0..1,b:0..1,c,y(0):0..1", options{"until": 1, "samples": 16384})
	// The variance is 7/144 from the product and 12/144 from the start.
	for j, want := range [][]float64{{3.0 / 19, 4.0 / 19}, {3.0 / 19, 4.0 / 19}, {0, 0}, {12.0 / 19, 12.0 / 19}} {
		p := r.Parameters[j]
		tolerance{Abs: 0.015}.checkAll(t, p.Name, []float64{float64(p.First), float64(p.Total)}, want)
	}
	tolerance{Rel: 0.01}.checkAll(t, "the measure", []float64{float64(r.Mean), float64(r.Deviation)}, []float64{0.75, math.Sqrt(19.0 / 144)})
	equal(t, "runs", r.Runs, 16384*6)
	equal(t, "warnings", warned(r), "")
}

func TestRankCorrelationsOfOtherKinds(t *testing.T) {
	for _, source := range []string{
		"x(n+1) = a + x/(2 + b)", "x' = a - b*x(t - 0.1)", "x' = -b*x; every 1 after 0.3: x -> x + a", "dx = (a - b*x)*dt + 0.1*dW",
	} {
		r := sense(t, source+"; a = 1; b = 1; c = 1; x(0) = 1", "final.x", "prcc", "", options{"until": 4, "samples": 64, "paths": 8})
		if a, b, c := r.Parameters[0], r.Parameters[1], r.Parameters[2]; !(a.Interval[0] > 0.7 && b.Interval[1] < -0.7 && c.Interval[0] < 0 && c.Interval[1] > 0) {
			t.Errorf("%s: got %+v, %+v, %+v", source, a.Correlation, b.Correlation, c.Correlation)
		}
	}
}

func TestRangesOfASensitivityAnalysis(t *testing.T) {
	const source = "x' = -x; a = 10; p = 0.9 in [0, 1]; z = 0; x(0) = 1"
	ranges := func(r *study.Sensitivity) (ends []float64) {
		for _, p := range r.Parameters {
			ends = append(ends, p.From, p.To)
		}
		return ends
	}
	usual := sense(t, source, "a*p", "prcc", "")
	tolerance{}.checkAll(t, "without vary", ranges(usual), []float64{8, 12, 0.72, 1})
	contains(t, warned(usual), "z:0..1")
	tolerance{}.checkAll(t, "sliders", ranges(sense(t, source, "a*p", "prcc", "a,z")), []float64{0, 20, 0, 1})
	tolerance{}.checkAll(t, "a spread", ranges(sense(t, source, "a*p", "prcc", "a,p:0..2", options{"spread": 5})), []float64{9.5, 10.5, 0, 2})
}

func TestSamplesWithoutAValueAreCountedAndPlaced(t *testing.T) {
	// It blows up before t = 1 where a > 1, in a quarter of the box.
	const source = "x' = a*x^2; y' = b; a = 0.5; b = 1; x(0) = 1; y(0) = 0"
	more := options{"until": 1, "samples": 400}
	r := sense(t, source, "final.y", "prcc", "a:-2..2,b:0..1", more)
	equal(t, "gaps", r.Gaps[0], study.SampleGap{Reason: "the solution blows up", Count: 100})
	contains(t, warned(r), "In 100 of 400 samples, final.y has no value: the solution blows up. That is commoner where a is high.")
	tolerance{Abs: 1e-9}.check(t, "prcc", float64(r.Parameters[1].PRCC), 1)

	r = sense(t, source, "final.y", "sobol", "a:-2..2,b:0..1", more)
	contains(t, warned(r), "count as the mean")
	tolerance{Abs: 0.06}.check(t, "the share of a", float64(r.Parameters[0].Total), 0.25)

	for _, method := range []string{"prcc", "sobol"} {
		contains(t, sense(t, source, "final.y", method, "a:2..3,b", more).Lacking, "Too few are left")
	}
}

func TestWhatMisleadsIsSaid(t *testing.T) {
	const still = "x' = -x; a = 0.5; b = 0.5; x(0) = 1"
	for _, c := range []struct{ source, of, method, vary, want string }{
		{still, "a*(1 - a) + b/9", "prcc", "a,b", "to a is not monotone"},
		{still, "(a - 0.5)*(b - 0.5)", "prcc", "a,b", "Monotone trends explain only"},
		{still, "1/a^3", "sobol", "a,b", "tail: One run gives"},
		{"x' = r*x*(1 - x/7); r = 1; x(0) = 1", "final.x", "prcc", "r:1..2", "stays at 7"},
		{"x' = a*cos(2*pi*t) - x; every 1; a = 1; x(0) = 1", "mean.x", "prcc", "a:1..2", "constant"},
		{"dx = a*dW; a = 1; b = 1; x(0) = 0", "final.x + b/9", "sobol", "a,b", "chance in the paths"},
	} {
		contains(t, warned(sense(t, c.source, c.of, c.method, c.vary, options{"samples": 128, "paths": 4})), c.want)
	}
}

func TestASensitivityAnalysisDependsOnTheSeedAlone(t *testing.T) {
	for _, method := range []string{"prcc", "sobol"} {
		text := func(seed, workers int) string {
			data, _ := json.Marshal(sense(t, harvested, "peak.x", method, "", options{"samples": 50, "seed": seed, "workers": workers}).Parameters)
			return string(data)
		}
		if one := text(1, 1); one != text(1, 3) || one == text(2, 1) {
			t.Errorf("%s depends on the workers, or not on the seed", method)
		}
	}
}

func TestASensitivityAnalysisIsRefusedOrCancelled(t *testing.T) {
	for want, r := range map[string]study.Request{
		"the limit is 1,000,000":    sensing(harvested, "peak.x", "sobol", "", options{"samples": 200_000}),
		"needs at least 32 samples": sensing(harvested, "peak.x", "sobol", "", options{"samples": 20}),
		"has no parameters":         sensing("x' = -x; x(0) = 1", "final.x", "prcc", ""),
		"such as a:0..1":            sensing("x' = a; a = 0; x(0) = 1", "final.x", "prcc", "a", options{"spread": 5}),
	} {
		if _, err := study.Solve(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := sensing(harvested, "peak.x", "sobol", "", options{"samples": 500})
	r.Progress = func(int, int) { cancel() }
	if _, err := study.Solve(ctx, r); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
