package study_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/study"
)

// The explicit method alone would end most of these at its limit of steps.
func TestStiffSystems(t *testing.T) {
	const robertson = "a' = -0.04*a + 1e4*b*c; b' = 0.04*a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; a(0) = 1; b(0) = 0; c(0) = 0"
	for name, c := range map[string]struct {
		source       string
		until        float64
		times, final []float64
	}{
		// These three are SciPy's Radau at a tolerance of 1e-12.
		"Robertson":       {robertson, 40, nil, []float64{0.71582706872, 9.1855347646e-06, 0.28416374575}},
		"Robertson, late": {robertson, 1e11, nil, []float64{2.0833401497e-08, 8.3333607703e-14, 0.99999997917}},
		"Van der Pol": {
			"x' = y; y' = 1000*(1 - x^2)*y - x; x(0) = 2; y(0) = 0; when x crosses 0", 3000,
			[]float64{807.08474082, 1614.2853037, 2421.4858666}, []float64{-1.5106069367, 0.0011783800007},
		},
		"a slaved variable's crossings": {
			"x' = -1e9*(x - cos(t)) - sin(t); x(0) = 2; when x falls to 0.5", 14,
			multiples(2*math.Pi, math.Pi/3, 3), []float64{math.Cos(14)},
		},
		"a brief crossing": {
			"x' = -1e9*(x - cos(t)) - sin(t); x(0) = 1; when x^3 falls to -0.999997", 4,
			[]float64{math.Acos(-math.Cbrt(0.999997))}, []float64{math.Cos(4)},
		},
		"kicked":         {"x' = -1e8*(x - y); y' = -y; x(0) = 0; y(0) = 1; every 1: y -> 2*y, x -> 0", 5.5, multiples(1, 1, 5), []float64{32 * math.Exp(-5.5) / (1 - 1e-8), 32 * math.Exp(-5.5)}},
		"from zero":      {"x' = -1e6*(x - y); y' = -y; x(0) = 0; y(0) = 1", 20, nil, []float64{math.Exp(-20) / (1 - 1e-6), math.Exp(-20)}},
		"from rest":      {"x' = -1e9*(x - y); y' = 1; x(0) = 0; y(0) = 0; when x rises to 0.001", 1, []float64{0.001 + 1e-9}, []float64{1, 1}},
		"an absent one":  {"x' = -1e8*(x - cos(t)) - sin(t) + y; y' = y*x; x(0) = 1; y(0) = 0", 9, nil, []float64{math.Cos(9), 0}},
		"a fast density": {"x' = -1e9*x; y' = -y; x(0) = 1; y(0) = 1", 10, nil, []float64{0, math.Exp(-10)}},
		"and its return": {"x' = x*(t - 2000); x(0) = 1", 4000, nil, []float64{1}},
	} {
		t.Run(name, func(t *testing.T) {
			got := run(t, c.source, c.until)
			equal(t, "status", got.Status, "ok")
			tolerance{Rel: 1e-8}.checkAll(t, "times", timesOf(got.Events), c.times)
			tolerance{Rel: 1e-6}.checkAll(t, "state", got.State, c.final)
		})
	}
	tolerance{Rel: 1e-9}.check(t, "log10", run(t, "x' = -1e9*x; x(0) = 1", 10).Log10[0], -1e10/math.Ln10)
	equal(t, "ever faster", run(t, "x' = -x*y; y' = 0; x(0) = 1; y(0) = 1; every 1: y -> 2*y", 2000).Status, "blowup")
}

func orbitOf(t *testing.T, source string) study.Orbit {
	t.Helper()
	found := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: source})
	if len(found.Orbits) == 0 {
		t.Fatal(found.Message)
	}
	return found.Orbits[0]
}

func TestTangentsOfStiffSystems(t *testing.T) {
	// z trails y so closely that this is the planar system with period ln 2 and multiplier 1/4.
	got := orbitOf(t, "x' = 2 - x; y' = -z; z' = 1e9*(y - z); x(0) = 0; y(0) = 1; z(0) = 1; when x rises to 1: x -> 0, y -> y/2 + 1")
	tolerance{Rel: 1e-7}.check(t, "period", got.Period, math.Ln2)
	tolerance{Abs: 1e-7}.checkAll(t, "multipliers", parts(got.Multipliers, 0), []float64{0.25, 0})

	got = orbitOf(t, "x' = y; y' = 1000*(1 - x^2)*y - x; x(0) = 2; y(0) = 0")
	tolerance{Rel: 1e-8}.check(t, "Van der Pol's period", got.Period, 1614.4011258)
	tolerance{Abs: 1e-12}.check(t, "its multiplier", float64(got.Multipliers[0][0]), 0)
}

