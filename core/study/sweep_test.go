package study_test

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

const lorenz = `x' = 10*(y - x); y' = x*(rho - z) - y; z' = x*y - 8/3*z
rho = 28; x(0) = 1; y(0) = 1; z(0) = 1`

func TestSweepListsTheReturnsOfARun(t *testing.T) {
	r := study.Request{
		Study: "sweep", Model: "nie2009", Param: "alpha", From: new(0.1), To: new(0.3), Points: new(3),
		Transient: new(2), Keep: new(3),
	}
	columns := solve[*study.Sweep](t, r).Columns
	tolerance{}.checkAll(t, "ends", []float64{columns[0].Value, columns[2].Value}, []float64{0.1, 0.3})
	for _, c := range columns {
		events := solve[*study.Run](t, study.Request{Study: "run", Model: "nie2009", Set: map[string]float64{"alpha": c.Value}}).Events
		sprays := slices.DeleteFunc(events, func(e study.Event) bool { return e.Impulse != 1 })
		equal(t, "kept", len(c.Before), 3)
		for k := range c.Before {
			tolerance{Rel: 1e-8}.checkAll(t, "before", c.Before[k], sprays[2+k].Before)
			tolerance{Rel: 1e-8}.checkAll(t, "after", c.After[k], sprays[2+k].After)
		}
	}
}

func TestAColumnDependsOnItsValueAlone(t *testing.T) {
	r := study.Request{Study: "sweep", Model: "baek2012", Param: "q", Points: new(23), Transient: new(150), Keep: new(20), Workers: 3}
	for _, c := range solve[*study.Sweep](t, r).Columns {
		if alone := column(t, r, "q", c.Value); !reflect.DeepEqual(alone, c) {
			t.Errorf("q = %v differs when computed alone", c.Value)
		}
	}
}

func TestShortCutsChangeNoOrder(t *testing.T) {
	for _, model := range []string{"baek2012", "dai2012", "zhao2014", "nie2009", "wei2012"} {
		r := study.Request{Study: "sweep", Model: model, Points: new(25), Transient: new(300), Keep: new(7)}
		quick := solve[*study.Sweep](t, r).Columns
		r.Exhaustive = true
		for i, want := range solve[*study.Sweep](t, r).Columns {
			equal(t, "regime", quick[i].Regime, want.Regime)
			equal(t, "order", quick[i].Order, want.Order)
			tolerance{Rel: 1e-6}.checkAll(t, model, slices.Concat(quick[i].After...), slices.Concat(want.After...))
		}
	}
}

func TestOrdersNextToBifurcations(t *testing.T) {
	// The values are those of baek-q0, baek-flip1 to baek-flip4 and baek-window3-fold in papers.json.
	for value, want := range map[float64]int{
		0.53: 1, 0.545: 1, 7.1: 1, 7.116: 1, 7.13: 2, 13.16: 2, 13.19: 4, 15.228: 4, 15.24: 8,
		15.736: 8, 15.745: 16, 25.96: 0, 25.98: 3,
	} {
		got := column(t, study.Request{Model: "baek2012"}, "q", value)
		if got.Order != want || (len(got.Extinct) > 0) != (value < 7./13) || (got.Regime == "chaotic") != (want == 0) {
			t.Errorf("q = %v: %s of order %d, extinct %v; want order %d", value, got.Regime, got.Order, got.Extinct, want)
		}
	}
}

