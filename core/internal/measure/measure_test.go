package measure_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/lang"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

func settingOf(t testing.TB, source string, options ...option.Entry) *lab.Setting {
	t.Helper()
	study := lab.Study{Name: "test", Options: measure.Options(), Takes: model.AllKinds}
	catalog := &lab.Catalog{Parse: lang.Parse, Studies: []lab.Study{study}}
	s, err := catalog.Prepare(study, lab.Request{Source: source}.With(options...))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func evaluate(t testing.TB, s *lab.Setting, text string, cases ...measure.Case) []measure.Outcome {
	t.Helper()
	m, err := measure.Parse(s, text)
	if err != nil {
		t.Fatal(err)
	}
	outcomes, err := measure.Evaluate(t.Context(), s, []*measure.Measure{m}, cases)
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}

const (
	harvest = "x' = r*x*(1 - x/K)\nevery T: x -> (1 - p)*x, Y -> Y + p*x\nr = 0.8; K = 10; T = 2; p = 0.3\nx(0) = 5; Y(0) = 0\n" +
		"growth = r*x*(1 - x/K); R0 = (1 - p)*exp(r*T); f(u) = u^2 + log(K)"
	circle   = "x' = x*(1 - x^2 - y^2) - w*y; y' = y*(1 - x^2 - y^2) + w*x; w = 2; x(0) = 0.1; y(0) = 0"
	logistic = "x' = x*(1 - x/K); C' = 3*x; K = 4; x(0) = 1; C(0) = 0"
	epidemic = "S' = -b*S*I; I' = b*S*I - I; R' = I; b = 3; S(0) = 0.99; I(0) = 0.01; R(0) = 0"
	flipped  = "x(n+1) = r*x*(1 - x); r = 3.2; x(0) = 0.3"
	chaotic  = "x(n+1) = r*x*(1 - x); r = 3.9; x(0) = 0.3"
	dosed    = "x' = -x; x(0) = 0; every 2: x -> x + 1"
	emptied  = "x' = -a; when x falls to 0: stop; a = 2; x(0) = 3"
	lagged   = "x' = 1; when x rises to 1 after L: x -> 0; L = 0.5; x(0) = 0"
)

func TestWordsHaveTheirClosedForms(t *testing.T) {
	peak := 10 * (0.7 - math.Exp(-1.6)) / (0.7 * (1 - math.Exp(-1.6)))
	for _, c := range []struct {
		source, text string
		want         float64
	}{
		{harvest, "R0", 0.7 * math.Exp(1.6)},
		{harvest, "peak.x", peak},
		{harvest, "least.x", 0.7 * peak},
		{harvest, "mean.x", 10 * (1 + math.Log(0.7)/1.6)},
		{harvest, "gain.Y", 0.3 * peak / 2},
		{harvest, "mean.growth", 0.3 * peak / 2},
		{harvest, "multiplier", math.Exp(-1.6) / 0.7},
		{harvest, "lyapunov", (-1.6 - math.Log(0.7)) / 2},
		{harvest, "f(2rate) + period + order", 4 + math.Log(10)},
		{circle, "period", math.Pi},
		{circle, "least.y", -1},
		{circle, "multiplier", math.Exp(-2 * math.Pi)},
		{logistic, "peak.x + least.x + mean.x + rate", 12},
		{logistic, "gain.C", 12},
		{logistic + "; net = 2*C - 5*t + x^2", "gain.net", 19},
		{logistic + "; D' = exp(-d*t)*x; d = 0.001; D(0) = 0", "gain.D", 0},
		{logistic + "; D' = exp(-d*t)*x; d = 0; D(0) = 0", "gain.D", 4},
		{harvest + "; D' = x/1.001^t; D(0) = 0", "gain.D", 0},
		{dosed + ", D -> D + x*exp(-t/1000); D(0) = 0", "gain.D", 0},
		{dosed + "; every 0.5: D -> 3 + D; D(0) = 0", "gain.D", 6},
		{dosed + "; every 7: D -> D + 1; D(0) = 0", "gain.D", 1.0 / 7},
		{dosed + "; D' = 2 + cos(pi*t); D(0) = 0", "gain.D", 2},
		{dosed + "; D' = x*heav(t - 1); D(0) = 0", "gain.D", 0.5},
		{"x' = 2 + cos(t) - x; D' = x*cos(t); x(0) = 0; D(0) = 0; period 2*pi", "gain.D", 0.25},
		{logistic, "lyapunov", -1},
		{logistic, "final.x", 4 / (1 + 3*math.Exp(-10))},
		{epidemic, "highest.I", 1 - (1+math.Log(3*0.99))/3},
		{epidemic, "peak.I", 0},
		{flipped, "multiplier", 4 + 2*3.2 - 3.2*3.2},
		{flipped, "period", 2},
		{flipped, "mean.x", 4.2 / 6.4},
		{flipped, "least.x", (4.2 - math.Sqrt(0.2*4.2)) / 6.4},
		{flipped, "count + rate", 0},
		{"x(n+1) = x/2; x(0) = 8; q = x - n", "highest.q", 8},
		{emptied, "first + final.x + count", 2.5},
		{lagged, "first + count", 1.5 + 6},
		{lagged, "peak.x + period + highest.x", 4.5},
		{"x' = -x(t - 5); x(0) = 1; back = -x(t - 5)", "final.x + highest.back", 3.5 + 4},
		{"x' = 1; every 4: x -> 0; rate = 7; x(0) = 0", "rate + long.rate", 7.25},
		{"α' = -α; α(0) = 2", "highest.alpha - highest.α + e^0", 1},
	} {
		s := settingOf(t, c.source, course.Until.Is(10))
		if o := evaluate(t, s, c.text, vary.Own(s))[0]; !(math.Abs(o.Values[0]-c.want) <= 2e-8*max(1, math.Abs(c.want))) {
			t.Errorf("%s of %q is %v %s, want %v", c.text, c.source, o.Values[0], o.Gap(0), c.want)
		}
	}
}

func TestAnExtremeAtAThresholdIsThatVeryNumber(t *testing.T) {
	for k := 1; k <= 40; k++ {
		h := 0.1 + float64(k)/47
		for text, source := range map[string]string{
			"peak.x":    "x' = 1; x(0) = 0; when x rises to h: x -> 0",
			"highest.x": "x' = x*(2 - x); x(0) = 0.05; when x rises to h: x -> x/2",
			"least.x":   "x' = -x; x(0) = 2; when x falls to h: x -> 2*x",
		} {
			s := settingOf(t, fmt.Sprintf("%s; h = %v", source, h), course.Until.Is(9))
			if got := evaluate(t, s, text, vary.Own(s))[0].Values[0]; got != h {
				t.Errorf("%s: %s is %v, not %v", source, text, got, h)
			}
		}
	}
}

func TestGapsHaveReasons(t *testing.T) {
	for _, c := range [][3]string{
		{chaotic, "period", "chaotic"},
		{chaotic, "max(1, order)", "chaotic"},
		{logistic, "multiplier", "comes to rest"},
		{logistic, "mean.C", "tally"},
		{logistic + "; q = C^2", "gain.q", "steadily"},
		{logistic + "; D' = C; D(0) = 0", "gain.D", "steadily"},
		{logistic + "; D' = t*x; D(0) = 0", "gain.D", "steadily"},
		{logistic + "; D' = x*cos(2*pi*t); D(0) = 0", "gain.D", "steadily"},
		{"every 7: D -> D + 1; D(0) = 0; " + dosed, "gain.D", "steadily"},
		{harvest + "; q = sqrt(Y)", "gain.q", "steadily"},
		{harvest + "; q = x*Y", "gain.q", "steadily"},
		{harvest + "; D' = x*exp(t/1000); D(0) = 0", "gain.D", "steadily"},
		{harvest + "; D' = x*cos(t); D(0) = 0", "gain.D", "steadily"},
		{logistic, "1/rate", "division by zero"},
		{emptied, "mean.x", "stops"},
		{emptied, "rate", "stops"},
		{"x' = x^2; x(0) = 1", "final.x", "blows up"},
		{"x' = x^2; x(0) = 1", "peak.x", "blows up"},
		{"x' = -x; when x rises to 2: x -> 0; x(0) = 1", "first", "no impulse fires"},
		{"x' = 1 - x; q = log(x - 2); x(0) = 3", "highest.q", "undefined"},
	} {
		s := settingOf(t, c[0])
		if o := evaluate(t, s, c[1], vary.Own(s))[0]; !math.IsNaN(o.Values[0]) || !strings.Contains(o.Gap(0), c[2]) {
			t.Errorf("%s of %q is %v (%s), want a gap with %q", c[1], c[0], o.Values[0], o.Gap(0), c[2])
		}
	}
}

func TestRefusalsNameCauseAndPlace(t *testing.T) {
	s := settingOf(t, harvest)
	for text, want := range map[string]string{
		"":             "empty",
		"p + x":        "character 5: x changes with time",
		"1 + peak.z":   "character 5: the model has no variable or quantity z; choose from x, Y, growth",
		"mean.p":       "write p alone",
		"mean":         "as in mean.x",
		"mean(x)":      "as in mean.x",
		"max.x":        "did you mean peak.x?",
		"r0":           "did you mean R0?",
		"rate.x":       "takes no name",
		"gain.x":       "only a tally",
		"cost":         "and the words mean.x, peak.x",
		"t":            "cannot depend on t",
		"x'":           "rate x'",
		"peak.x +":     "character 9: expected a number",
		"uniform(0,1)": "a measure",
	} {
		if _, err := measure.Parse(s, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestConstraints(t *testing.T) {
	s := settingOf(t, harvest)
	c, err := measure.ParseConstraint(s, "2*peak.x ≥ K - 1")
	if err != nil || c.Left.Text != "2*peak.x" || c.Right.Text != "K - 1" || c.Excess(3, 4) != 1 || !c.Holds(4, 4) || c.Holds(math.NaN(), 4) {
		t.Errorf("got %+v, %v", c, err)
	}
	if c, err = measure.ParseConstraint(s, "order < 2"); err != nil || c.Holds(2, 2) {
		t.Errorf("got %+v, %v", c, err)
	}
	for _, text := range []string{"peak.x", "1 < p < 2", "p < 1 and r < 1", "p != 1"} {
		if _, err := measure.ParseConstraint(s, text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