func TestSliding(t *testing.T) {
	// With x' = 2 sin t - sign(x), x sticks at 0 until t = π/6.
	unstuck := math.Sqrt(3) - 2*math.Cos(2) - (2 - math.Pi/6)
	// With the factor 1.0001 it slips only for a moment, around π/2.
	slip := math.Asin(1 / 1.0001)
	for name, c := range map[string]struct {
		source       string
		until        float64
		times, final []float64
	}{
		"the mixture":        {"x' = 0.5 - sign(x); y' = heav(x); x(0) = 1; y(0) = 0", 6, nil, []float64{0, 5}},
		"two spellings":      {"x' = if(x > 1, -1, 3); y' = heav(x - 1); x(0) = 2; y(0) = 0", 5, nil, []float64{1, 4}},
		"unlike spellings":   {"x' = if(x/2 > 1, -1, 1); y' = heav(2 - x); x(0) = 1; y(0) = 0", 10, nil, []float64{2, 5.5}},
		"starting on it":     {"x' = 2*sin(t) - sign(x); x(0) = 0", 2, nil, []float64{unstuck}},
		"a moment's slip":    {"x' = 1.0001*sin(t) - sign(x); x(0) = 0; when x rises to 1e-30 if t > 1 and t < 2", 20, []float64{slip}, []float64{0}},
		"a moving surface":   {"x' = -2*sign(x - sin(t)); x(0) = 1", 30, nil, []float64{math.Sin(30)}},
		"a circle":           {"x' = -y - x*s; y' = x - y*s; s = sign(x^2 + y^2 - 1); x(0) = 2; y(0) = 0", 50, nil, []float64{math.Cos(50), math.Sin(50)}},
		"a floor":            {"x' = 2.25 - floor(x); y' = floor(x); x(0) = 3; y(0) = 0", 4, nil, []float64{3, 9}},
		"a floor from below": {"x' = 2.25 - floor(x); y' = floor(x); x(0) = 0.5; y(0) = 0", 9, nil, []float64{3, 17.75}},
		"two blocks":         {"x' = 0.5 - sign(x); y' = x + 0.25 - sign(y); z' = sign(x) + sign(y); x(0) = 0.5; y(0) = 0.1; z(0) = 0", 4, nil, []float64{0, 0, 3.85}},
		"two from below":     {"x' = 1 - 2*heav(x); y' = 1 - 3*heav(y); x(0) = -1; y(0) = -2", 5, nil, []float64{0, 0}},
		"two policies":       {"x' = x*(1 - x) - x*heav(x - 0.5); y' = y*(1 - y) - y*heav(y - 0.3); x(0) = 0.1; y(0) = 0.2", 50, nil, []float64{0.5, 0.3}},
		"knocked off":        {"x' = -sign(x); x(0) = 1; every 2: x -> x - 1.5", 5, []float64{2, 4}, []float64{-0.5}},
		"jumping along it":   {"x' = 0.5 - sign(x); y' = 1; x(0) = 0; y(0) = 0; when y rises to 1: y -> 0", 2.5, []float64{1, 2}, []float64{0, 0.5}},
		"let go by a step":   {"x' = 3*heav(t - 2) - sign(x); x(0) = 1", 3, nil, []float64{2}},
		"dry friction":       {"x' = v; v' = -x - sign(v); x(0) = 4.5; v(0) = 0", 20, nil, []float64{0.5, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			got := run(t, c.source, c.until)
			equal(t, "status", got.Status, "ok")
			tolerance{Abs: 1e-8}.checkAll(t, "times", timesOf(got.Events), c.times)
			tolerance{Abs: 1e-8}.checkAll(t, "state", got.State, c.final)
		})
	}
}

