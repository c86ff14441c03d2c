package slope

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/measure"
)

func gradientOf(t *testing.T, s *lab.Setting, text string, by []By) *Gradient {
	t.Helper()
	m, err := measure.Parse(s, text)
	if err != nil {
		t.Fatal(err)
	}
	g, err := Of(t.Context(), s, m, by, Case{Params: s.Params, Start: s.Start})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// checkFormula compares the derivatives of a measure by all parameters with those of its closed form.
func checkFormula(t *testing.T, source, text, formula string, method Method) {
	t.Helper()
	s := settingOf(t, source, course.Until.Is(9.1))
	got, want := gradientOf(t, s, text, everything(s)), gradientOf(t, s, formula, everything(s))
	for j, slope := range got.Slopes {
		scale := math.Abs(want.Slopes[j].Value) + math.Abs(want.Value/s.Params[j])
		if slope.Method != method || !(math.Abs(slope.Value-want.Slopes[j].Value) <= 1e-8*scale+10*slope.Error) {
			t.Errorf("%s of %q by %s: %+v, want %v", text, source, s.Model.Parameters[j].Name, slope, want.Slopes[j].Value)
		}
	}
}

const (
	harvestPeak = "K*(1 - p - exp(-r*T))/((1 - p)*(1 - exp(-r*T)))"
	circle      = "x' = x*(a - x^2 - y^2) - w*y; y' = y*(a - x^2 - y^2) + w*x; a = 0.7; w = 2; x(0) = 0.1; y(0) = 0; q = x^2; cut = min(y, 1.2*a - y)"
	epidemic    = "S' = -b*S*I; I' = b*S*I - g*I; R' = g*I; b = 3; g = 1.1; i = 0.01; S(0) = 1 - i; I(0) = i; R(0) = 0"
	endemic     = "S' = -b*S*I + g*I; I' = b*S*I - g*I; C' = b*S*I; b = 3; g = 1.1; N = 2; S(0) = N - 0.1; I(0) = 0.1; C(0) = 0"
	flipped     = "x(n+1) = r*x*(1 - x); r = 3.2; x(0) = 0.3"
	neuron      = "v' = I - g*v; when v rises to h after L: v -> c; I = 2; g = 0.7; h = 1; L = 0.3; c = 0.2; v(0) = 0"
	neuronCycle = "(log((I - g*c)/(I - g*h))/g + L)"
	swing       = "x' = v; v' = -w^2*x; w = 1.3; A = 2; x(0) = 0; v(0) = A"
)

func TestHarvestInAnyUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for k := range 3 {
		time, mass := math.Pow(1e3, float64(k-1)), math.Pow(1e-7, float64(k-1))
		source := fmt.Sprintf("x' = r*x*(1 - x/K); every T: x -> (1 - p)*x, Y -> Y + p*x; r = %v; K = %v; T = %v; p = %v; x(0) = K/3; Y(0) = 0",
			(0.6+random.Float64())/time, 10*mass, (1+random.Float64())*time, 0.1+0.3*random.Float64())
		checkFormula(t, source, "peak.x", harvestPeak, Exact)
		checkFormula(t, source, "least.x", "(1 - p)*"+harvestPeak, Exact)
		checkFormula(t, source, "mean.x", "K*(1 + log(1 - p)/(r*T))", Exact)
		checkFormula(t, source, "gain.Y/rate", "p*"+harvestPeak, Exact)
		checkFormula(t, source, "multiplier", "exp(-r*T)/(1 - p)", Differences)
	}
}