func TestRegimes(t *testing.T) {
	const pulsed = "x' = -k*x; k = 1; x(0) = 1; every 1: x -> x + 1;"
	const spiral = "x' = v; v' = 1 - x - k*v; k = 1; x(0) = 2; v(0) = 0"
	for name, c := range map[string]struct {
		source, param  string
		value          float64
		status, regime string
		order          int
	}{
		"pulses":              {pulsed, "k", 1, "ok", "periodic", 1},
		"a tally":             {pulsed + "cost' = x; cost(0) = 0; n(0) = 0; every 1: n -> n + 1", "k", 1, "ok", "periodic", 1},
		"a mode":              {pulsed + "n(0) = 0; every 1: n -> mod(n + 1, 3)", "k", 1, "ok", "periodic", 3},
		"two clocks":          {"every 3: x -> x/2;" + pulsed, "k", 1, "ok", "periodic", 3},
		"no common period":    {"every pi: x -> x/2;" + pulsed, "k", 1, "ok", "unsettled", 0},
		"a late change":       {"at 300: x -> 0;" + pulsed, "k", 1, "ok", "periodic", 1},
		"stroboscopic":        {"x' = -k*x + cos(2*t); k = 1; x(0) = 0; every pi", "k", 1, "ok", "periodic", 1},
		"seasons":             {"x' = -k*x + cos(pi*t); k = 1; x(0) = 0; period 2; every 1: x -> x + 1", "k", 1, "ok", "periodic", 2},
		"a rotation":          {"x' = k*v; v' = -k*x; k = 1; x(0) = 1; v(0) = 0; every 1", "k", 1, "ok", "quasiperiodic", 0},
		"a drifting phase":    {"v' = k - v + 0.3*sin(2*pi*t); k = 1; v(0) = 0; period 1; when v rises to 1: v -> 0", "k", 1.9, "ok", "quasiperiodic", 0},
		"a limit cycle":       {"x' = v; v' = k*(1 - x^2)*v - x; k = 1; x(0) = 0.1; v(0) = 0", "k", 1, "ok", "periodic", 1},
		"a centre":            {"x' = x*(k - y); y' = y*(x - 1); k = 1; x(0) = 2; y(0) = 1", "k", 1, "ok", "periodic", 1},
		"a focus":             {spiral, "k", 0.5, "equilibrium", "equilibrium", 0},
		"a weak focus":        {spiral, "k", 1e-3, "equilibrium", "equilibrium", 0},
		"a node":              {spiral, "k", 5, "equilibrium", "equilibrium", 0},
		"Lorenz":              {lorenz, "rho", 28, "ok", "chaotic", 0},
		"threshold too high":  {"x' = x*(1 - x); x(0) = 0.1; h = 2; when x rises to h: x -> x/2", "h", 2, "equilibrium", "equilibrium", 0},
		"threshold far below": {"x' = -x; x(0) = 1; h = 1; when x falls to h: x -> 1", "h", 1e-80, "ok", "periodic", 1},
		"a cycle beside it":   {"x' = v; v' = -x; x(0) = 1; v(0) = 0; h = 2; when x rises to h: x -> 0", "h", 2, "limit", "none", 0},
		"blow-up":             {"x' = k*x^2; k = 1; x(0) = 1; every 0.1", "k", 1, "blowup", "none", 0},
	} {
		t.Run(name, func(t *testing.T) {
			got := column(t, study.Request{Source: c.source}, c.param, c.value)
			equal(t, "status", got.Status, c.status)
			equal(t, "regime", got.Regime, c.regime)
			equal(t, "order", got.Order, c.order)
		})
	}
}

func TestSweepFollowsTheImpulseThatGoesOn(t *testing.T) {
	// nie-fig3a in papers.json.
	got := solve[*study.Sweep](t, study.Request{
		Study: "sweep", Model: "nie2009", Param: "alpha", Values: []float64{0.75},
		Set: map[string]float64{"h1": 0.75, "h2": 1.1}, Init: named([]float64{0.66, 0.5}),
	})
	contains(t, strings.Join(got.Warnings, " "), "x never reaches h2")
	equal(t, "section", got.Columns[0].Section, 0)
	equal(t, "order", got.Columns[0].Order, 1)
	tolerance{Rel: 1e-7}.checkAll(t, "before", got.Columns[0].Before[0], []float64{0.75, 1.1561205619})
}

func TestBadRequestsNameTheirFault(t *testing.T) {
	for request, want := range map[string]string{
		`{"study": "walk", "model": "baek2012"}`:                                   `no study "walk"`,
		`{"study": "run"}`:                                                         "model is missing",
		`{"study": "run", "model": "baek"}`:                                        `no built-in model "baek"`,
		`{"study": "run", "source": "x' = 1\nx(0) = b"}`:                           "line 2, column 8",
		`{"study": "run", "model": "baek2012", "set": {"z": 1}}`:                   `no parameter "z"`,
		`{"study": "run", "model": "baek2012", "set": {"q": null}}`:                "q is not a number",
		`{"study": "run", "model": "baek2012", "init": {"q": 1}}`:                  `no variable "q"`,
		`{"study": "run", "model": "nie2009", "set": {"α": 1, "alpha": 2}}`:        "given twice",
		`{"study": "run", "model": "baek2012", "untill": 3}`:                       `no option "untill"`,
		`{"study": "run", "model": "baek2012", "until": "3"}`:                      `"until"`,
		`{"study": "run", "model": "baek2012", "until": -1}`:                       "before its start",
		`{"study": "run", "model": "baek2012", "rtol": 0}`:                         "rtol",
		`{"study": "sweep", "model": "baek2012", "section": 1}`:                    "section",
		`{"study": "sweep", "model": "baek2012", "points": 0}`:                     "points",
		`{"study": "sweep", "model": "baek2012", "points": 99999, "keep": 999999}`: "limit",
		`[]`: "not a JSON object",
	} {
		r, err := study.DecodeRequest([]byte(request))
		if err == nil {
			_, err = study.Solve(t.Context(), r)
		}
		if fault := (*study.InputError)(nil); !errors.As(err, &fault) {
			t.Fatalf("%s: got %v", request, err)
		}
		contains(t, err.Error(), want)
	}
}

func TestCancellingStopsAStudy(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, verb := range []string{"run", "sweep"} {
		_, err := study.Solve(ctx, study.Request{Study: verb, Model: "baek2012", Until: new(math.Pow10(9)), Transient: new(1_000_000)})
		equal(t, verb, err, context.Canceled)
	}
}