func TestTangentsOfSlidingMotion(t *testing.T) {
	// While it slides, the switch is on half the time times y, so y' = -y/2 and the cycle halves errors twice.
	got := orbitOf(t, "x' = y - 2*heav(x); y' = -heav(x); x(0) = 0; y(0) = 1; every 2*log(2): y -> y/2 + 1")
	tolerance{Abs: 1e-8}.checkAll(t, "before", got.Before[0], []float64{0, 2. / 3})
	tolerance{Abs: 1e-8}.checkAll(t, "multipliers", parts(got.Multipliers, 0), []float64{0.25, 0})

	// The section, at the maxima of x, depends on the switch here.
	got = orbitOf(t, "x' = -y + x*s; y' = x + y*s; s = if(x^2 + y^2 < 1, 1, -1); x(0) = 0.1; y(0) = 0")
	tolerance{Rel: 1e-8}.check(t, "period on the circle", got.Period, 2*math.Pi)

	// A block sticks to a belt until x = 2. It then swings about 2 while v > 0.8, and about 1 below.
	got = orbitOf(t, "x' = v; v' = -x + if(v < 1, if(v > 0.8, 2, 1), -2); x(0) = 0; v(0) = 1")
	stuck := math.Sqrt(2.6*2.6 + 0.8*0.8 - 1)
	swings := math.Acos(0.8) + 2*math.Pi - 2*math.Atan2(1.6, 0.8) + math.Atan2(2.6, 0.8) - math.Atan2(stuck, 1)
	tolerance{Rel: 1e-9}.check(t, "period", got.Period, swings+stuck)
	tolerance{Abs: 1e-7}.checkAll(t, "multiplier", parts(got.Multipliers, 0), []float64{0})
}

func TestPseudoEquilibrium(t *testing.T) {
	// On x = h the enemy is logistic, with the growth rate cah - d = 0.2 and the level 1.
	found := solve[*study.Equilibria](t, study.Request{Study: "equilibria", Model: "threshold-policy"}).Equilibria
	found = slices.DeleteFunc(found, func(e study.Equilibrium) bool { return e.Type != "stable pseudo-equilibrium" })
	equal(t, "pseudo-equilibria", len(found), 1)
	tolerance{Rel: 1e-10}.checkAll(t, "state", found[0].State, []float64{2, 1})
	tolerance{Rel: 1e-10}.checkAll(t, "eigenvalues", parts(found[0].Eigenvalues, 0), []float64{-0.2})
	verdict := solve[*study.Verdict](t, study.Request{Study: "verdict", Model: "threshold-policy"})
	tolerance{Rel: 1e-7}.checkAll(t, "rest", verdict.Rest, []float64{2, 1})
	contains(t, verdict.Sentence, "pseudo-equilibrium")
	tolerance{Rel: 1e-9}.check(t, "exponent", float64(verdict.Lyapunov.PerTime), -0.2)
}

func TestVerdictsOnHardModels(t *testing.T) {
	const vanDerPol = "y' = z; z' = (1 - y^2)*z - y; x(0) = 0; y(0) = 2; z(0) = 0"
	for source, want := range map[string]string{
		"x' = -1e4*(x - y); " + vanDerPol:                                                 "stable order-1 cycle: period 6.663",
		"x' = -1e8*(x - y^2); " + vanDerPol:                                               "stable order-1 cycle: period 6.663",
		"x' = -1e10*(x - y); y' = 1 - y; x(0) = 0; y(0) = 2":                              "equilibrium, x = 1, y = 1",
		"x' = -y + x*s; y' = x + y*s; s = if(x^2 + y^2 < 1, 1, -1); x(0) = 0.1; y(0) = 0": "period 6.283",
		"x' = v; v' = -x - 0.3*sign(v) + cos(0.3*t); every 2*pi/0.3; x(0) = 0; v(0) = 0":  "Settles on a stable order-1 cycle: period 20.94",
	} {
		contains(t, verdictOn(t, source).Sentence, want)
	}
}

func TestTimeOptimalControlEndsAtTheOrigin(t *testing.T) {
	for _, until := range []float64{2.1, 5} {
		got := run(t, "x' = y; y' = -sign(x + y*abs(y)/2); x(0) = 1; y(0) = 0", until)
		tolerance{Abs: 1e-6}.checkAll(t, "state", got.State, []float64{0, 0})
	}
}

func TestAClockThatHasEndedDoesNotCutARunShort(t *testing.T) {
	equal(t, "status", run(t, "x' = 1 - x; every 0.001 until 20: x -> x/2; x(0) = 0", 1e9).Status, "ok")
}

