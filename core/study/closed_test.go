package study_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"saltus/core/study"
)

// Maps as impulses on a flow that stands still.
const (
	logistic = "x' = 0; x(0) = 0.3; r = 4; every 1: x -> r*x*(1 - x)"
	henon    = "x' = 0; y' = 0; x(0) = 0.1; y(0) = 0.1; a = 1.4; every 1: x -> 1 - a*x^2 + y, y -> 0.3*x"
)

// stages has juveniles x and adults y. In a year x falls to a quarter, another quarter matures, and
// y halves, so the population's multiplier solves μ² - (3 + b)μ/4 + 1/8 = 0. It is 1 at b = 3/2.
const stages = `b = 1; x' = -2*log(2)*x; y' = log(2)*(x - y); x(0) = 1; y(0) = 1
	every 1: x -> x + b*y*exp(-y)`

func orbitsOf(t *testing.T, source string, order int, set map[string]float64) *study.Orbits {
	t.Helper()
	return solve[*study.Orbits](t, study.Request{Study: "orbit", Source: source, Order: &order, Set: set})
}

func TestEveryOrbitOfTheFullLogisticMapIsFound(t *testing.T) {
	// Their number is that of binary necklaces, and each multiplier is ±2^k.
	for order, count := range map[int]int{2: 1, 3: 2, 4: 3, 5: 6, 6: 9, 8: 30, 10: 99} {
		found := orbitsOf(t, logistic, order, nil).Orbits
		equal(t, "orbits", len(found), count)
		for _, o := range found {
			tolerance{Rel: 1e-6}.check(t, "multiplier", math.Abs(float64(o.Multipliers[0][0])), math.Exp2(float64(order)))
		}
	}
	equal(t, "fixed points", len(orbitsOf(t, logistic, 1, nil).Orbits), 2)
	equal(t, "just after the fold", len(orbitsOf(t, logistic, 3, map[string]float64{"r": 1 + math.Sqrt(8) + 1e-6}).Orbits), 2)
	equal(t, "just after the flip", len(orbitsOf(t, logistic, 2, map[string]float64{"r": 3.0001}).Orbits), 1)
}

func TestAFailedSearchSaysWhy(t *testing.T) {
	for _, c := range []struct {
		source string
		order  int
		set    map[string]float64
		says   string
	}{
		{logistic, 2, map[string]float64{"r": 2.9999}, "no orbit of order 2"},
		{logistic, 3, map[string]float64{"r": 1 + math.Sqrt(8) - 1e-6}, "no orbit of order 3"},
		{henon, 2, map[string]float64{"a": 0.2}, "converged to an orbit of order 1"},
		{"x' = x*(1 - x); y' = -y; x(0) = 0.1; y(0) = 1; when x rises to 2: x -> y", 1, nil, "x never reaches 2"},
		{"x' = -x; x(0) = 1; every 2: x -> x/2; every 1: x -> x + 1", 1, nil, "multiple of 2"},
	} {
		got := orbitsOf(t, c.source, c.order, c.set)
		equal(t, "status", got.Status, "notfound")
		equal(t, "orbits", len(got.Orbits), 0)
		contains(t, got.Message, c.says)
	}
}

func TestAnalysesRefuseWhatHasNoReturnMap(t *testing.T) {
	for _, source := range []string{
		"x' = -k*x; k = 1; x(0) = 1; every pi: x -> x/2; every 1: x -> x + 1",
		"x' = k + sin(t); k = 2; x(0) = 0; when x rises to 1: x -> 0",
		"x' = sin(t) - k*x; k = 1; x(0) = 0; period 1; every 1: x -> 0",
	} {
		for _, verb := range []string{"orbit", "branch", "lyapunov", "map"} {
			_, err := study.Solve(t.Context(), study.Request{Study: verb, Source: source})
			if _, refused := errors.AsType[*study.InputError](err); !refused {
				t.Fatalf("%s of %s: %v", verb, source, err)
			}
			contains(t, err.Error(), "common period")
		}
	}
}