func TestMeasuresHaveTheDerivativesOfTheirClosedForms(t *testing.T) {
	for _, c := range [][3]string{
		{harvest, "period*order + count", "T + 4"},
		{circle, "period", "2*pi/w"},
		{circle, "least.y", "-sqrt(a)"},
		{circle, "mean.q + mean.x", "a/2"},
		{circle, "peak.cut", "0.6*a"},
		{epidemic, "highest.I", "1 - g/b*(1 + log(b*(1 - i)/g))"},
		{epidemic, "mean.S", "-g/b*lambertw(-b/g*(1 - i)*exp(-b/g))"},
		{epidemic, "1 + peak.I", "1"},
		{endemic, "mean.I", "N - g/b"},
		{endemic, "gain.C", "g*(N - g/b)"},
		{lynxHare, "mean.hare*mean.lynx", "c/d*a/b"},
		{"x' = a; when x rises to h: x -> min(x, h)/2; every T if mod(t, 2*T) < T/2: C -> C + a; a = 1; h = 2; T = 2.05; x(0) = 0; C(0) = 0", "final.x + final.C", "11.1*a - 4*h"},
		{swing, "peak.x*period", "2*pi*A/w^2"},
		{swing, "highest.x + final.v", "A/w + A*cos(9.1*w)"},
		{flipped, "mean.x", "(r + 1)/(2*r)"},
		{flipped, "least.x", "(r + 1 - sqrt((r - 3)*(r + 1)))/(2*r)"},
		{"x(n+1) = a*x + b; a = -0.5; b = 3; x(0) = 0", "highest.x + peak.x", "b + b/(1 - a)"},
		{neuron, "rate", "1/" + neuronCycle},
		{neuron, "first", "log(I/(I - g*h))/g + L"},
		{neuron, "peak.v", "I/g - (I/g - h)*exp(-g*L)"},
		{"z' = v; v' = -g; when z falls to 0: stop; g = 2; h = 3; z(0) = h; v(0) = 0", "final.v + highest.z", "h - sqrt(2*g*h)"},
		{"x' = a*sin(2*pi*t/P) - g*x; period P; a = 1; g = 0.5; P = 3; x(0) = 0", "peak.x", "a/sqrt(g^2 + (2*pi/P)^2)"},
		{"x' = a - b*heav(x - h); C' = heav(x - h); a = 1; b = 3; h = 2; x(0) = 0; C(0) = 0", "mean.x + final.C", "h + (9.1 - h/a)*a/b"},
		{"y' = k*(b*x - y); x' = a - y; k = 1e5; a = 1; b = 2; x(0) = 1; y(0) = 0", "mean.x", "a/b"},
		{"x' = r*x*(1 - x); every T: x -> q*x; r = 0.1; T = 1; q = 0.5; x(0) = 1", "1 + mean.x", "1"},
	} {
		checkFormula(t, c[0], c[1], c[2], Exact)
	}
	checkFormula(t, "x' = -a*x(t - d); a = 0.3; d = 5; x(0) = 1", "final.x", "1 - 9.1*a + a^2*(9.1 - d)^2/2", Differences)
}

func TestLongRunAgreesWithDifferences(t *testing.T) {
	for source, texts := range map[string][]string{
		spray:               {"mean.y", "peak.y", "least.x", "gain.C", "period"},
		lynxHare:            {"period", "peak.lynx"},
		families["seasons"]: {"mean.x", "least.x"},
		"x' = v; v' = m*(1 - x^2)*v - x; m = 4; x(0) = 1; v(0) = 0": {"period", "peak.v"},
	} {
		if strings.Contains(source, "mod(") {
			source += "; period T"
		}
		s := settingOf(t, source)
		by := everything(s, 0)
		for _, text := range texts {
			m, _ := measure.Parse(s, text)
			got := gradientOf(t, s, text, by)
			want := &Gradient{Value: got.Value}
			for range by {
				want.Slopes = append(want.Slopes, noSlope(""))
			}
			q := &inquiry{setting: s, by: by, c: Case{Params: s.Params, Start: s.Start, Rtol: lab.ExactRtol}}
			if err := q.difference(t.Context(), m, want); err != nil {
				t.Fatal(err)
			}
			for j, slope := range got.Slopes {
				scale := math.Abs(slope.Value) + math.Abs(got.Value)/sizeOf(s.Model, q.c, by[j])
				if slope.Method != Exact || !(math.Abs(slope.Value-want.Slopes[j].Value) <= 1e-5*scale) {
					t.Errorf("%s of %q by %v: %+v, want %+v", text, source, by[j], slope, want.Slopes[j])
				}
			}
		}
	}
}