func TestNarrowPulsesAreNotSteppedOver(t *testing.T) {
	const w = 1e-3
	for pulse, area := range map[string]float64{
		"exp(-((t - 5000)/w)^2)":                                w * math.Sqrt(math.Pi),
		"exp(-(s - 5000)^2/(2*w^2))":                            w * math.Sqrt(2*math.Pi),
		"exp(-abs(t - 5000)/w)":                                 2 * w,
		"exp(-((t - 5000)/w)^4)":                                2 * w * math.Gamma(1.25),
		"sech((t - 5000)/w)^2":                                  2 * w,
		"1/(1 + ((t - 5000)/w)^2)^2":                            w * math.Pi / 2,
		"tanh((t - 5000)/w) - tanh((t - 5000.5)/w)":             1,
		"1/(1 + exp((5000 - t)/w)) - 1/(1 + exp((5001 - t)/w))": 1,
		"exp(-((mod(t, 1000) - 300)/w)^2)":                      10 * w * math.Sqrt(math.Pi),
		"exp(-(cos(pi*t/1000)/1e-5)^2)":                         10 * 1e-2 / math.Sqrt(math.Pi),
		"if(t > 500, (t - 500)*exp((500 - t)/w), 0)/w":          w,
		"mod(t, 1000)*exp(-mod(t, 1000)/w)/w":                   10 * w,
		"abs(t - 5000)*exp(-((t - 5000)/w)^2)/w":                w,
		"((t - 5000)/w)^2*exp(-((t - 5000)/w)^2)":               w * math.Sqrt(math.Pi) / 2,
		"exp(1e6*(cos(2*pi*(t - 30)/1000) - 1))":                10 / math.Sqrt(2*math.Pi),
		// The mean is the Bessel function I₀(2) over e².
		"exp(2*(cos(2*pi*t/100) - 1))":                        1e4 * 2.279585302336067 / (math.E * math.E),
		"2^(-((t - 5000)/w)^2)":                               w * math.Sqrt(math.Pi/math.Ln2),
		"if(t > 500, (t - 500)*0.5^((t - 500)/w), 0)/w":       w / (math.Ln2 * math.Ln2),
		"exp(z - ((t - 5000)/w)^2)":                           w * math.Sqrt(math.Pi),
		"exp(-(t - 5000)^2/(w^2*(1 + z^2)))":                  w * math.Sqrt(math.Pi),
		"max(0, 1 - abs(t - 5000)/w)":                         w,
		"if(t > 5000 and t < 5000 + w, 1, 0)":                 w,
		"exp(-((t - 3000)/w)^2) + 2*exp(-((t - 3000.1)/w)^2)": 3 * w * math.Sqrt(math.Pi),
		"sin(pi*t/1000)^100000":                               1e4 * math.Sqrt(2/(math.Pi*1e5)) * (1 - 1/4e5),
	} {
		for _, start := range []string{"0", "1"} {
			source := "x' = " + pulse + "; s' = 1; s(0) = 0; z' = -z; z(0) = 0; w = 1e-3; x(0) = " + start
			got := solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: new(1e4)})
			equal(t, pulse, got.Status, "ok")
			tolerance{Rel: 1e-5}.check(t, pulse, got.State[0]-float64(start[0]-'0'), area)
		}
	}
}

func TestAPoleInsideABoundedRateIsPassed(t *testing.T) {
	for _, rate := range []string{"atan(tan(t))", "atan(sin(t)/cos(t))", "if(cos(t) > 0, atan(tan(t)), t - pi)"} {
		got := run(t, "x' = "+rate+"; x(0) = 0", 3)
		equal(t, rate, got.Status, "ok")
		tolerance{Abs: 1e-8}.check(t, rate, got.State[0], (3-math.Pi)*(3-math.Pi)/2)
	}
}

func TestADegenerateEquilibriumIsReachedWithoutTheWholeWait(t *testing.T) {
	// D/e = a/b here, so the predator falls like 1/t. A wait that runs out would say "creeps".
	got := solve[*study.Verdict](t, study.Request{Study: "verdict", Model: "baek2012", Set: values{"h": 0.8}})
	contains(t, got.Sentence, "settles at an equilibrium, x = 0.5, y = 0")
}