func TestMultipliersWithClosedForms(t *testing.T) {
	const pulsed = "x' = -x; x(0) = 1; every 1: x -> x + 1;"
	for name, c := range map[string]struct {
		source      string
		order       int
		period      float64
		multipliers []float64
	}{
		// The case "saltation" of events.json.
		"saltation":         {"x' = 2 - x; y' = -y; x(0) = 0; y(0) = 1; when x rises to 1: x -> 0, y -> y/2 + 1", 1, math.Ln2, []float64{0.25}},
		"in two statements": {"x' = 2 - x; y' = -y; x(0) = 0; y(0) = 1; when x rises to 1: x -> 0; when x rises to 1: y -> y/2 + 1", 1, math.Ln2, []float64{0.25}},
		"one variable":      {"x' = x; x(0) = 0.7; when x rises to 1: x -> x/2", 1, math.Ln2, nil},
		"a tally":           {pulsed + "cost' = x; cost(0) = 0", 1, 1, []float64{math.Exp(-1)}},
		"a mode":            {pulsed + "n(0) = 0; every 1: n -> 1 - n", 2, 2, []float64{math.Exp(-2)}},
		"two clocks":        {"every 3: x -> x/2;" + pulsed, 3, 3, []float64{math.Exp(-3) / 2}},
		"a held value":      {"x' = 1 - u; x(0) = 0; u(0) = 0; every 0.5: u -> x", 1, 0.5, []float64{0.5}},
		"a switch":          {"x' = if(x > 1, -3, -1); x(0) = 1; every 1: x -> x + 2", 1, 1, []float64{1. / 3}},
		"a circle":          {"x' = x*(1 - x^2 - y^2) - y; y' = y*(1 - x^2 - y^2) + x; x(0) = 0.1; y(0) = 0", 1, 2 * math.Pi, []float64{math.Exp(-4 * math.Pi)}},
		// Whatever the phase, the rate integrates to 1 over one season.
		"locked to seasons": {"x' = 1 + cos(2*pi*t)/2; x(0) = 0; period 1; when x rises to 1: x -> 0", 1, 1, []float64{1}},
	} {
		t.Run(name, func(t *testing.T) {
			got := orbitsOf(t, c.source, c.order, nil)
			equal(t, got.Message, len(got.Orbits), 1)
			tolerance{Rel: 1e-9}.check(t, "period", got.Orbits[0].Period, c.period)
			tolerance{Abs: 1e-9}.checkAll(t, "multipliers", parts(got.Orbits[0].Multipliers, 0), c.multipliers)
		})
	}
}

func TestAGuessLeadsToItsOwnOrbit(t *testing.T) {
	far := (-0.7 - math.Sqrt(0.49+4*1.4)) / 2.8
	got := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: henon, Order: new(1), Near: named([]float64{-1, -0.3})})
	tolerance{Rel: 1e-10}.checkAll(t, "state", got.Orbits[0].Before[0], []float64{far, 0.3 * far})
}

