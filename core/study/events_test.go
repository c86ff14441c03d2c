package study_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func TestReferenceEvents(t *testing.T) {
	for _, c := range reference[struct {
		ID, Model        string
		Until, Tolerance float64
		Expect           struct {
			Status       string
			Count, Order []int
			Times        []float64
			Final        map[string]float64
			Stop         *float64 `json:"t_stop"`
			Last         *float64 `json:"last_time"`
		}
	}](t, "events.json") {
		t.Run(c.ID, func(t *testing.T) {
			got, want, tol := run(t, c.Model, c.Until), c.Expect, tolerance{Abs: c.Tolerance}
			equal(t, "status", got.Status, cmp.Or(want.Status, "ok"))
			checkFirings(t, got, want.Count, want.Order)
			if want.Times != nil {
				tol.checkAll(t, "times", timesOf(got.Events), want.Times)
			}
			if want.Stop != nil {
				tol.check(t, "end", got.T, *want.Stop)
			}
			if want.Last != nil {
				tolerance{Rel: 3e-16}.check(t, "last time", got.Events[len(got.Events)-1].T, *want.Last)
			}
			for name, value := range want.Final {
				tol.check(t, name, got.State[slices.Index(got.Variables, name)], value)
			}
		})
	}
}

func checkFirings(t *testing.T, got *study.Run, count, order []int) {
	t.Helper()
	counts := make([]int, len(count))
	for i, event := range got.Events {
		if count != nil {
			counts[event.Impulse]++
		}
		if order != nil {
			equal(t, "impulse", event.Impulse, order[i])
		}
		if got.Status == "zeno" && event.After[0] < 0 {
			t.Errorf("the ball is below the floor at t = %v", event.T)
		}
	}
	if !slices.Equal(counts, count) {
		t.Errorf("counts: got %v, want %v", counts, count)
	}
}

func multiples(step, offset float64, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = offset + step*float64(i)
	}
	return values
}