func TestNoDerivativeHasAReason(t *testing.T) {
	for _, c := range [][3]string{
		{"x' = 1; every T: x -> x/2; T = 2; x(0) = 0", "final.x", "falls on the end"},
		{"x' = 1; every T: x -> x/2; T = 2; x(0) = 0", "count", "falls on the end"},
		{"x' = a; when x rises to 10: x -> 0; a = 1; x(0) = 0", "final.x", "falls on the end"},
		{"x' = v; v' = -1; when x rises to h: v -> -9; h = 0.5; x(0) = 0; v(0) = 1", "final.x", "just touches"},
		{"x' = -x; every T: x -> x/2; every 3: x -> x + 1; T = 3; x(0) = 0", "final.x", "coincide"},
		{"x' = 1; every 1.1: m -> m + 1; every 1.1 if m >= N: x -> 0, m -> 0; N = 4; x(0) = 0; m(0) = 0", "final.x", "comparison"},
		{"x' = 1; every 1.1: m -> m + 1; when m >= N: x -> 0, m -> 0; N = 4; x(0) = 0; m(0) = 0", "final.x", "comparison"},
		{"x' = 1; every T if t < 6: x -> 0; T = 3; x(0) = 0", "final.x", "comparison"},
		{"x' = max(a, 1) - x; a = 1; x(0) = 0", "mean.x", "comparison"},
		{"x' = 1 - x; a = 1; x(0) = 0", "final.x + floor(a)", "own formula"},
		{"x' = x*(r - 1 - x); r = 1; x(0) = 1", "mean.x", ""},
		{"x' = x*(K - x); K = 1; x(0) = 1", "highest.x", "more than once"},
		{"x(n+1) = r*x*(1 - x); r = 3.9; x(0) = 0.3", "mean.x", "chaotic"},
		{"x(n+1) = r*x*(1 - x); r = 3.9; x(0) = 0.3", "period", "no value"},
	} {
		s := settingOf(t, c[0], course.Until.Is(10))
		if got := gradientOf(t, s, c[1], everything(s)).Slopes[0]; got.Method != None || !math.IsNaN(got.Value) || !strings.Contains(got.Reason, c[2]) {
			t.Errorf("%s of %q: %+v, want none because %q", c[1], c[0], got, c[2])
		}
	}
}

func TestOnlyWhatMovesAnImpulseOnTheEndHasNoDerivative(t *testing.T) {
	s := settingOf(t, "x' = a; every T: x -> x/2; a = 3; T = 5; x(0) = 0", course.Until.Is(10))
	for word, want := range map[string]float64{"final.x": 3.75, "count": 0, "highest.x": 7.5} {
		if got := gradientOf(t, s, word, everything(s)).Slopes; got[0].Method != Exact || math.Abs(got[0].Value-want) > 1e-12 || got[1].Method != None {
			t.Errorf("%s: got %+v", word, got)
		}
	}
}

func TestRandomModelHasLabelledDifferences(t *testing.T) {
	s := settingOf(t, "x' = 0; every 1: x -> x + a*uniform(0, 1); a = 3; x(0) = 0", course.Until.Is(10))
	if g := gradientOf(t, s, "final.x", everything(s)); g.Slopes[0].Method != Differences || math.Abs(g.Slopes[0].Value-g.Value/3) > 1e-9 {
		t.Errorf("got %+v", g)
	}
}

func TestAbsentAndTinyDensities(t *testing.T) {
	for _, c := range []struct {
		source, text string
		by           By
		want         float64
	}{
		{"x' = x*(1 - x); x(0) = 0", "final.x", By{Start: true}, math.Exp(10)},
		{"x' = m - 2*x; m = 0; x(0) = 0", "mean.x", By{}, 0.5},
		{"x' = m - 2*x; m = 0; x(0) = 1", "mean.x", By{}, 0.5},
		{"x' = m - 200*x; m = 0; x(0) = 1", "final.x", By{}, 0.005},
		// This falls to e^-1250 and comes back.
		{"x' = a*(t - 5)*x; every 3: x -> q*x; q = 0.5; a = 100; x(0) = 1", "final.x", By{}, 0.75},
		{"x(n+1) = x*exp(r*(4.5 - n)); r = -40; x(0) = 2", "final.x", By{Start: true}, 1},
	} {
		s := settingOf(t, c.source, course.Until.Is(10))
		if got := gradientOf(t, s, c.text, []By{c.by}).Slopes[0]; !(math.Abs(got.Value-c.want) <= 1e-7*c.want) {
			t.Errorf("%s of %q: %+v, want %v", c.text, c.source, got, c.want)
		}
	}
}