func TestBifurcationsWithClosedForms(t *testing.T) {
	type point struct {
		kind  string
		order int
		value float64
	}
	for name, c := range map[string]struct {
		request  study.Request
		from, to float64
		want     []point
	}{
		"logistic": {
			study.Request{Source: logistic, Param: "r", MaxOrder: new(3)}, 0.5, 3.835,
			[]point{{"transcritical", 1, 1}, {"flip", 1, 3}, {"flip", 2, 1 + math.Sqrt(6)}, {"fold", 3, 1 + math.Sqrt(8)}},
		},
		"Hénon": {
			study.Request{Source: henon, Param: "a", MaxOrder: new(2)}, -0.2, 1,
			[]point{{"fold", 1, -0.1225}, {"flip", 1, 0.3675}, {"flip", 2, 0.9125}},
		},
		"delayed logistic": {
			study.Request{Source: "x' = 0; y' = 0; x(0) = 0.3; y(0) = 0.3; r = 2; every 1: x -> r*x*(1 - y), y -> x", Param: "r", MaxOrder: new(1)}, 1.2, 2.1,
			[]point{{"torus", 1, 2}},
		},
		"pitchfork": {
			study.Request{Source: "x' = 0; x(0) = 0.3; r = 1; every 1: x -> r*tanh(x)", Param: "r"}, 0.5, 2,
			[]point{{"transcritical", 1, 1}},
		},
		"pulse harvesting, by period": {
			study.Request{Source: "x' = x*(1 - x); x(0) = 0.5; T = 1; every T: x -> x/2", Param: "T"}, 0.2, 3,
			[]point{{"transcritical", 1, math.Ln2}},
		},
		"a forced oscillator meets a wall": {
			study.Request{Source: "x' = v; v' = A*cos(t) - v - x; x(0) = 0; v(0) = 0; A = 1; when x rises to 1: v -> -v/2; every 2*pi", Param: "A", MaxOrder: new(1)}, 0.2, 1.001,
			[]point{{"grazing", 1, 1}},
		},
		"two stages invade together": {
			study.Request{Source: stages, MaxOrder: new(1)}, 0.2, 3,
			[]point{{"transcritical", 1, 1.5}},
		},
		// The cases nie-alphastar and nie-alpha-fold of papers.json.
		"Nie's orbit touches h2": {
			study.Request{Model: "nie2009", Param: "alpha", Set: map[string]float64{"h1": 0.75, "h2": 1.1}}, 0.1, 0.5,
			[]point{{"grazing", 1, 0.381043669007}, {"fold", 1, 0.407605184706}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := c.request
			r.Study, r.From, r.To = "branch", &c.from, &c.to
			got := solve[*study.Branches](t, r)
			if len(got.Points) != len(c.want) {
				for _, p := range got.Points {
					t.Log(p.Type, p.Order, p.Value, p.Before)
				}
				t.Fatalf("got %d points, want %v; %v", len(got.Points), c.want, got.Warnings)
			}
			for i, want := range c.want {
				equal(t, "type", got.Points[i].Type, want.kind)
				equal(t, "order", got.Points[i].Order, want.order)
				tolerance{Abs: 1e-8}.check(t, want.kind, got.Points[i].Value, want.value)
			}
		})
	}
}

func TestLyapunovExponents(t *testing.T) {
	exponents := func(source string) *study.Lyapunov {
		return solve[*study.Lyapunov](t, study.Request{Study: "lyapunov", Source: source})
	}
	// Sprott (2003), Chaos and Time-Series Analysis.
	got := exponents(lorenz)
	tolerance{Abs: 0.01}.checkAll(t, "Lorenz", got.Flow, []float64{0.9056, 0, -14.5723})
	tolerance{Rel: 1e-4}.check(t, "their sum", got.Flow[0]+got.Flow[2], -41./3)
	tolerance{Abs: 0.02}.checkAll(t, "Hénon", exponents(henon).PerReturn, []float64{0.41922, -1.62319})
	tolerance{Abs: 1e-8}.checkAll(t, "saltation",
		exponents("x' = 2 - x; y' = -y; x(0) = 0; y(0) = 1; when x rises to 1: x -> 0, y -> y/2 + 1").Flow, []float64{0, -2})
	tolerance{Abs: 1e-7}.checkAll(t, "a contraction of e^-250",
		exponents("x' = 20*x*(1 - x^2 - y^2) - y; y' = 20*y*(1 - x^2 - y^2) + x; x(0) = 1; y(0) = 1").Flow, []float64{0, -40})
	tolerance{Abs: 1e-9}.checkAll(t, "an equilibrium", exponents("x' = 1 - x; y' = -3*y; x(0) = 0; y(0) = 1").Flow, []float64{-1, -3})
	dying := exponents("x' = 0; y' = -30*y; x(0) = 0.3; y(0) = 1; every 1: x -> 3.9999*x*(1 - x)")
	tolerance{Abs: 0.03}.checkAll(t, "a dying species", dying.PerTime, []float64{math.Ln2, -30})
}

func TestSpectrumOfTwoTones(t *testing.T) {
	got := solve[*study.Spectrum](t, study.Request{
		Study: "spectrum", Source: "x' = 0; x(0) = 1; s = 5 + 2*sin(pi*t/4) + x*cos(pi*t)",
		Variable: "s", Spacing: new(0.25), Length: new(1024),
	})
	tolerance{}.checkAll(t, "peaks", []float64{got.Frequency[got.Peaks[0]], got.Frequency[got.Peaks[1]]}, []float64{0.125, 0.5})
	variance := 0.0
	for _, power := range got.Power {
		variance += power * got.Frequency[1]
	}
	tolerance{Rel: 1e-6}.check(t, "variance", variance, 2.5)
}