func TestRulesForImpulsesAndSwitches(t *testing.T) {
	const ramp, wave = "x' = 1; x(0) = 0;", "x' = v; v' = -x; x(0) = 0; v(0) = 1;"
	for name, c := range map[string]struct {
		source       string
		until        float64
		times, final []float64
		warning      string
	}{
		"start on it, heading through": {ramp + "when x rises to 0: x -> 5", 1, []float64{0}, []float64{6}, ""},
		"start on it, heading away":    {ramp + "when x falls to 0: x -> 5", 1, nil, []float64{1}, ""},
		"start on it, at rest":         {"x' = v; v' = 2; x(0) = 0; v(0) = 0; when x rises to 0: v -> 1", 1, []float64{0}, []float64{2, 3}, ""},
		"start beyond it":              {ramp + "when x rises to -1: x -> 5", 1, nil, []float64{1}, "skipped"},
		"jump onto it":                 {ramp + "at 1: x -> 3; when x rises to 3: x -> 0", 2, []float64{1}, []float64{4}, "skipped"},
		"closed, at the start":         {ramp + "when x >= -1: x -> -3", 1, []float64{0}, []float64{-2}, ""},
		"closed, after a jump":         {ramp + "when x >= 3: x -> x - 1; at 1: x -> 9", 2, []float64{1, 1}, []float64{9}, ""},
		"closed, left alone":           {ramp + "n(0) = 0; when x >= 1: n -> n + 1; at 2: n -> 10*n", 3, []float64{1, 2}, []float64{3, 10}, ""},
		"at the end time":              {ramp + "when x rises to 0.3: x -> 0", 0.9, []float64{0.3, 0.6, 0.9}, []float64{0}, ""},
		"threshold with a clock":       {ramp + "every 0.7: x -> x + 1; when x rises to 0.7: x -> 2*x", 1, []float64{0.7, 0.7}, []float64{3.7}, ""},
		"right sides read the past":    {ramp + "y' = 0; y(0) = 7; at 1: x -> y, y -> x", 1, []float64{1}, []float64{7, 1}, ""},
		"conditions see earlier jumps": {ramp + "every 1: x -> 0; every 1 if x > 0.5: x -> 9", 2, []float64{1, 2}, []float64{0}, "simultaneous"},
		"a clock's window":             {ramp + "every 0.1 from 0.3 until 0.6", 1, []float64{0.3, 0.4, 0.5, 0.6}, []float64{1}, ""},
		"listed times":                 {ramp + "at 2, 0, 1, 7", 2, []float64{0, 1, 2}, []float64{2}, ""},
		"a wiggling guard":             {"x' = 0; x(0) = 0.5; when sin(50*t) rises to x", 10, multiples(math.Pi/25, math.Pi/300, 80), []float64{0.5}, ""},
		"a guard on a rate":            {wave + "when x' falls to 0", 8, []float64{math.Pi / 2, 2.5 * math.Pi}, []float64{math.Sin(8), math.Cos(8)}, ""},
		"a touch":                      {wave + "when x rises to 1 + 1e-10", 3, nil, []float64{math.Sin(3), math.Cos(3)}, "grazing"},
		"a guard that steps":           {ramp + "when floor(t) rises to 2", 5, []float64{2}, []float64{5}, ""},
		"a short window":               {"x' = heav(t - 500)*heav(500.001 - t); x(0) = 0", 1e4, nil, []float64{0.001}, ""},
		"a square wave":                {"x' = if(mod(t, 1) < 0.25, 4, 0); x(0) = 0", 20.1, nil, []float64{20.4}, ""},
		"floor, falling":               {"x' = -1; y' = floor(x); x(0) = 2; y(0) = 0", 4.5, nil, []float64{-2.5, -3.5}, ""},
		"kinks":                        {wave + "y' = abs(x) + max(v, 0); y(0) = 0", 4 * math.Pi, nil, []float64{0, 1, 12}, ""},
		"a relay":                      {"x' = v; v' = -sign(x); x(0) = 0; v(0) = 1", 9, nil, []float64{0.5, 0}, ""},
		"resting on a switch":          {"x' = sign(x); y' = heav(x); x(0) = 0; y(0) = 0", 1, nil, []float64{0, 1}, ""},
		"an unused branch":             {"x' = 1; y' = if(x > 0, sqrt(x), 0); x(0) = -1; y(0) = 0", 5, nil, []float64{4, 16. / 3}, ""},
		"a tank that drains":           {"x' = -sqrt(max(x, 0)); x(0) = 1", 5, nil, []float64{0}, ""},
		"a mode":                       {"x' = if(m > 0, 1, -1); x(0) = 0; m(0) = 1; when x rises to 1: m -> 0; when x falls to 0: m -> 1", 3.5, []float64{1, 2, 3}, []float64{0.5, 0}, ""},
		"a rate that is only rounding": {wave + "y' = 0.1*x*3 - 0.3*x; y(0) = 0", 50, nil, []float64{math.Sin(50), math.Cos(50), 0}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			got, tol := run(t, c.source, c.until), tolerance{Abs: 1e-9}
			equal(t, "status", got.Status+": "+got.Message[:15], "ok: The run reached")
			tol.checkAll(t, "times", timesOf(got.Events), c.times)
			tol.checkAll(t, "state", got.State, c.final)
			kind, _, _ := strings.Cut(strings.Join(got.Warnings, ""), ":")
			equal(t, "warning", kind, c.warning)
		})
	}
}