func TestStatisticsOfACycle(t *testing.T) {
	// x = e^t / 2 for ln 2, and each harvest yields 1/2.
	got := solve[*study.Verdict](t, study.Request{Study: "verdict", Source: `x' = x; x(0) = 0.6; yield(0) = 0; hump = x*(1.5 - x)
		when x rises to 1: x -> x/2, yield -> yield + x/2`})
	s, tol := got.Statistics, tolerance{Rel: 1e-8}
	tol.check(t, "rate", float64(s.ImpulseRate), 1/math.Ln2)
	tol.checkAll(t, "means", []float64{s.Mean[0], s.Mean[2]}, []float64{0.5 / math.Ln2, 0.375 / math.Ln2})
	tol.checkAll(t, "peaks", []float64{s.Peak[0], s.Peak[2]}, []float64{1, 0.5625})
	tol.check(t, "yield", s.Gain[1], 0.5/math.Ln2)
	equal(t, "sentence", got.Sentence, "Settles on a stable order-1 cycle: period 0.6931.")
}

func TestSweepsMeasureEachColumn(t *testing.T) {
	got := column(t, study.Request{Source: logistic, Measure: []string{"lyapunov", "statistics"}}, "r", 2.5)
	tolerance{Abs: 1e-9}.check(t, "exponent", float64(got.Lyapunov.PerReturn), -math.Ln2)
	tolerance{Abs: 1e-9}.check(t, "mean", got.Statistics.Mean[0], 0.6)
}

func TestVerdictSentences(t *testing.T) {
	for says, r := range map[string]study.Request{
		"order-4 cycle: period 29.46, multiplier 0.177": {Model: "baek2012", Set: map[string]float64{"q": 14}},
		"stable order-1 cycle":                          {Model: "baek2012", Set: map[string]float64{"q": 7.117}},
		"Chaotic":                                       {Model: "baek2012", Set: map[string]float64{"q": 20}},
		"The predator, y, dies out: growth rate −0.0253 per cycle":                        {Model: "baek2012", Set: map[string]float64{"q": 0.5}},
		"x never reaches h: the motion settles at an equilibrium, x = 1.346, y = 0.3459.": {Model: "wei2012", Set: map[string]float64{"h": 2.4}},
		"y dies out: growth rate −0.5 per unit time":                                      {Source: "x' = x*(1 - x - y); y' = y*(x - 1.5); x(0) = 1; y(0) = 1"},
		"Quasi-periodic":     {Source: "x' = v; v' = -x; x(0) = 1; v(0) = 0; every 1"},
		"Not settled yet":    {Source: "x' = 0; x(0) = 1; every 1: x -> x + 1/x"},
		"equilibrium, x = 0": {Source: "x' = -x^2; x(0) = 1; every 1"},
		"blows up at t = 1":  {Source: "x' = x^2; x(0) = 1"},
	} {
		r.Study = "verdict"
		contains(t, solve[*study.Verdict](t, r).Sentence, says)
	}
}

func TestGraphOfAScalarMap(t *testing.T) {
	got := solve[*study.ReturnMap](t, study.Request{Study: "map", Source: logistic, Order: new(2), From: new(0.), To: new(1.)})
	for i, x := range got.Graph.X {
		once := 4 * x * (1 - x)
		tolerance{Abs: 1e-12}.check(t, "value", got.Graph.Y[i], 4*once*(1-once))
		tolerance{Abs: 1e-11}.check(t, "slope", got.Graph.Slope[i], 16*(1-2*x)*(1-2*once))
	}
	var fixed []float64
	for _, p := range got.Fixed {
		fixed = append(fixed, p.Before)
	}
	tolerance{Abs: 1e-10}.checkAll(t, "fixed points", fixed, []float64{0, (5 - math.Sqrt(5)) / 8, 0.75, (5 + math.Sqrt(5)) / 8})
	torn := solve[*study.ReturnMap](t, study.Request{Study: "map", Source: "x' = 0; x(0) = 0.3; every 1: x -> mod(2*x, 1)", From: new(0.1), To: new(0.9)})
	tolerance{Abs: 1e-8}.check(t, "tear", torn.Graph.X[slices.IndexFunc(torn.Graph.Y, math.IsNaN)], 0.5)
}

func TestSuccessorFunctionHasWeiAndChensGap(t *testing.T) {
	// The cases wei-tangency and wei-fig9 of papers.json: starts between D and C never return.
	const d, c, zero = 0.53273248608, 0.837115786392, 0.956444826885
	got := solve[*study.ReturnMap](t, study.Request{Study: "map", Model: "wei2012", Set: map[string]float64{"h": 1.4}})
	tolerance{Rel: 1e-8}.check(t, "zero", got.Fixed[0].After, zero)
	for i, x := range got.Successor.X {
		if y := got.Successor.Y[i]; math.Abs(x-d) > 1e-6 && math.Abs(x-c) > 1e-6 {
			equal(t, "gap", math.IsNaN(y), d < x && x < c)
			equal(t, "sign", y < 0, x > zero)
		}
	}
}

func TestAScanStopsShortOfStiffness(t *testing.T) {
	// Van der Pol's period for μ = 1, as tabulated. Far from the cycle each return is stiff.
	got := orbitsOf(t, "x' = y; y' = (1 - x^2)*y - x; x(0) = 1; y(0) = 0", 1, nil).Orbits
	equal(t, "orbits", len(got), 1)
	tolerance{Abs: 1e-4}.check(t, "period", got[0].Period, 6.6633)
}

func TestAReleaseOntoTheNullclineGrazes(t *testing.T) {
	// The orbit through both thresholds ends when the release at h1 lifts y to b1/a12 = 1.5.
	points := solve[*study.Branches](t, study.Request{Study: "branch", Model: "nie2009", From: new(0.), To: new(1.)}).Points
	equal(t, "points", len(points), 1)
	equal(t, "type", points[0].Type, "grazing")
	o := solve[*study.Orbits](t, study.Request{
		Study: "orbit", Model: "nie2009", Set: map[string]float64{"alpha": points[0].Value - 1e-8}, Near: named(points[0].Before[0]),
	}).Orbits[0]
	tolerance{Abs: 1e-7}.check(t, "y after the release", o.After[0][1], 1.5)
}

func TestStagesDieOutTogether(t *testing.T) {
	got := solve[*study.Verdict](t, study.Request{Study: "verdict", Source: stages})
	equal(t, "stages lost", len(got.Dying), 2)
	for _, d := range got.Dying {
		tolerance{Rel: 1e-8}.check(t, d.Name, float64(d.Growth), math.Log(0.5+math.Sqrt(0.125)))
	}
}

func TestAPointAtRestIsNoOrbit(t *testing.T) {
	// Rössler's system has one orbit of order 1, and a focus near the origin.
	equal(t, "orbits", len(orbitsOf(t, "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 5.7); x(0) = 1; y(0) = 1; z(0) = 0", 1, nil).Orbits), 1)
	// A ball on a shaken table bounces in step with it, or sticks.
	got := orbitsOf(t, `x' = v; v' = -1; x(0) = 5; v(0) = 0; period 2*pi
		when x falls to 1.1*sin(t): v -> -v/2 + 1.5*1.1*cos(t)`, 1, nil)
	equal(t, got.Message, got.Status, "ok")
	for _, o := range got.Orbits {
		tolerance{Rel: 1e-9}.check(t, "period", o.Period, 2*math.Pi)
	}
}

func TestAnOrbitThatShrinksToAPointEndsInAHopfPoint(t *testing.T) {
	got := solve[*study.Branches](t, study.Request{
		Study: "branch", Source: "x' = x*(1 - x/K) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.5); K = 4 in [2, 5]; x(0) = 1; y(0) = 1",
	}).Points
	equal(t, "points", len(got), 1)
	equal(t, "type", got[0].Type, "hopf")
	tolerance{Abs: 1e-6}.check(t, "K", got[0].Value, 3)
}