func TestRunsThatCannotGoOnSayWhy(t *testing.T) {
	for _, c := range []struct {
		source, status, says string
		at                   float64
	}{
		{"x' = x^2; x(0) = 1", "blowup", "x or its rate", 1},
		{"x' = exp(x); x(0) = 0", "blowup", "x or its rate", 1},
		{"x' = 1; x(0) = 1; every 1: x -> x*1e200", "blowup", "x or its rate", 2},
		{"x' = -1; y' = sqrt(x); x(0) = 1; y(0) = 0", "undefined", "sqrt(x)", 1},
		{"x' = 1; y' = sqrt(1 - x); x(0) = 1; y(0) = 0", "undefined", "sqrt(1 - x)", 0},
		{"x' = log(x); x(0) = -1", "undefined", "log(x)", 0},
		{"x' = x*y/(x + y); y' = -y; x(0) = 0; y(0) = 0", "undefined", "divides by zero", 0},
		{"x' = 1; x(0) = 1; T = -1; period T", "undefined", "period", 0},
		{"x' = 40*(x*(1 - x) - 2*x*y/(x + y)); y' = 40*y*(x/(x + y) - 0.3); x(0) = 0.5; y(0) = 0.5", "undefined", "0/0", math.NaN()},
		{"x' = -1; x(0) = 1; at 2: x -> log(x)", "undefined", "log(x)", 2},
		{"x' = 1; x(0) = 1; T = 0; every T: x -> 0", "undefined", "period", 0},
		{"x' = v; v' = -2; x(0) = 1; v(0) = 0; when x falls to 0: v -> -0.9*v", "zeno", "pile up", 19},
		{"x' = v; v' = -2; x(0) = 4; v(0) = 0; when x falls to 3: v -> -v/2", "zeno", "pile up", 3},
		{"x' = v; v' = -2; x(0) = 4; v(0) = 0; when x^2 falls to 9: v -> -v/100", "zeno", "pile up", 101. / 99},
		{"x' = -sign(x); y' = -sign(y); z' = sign(x)*sign(y); x(0) = 1; y(0) = 2; z(0) = 0", "sliding", "does not decide", 2},
	} {
		t.Run(c.source, func(t *testing.T) {
			got := run(t, c.source, 100)
			equal(t, "status", got.Status, c.status)
			contains(t, got.Message, c.says)
			if !math.IsNaN(c.at) {
				tolerance{Abs: 1e-6}.check(t, "time", got.T, c.at)
			}
		})
	}
}

func TestDensitiesKeepTheirDigits(t *testing.T) {
	for name, c := range map[string]struct {
		source      string
		until, want float64
	}{
		"1e-30":               {"x' = -x*(1 + x); x(0) = 1", 69, 1 / (2*math.Exp(69) - 1)},
		"negative":            {"x' = -x; x(0) = -1", 69, -math.Exp(-69)},
		"Ivlev":               {"x' = -(1 - exp(-x)); x(0) = 1", 69, math.Log1p(math.Expm1(1) * math.Exp(-69))},
		"saturating":          {"x' = -min(x, 1); x(0) = 2", 70, math.Exp(-69)},
		"no immigration":      {"x' = r - x; r = 0; x(0) = 1", 69, math.Exp(-69)},
		"back from 1e-2000":   {"x' = x*(t - 100); x(0) = 1", 200, 1},
		"sprayed to 1e-3000":  {"x' = x*if(t > 30, 100*log(10), 0); x(0) = 1; every 1 until 30: x -> 1e-100*x", 60, 1},
		"restocked when gone": {"x' = -x; x(0) = 1; at 2000: x -> x + 3", 2001, 3 / math.E},
	} {
		t.Run(name, func(t *testing.T) {
			tolerance{Rel: 1e-7}.check(t, "x", run(t, c.source, c.until).State[0], c.want)
		})
	}
	tolerance{Abs: 1e-7}.check(t, "log10", run(t, "x' = -x; x(0) = 1", 5000).Log10[0], -5000/math.Ln10)
}

func TestDrawingARunDoesNotChangeIt(t *testing.T) {
	r := study.Request{Study: "run", Model: "baek2012", Set: map[string]float64{"q": 20}, Until: new(2000.)}
	plain := solve[*study.Run](t, r)
	r.Path = true
	drawn := solve[*study.Run](t, r)
	tolerance{}.checkAll(t, "state", drawn.State, plain.State)
	for k, i := range drawn.Path.Jumps {
		equal(t, "before", drawn.Path.Values[1][i-1], plain.Events[k].Before[1])
		equal(t, "after", drawn.Path.Values[1][i], plain.Events[k].After[1])
	}
	equal(t, "times in order", slices.IsSorted(drawn.Path.T), true)
}
