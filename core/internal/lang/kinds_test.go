package lang_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
)

// pastValue is that of n at t = 10 on the path where variable i is (i + 2)t.
func pastValue(m *model.Model, n *expr.Node) float64 {
	var params, state []float64
	for _, p := range m.Parameters {
		params = append(params, p.Value)
	}
	for i := range m.Variables {
		state = append(state, float64(i+2)*10)
	}
	f := kernel.NewFunction([]*expr.Node{n})
	f.Outside = func(leaf *expr.Node, t float64) float64 {
		variable, delay := leaf.Delayed()
		return float64(variable+2) * (t - valueOf(m, m.Delays[delay].Value))
	}
	return f.At(10, state, params)[0]
}

func TestDelays(t *testing.T) {
	const setting = `; y' = 1; x(0) = 0; y(0) = 0; a = 1; b = 3; N = x + y; old = x(t - a); wave = t^2
		f(u) = u^2; back(s) = y(t - s); idle(s) = x(t - s) + x(t - 7)`
	for rate, want := range map[string]struct {
		value  float64
		delays string
	}{
		"x(t - a)": {18, "a"}, "x(t-a)^2": {324, "a"}, "36/x(t − a)": {2, "a"}, "x(1 - y(t - b)/7)": {-40, "a b"},
		"x(t - a)y(t - a)": {18 * 27, "a"}, "N(t - b)": {35, "a b"}, "old(t - b)": {12, "a a+b"}, "wave(t - b)": {49, "a"},
		"f(x(t - b))": {196, "a b"}, "back(b)": {21, "a b"}, "x(-b + t)": {14, "a b"}, "x(t - 0)": {20, "a"},
		"x(t - a - b) + y(t - (b + a))": {30, "a a+b"}, "x(t - 2b)": {8, "a 2b"}, "x[t - 0.5]": {19, "0.5 a"}, "b(t - a)^2": {243, "a"},
	} {
		m := parse(t, "x' = "+rate+setting)
		var texts []string
		for _, delay := range m.Delays {
			texts = append(texts, strings.ReplaceAll(delay.Text, " ", ""))
		}
		wanted := strings.Fields(want.delays)
		slices.Sort(texts)
		slices.Sort(wanted)
		if got := pastValue(m, m.Variables[0].Rate); got != want.value || !slices.Equal(texts, wanted) {
			t.Errorf("%s = %v with the delays %q, want %v", rate, got, texts, want)
		}
	}
}

func TestAHistoryGivesAMissingStartValue(t *testing.T) {
	m := parse(t, "x' = -x(t - 1); y' = 1; history x(t) = a + t; history y = 5; y(0) = 1; a = 3")
	x, y := m.Variables[0], m.Variables[1]
	if got := []float64{valueOf(m, x.Start), valueOf(m, x.History), valueOf(m, y.Start), valueOf(m, y.History)}; !slices.Equal(got, []float64{3, 5, 1, 5}) {
		t.Errorf("starts and histories %v", got)
	}
}

// iterate returns the first variable of a map after some generations.
func iterate(m *model.Model, generations int) float64 {
	var params, state []float64
	for _, p := range m.Parameters {
		params = append(params, p.Value)
	}
	for _, v := range m.Variables {
		state = append(state, valueOf(m, v.Start))
	}
	for tick := 1; tick <= generations; tick++ {
		before := slices.Clone(state)
		for _, jump := range m.Impulses[len(m.Impulses)-1].Jumps {
			state[jump.Variable] = kernel.Evaluate([]*expr.Node{jump.Value}, float64(tick), before, params)[0]
		}
	}
	return state[0]
}

func TestMaps(t *testing.T) {
	for source, want := range map[string]float64{
		"x(n+1) = 2x(n)": 32, "x(t+1) = 2x(t)": 32, "x(k + 1) = 2x": 32, "x[n+1] = 2x[n]": 32, "x(n+1) = x(n)^2/x(t) + 1": 6,
		"x(n+1) = x + n": 11, "x(t+1) = x + t": 11, "x(n+1) = x + n(n - 1)": 21, "x(n+1) = n*x(n); n = 3": 243,
		"x(n+1) = x(n) + x(n-1)": 13, "x(n+1) = x(n) + x(n-2)": 9, "x(n+1) = x(n) + x(n-1); history x = 1 + n": 8,
		"x(n+1) = y; y(n+1) = x + y; y(0) = 1": 8, "x(n+1) = y(n+1); y(n+1) = x + y; y(0) = 1": 32,
		"x(n+1) = x + q(n-1); q = x(n-1)": 9, "x(n+1) = q(n); q(n) = 2x(n)": 32, "x(n+1) = x + q(n-1); q(n) = n": 6,
		"x(n+1) = f(x(n)); f(n) = 2n": 32, "x(n+1) = x(n)(1 + x(n)/x(n))": 32, "x(n+1) = c x; c(0) = 2": 32,
	} {
		source += "; x(0) = 1"
		m := parse(t, source)
		if got := iterate(m, 5); got != want || m.Kinds() != model.Map || !m.Impulses[m.Section].Generation {
			t.Errorf("%s gives %v, want %v", source, got, want)
		}
		checkPrinting(t, source, m)
	}
}

func TestTheGenerationComesLastAndCanYieldTheSection(t *testing.T) {
	m := parse(t, "x(n+1) = x(n-1); c(0) = 0; section every 3: x -> x/2; when x >= 2: c -> c + 1; x(0) = 1; idle(u) = x(n-9)")
	if len(m.Impulses) != 3 || !m.Impulses[2].Generation || m.Section != 0 || len(m.Variables) != 3 ||
		m.Variables[2].Name != "x(n-1)" || *m.Variables[2].Recalls != (model.Recall{Variable: 0, Ago: 1}) {
		t.Errorf("got %+v", m)
	}
}

func TestDifferentials(t *testing.T) {
	// The values are the drift and the factors of dW and dB1, at x = 3.
	for right, want := range map[string][3]float64{
		"a*x*dt + x*dW": {6, 3, 0}, "x(a dt − dW(t))": {6, -3, 0}, "-(dW - dt)/a + x dB_1": {0.5, -0.5, 3}, "dW + dW*x": {0, 4, 0},
		"f(dt + dB₁)": {2, 0, 2}, "if(x > 1, dt, dW) - dt*x": {-2, 0, 0}, "x dt": {3, 0, 0},
	} {
		source := "dy = dW + dB1; dx(t) = " + right + "; z' = x; x(0) = 1; y(0) = 1; z(0) = 0; a = 2; f(u) = a*u"
		m := parse(t, source)
		x := m.Variables[1]
		got := [3]float64{valueOf(m, x.Rate, 0, 3, 0)}
		for i, factor := range x.Diffusion {
			if factor != nil {
				got[i+1] = valueOf(m, factor, 0, 3, 0)
			}
		}
		if got != want || !slices.Equal(m.Noises, []string{"dW", "dB1"}) || m.Variables[2].Diffusion != nil || x.Diffusion != nil && len(x.Diffusion) != 2 {
			t.Errorf("%s: got %v with the noises %v, want %v", right, got, m.Noises, want)
		}
		checkPrinting(t, source, m)
	}
}

func TestEachCallIsADrawAndANameSharesOne(t *testing.T) {
	for jumps, want := range map[string]int{
		"x -> uniform(0, 1) - uniform(0, 1)": 2, "x -> x - k, y -> y + k; k = binomial(x, 0.5)": 1, "x -> k*k; k = normal(0, 1)": 1,
		"x -> f(1) + f(1); f(m) = poisson(m)": 2, "x -> f(poisson(1)); f(m) = m + m": 1,
	} {
		m := parse(t, "every 1: "+jumps+common)
		var values []*expr.Node
		for _, jump := range m.Impulses[0].Jumps {
			values = append(values, jump.Value)
		}
		if got := len(expr.Leaves(expr.Draw, values...)); got != want || m.Kinds() != model.Chance || len(m.Parameters) != 3 || m.Derived != nil || m.Quantities != nil {
			t.Errorf("%s has %d draws, want %d", jumps, got, want)
		}
	}
	m := parse(t, "x' = 1; x(0) = uniform(2, 6)")
	f := kernel.NewFunction([]*expr.Node{m.Variables[0].Start})
	f.Outside = func(*expr.Node, float64) float64 { return 0.25 }
	if got := f.At(0, nil, nil)[0]; got != 3 {
		t.Errorf("the lower quartile of uniform(2, 6) is %v", got)
	}
}

func TestLagsHazardsAndStops(t *testing.T) {
	const source = `N(0) = 3; L = 2
		randomly at rate 1.5N after L if N < 9: N -> N + 1, stop
		randomly at rate (N + t) if N > 0 after 2L: stop "over"
		section every 1 from 2 after 1; at 1, 2 after L; when N >= 5 after L`
	m := parse(t, source)
	var lags []float64
	for _, impulse := range m.Impulses {
		lags = append(lags, valueOf(m, impulse.Lag))
	}
	a, b := m.Impulses[0], m.Impulses[1]
	if !slices.Equal(lags, []float64{2, 4, 1, 2, 2}) || valueOf(m, a.Hazard, 4) != 6 || valueOf(m, b.Hazard, 4) != 6 ||
		!a.Stops || len(a.Jumps) != 1 || !b.Stops || b.Jumps != nil || b.Label != "over" || m.Section != 2 || m.Impulses[2].Stops {
		t.Errorf("got %+v", m.Impulses)
	}
	checkPrinting(t, source, m)
}

// The values are those of the rate at t = 2 and x = 3.
func TestTheNewerWordsAreNotReserved(t *testing.T) {
	for source, want := range map[string]float64{
		"x' = dx; dx = -x*dt; dt = 0.5": -1.5, "x' = dx; dx = x*dt + dW; dt = 2; dW = 1": 7, "x' = dx; dx = 2x": 6, "x' = dx; dx(t) = x + t": 5,
		"x' = dx; dx = x*integral(dt, dt, 0, 2)": 6, "dx/dt = dt; dt = 4": 4, "x' = dB; dB' = 1; dB(0) = 1": 5,
		"x' = n(t - 1) + seed; n = 4; seed = 1": 5, "x' = history*rate; history = 2; rate = 3": 6, "x' = history(x); history(u) = 2u": 6,
		"x' = randomly; randomly = 2": 2, "x' = randomly; randomly' = 1; randomly(0) = 0": 5, "x' = stop; stop(0) = 0; every 1: stop -> stop + 1": 5,
		"x' = stop; stop(0) = 0; every 1: stop = 1": 5, "x' = normal(x, 1); normal(a, b) = a - b": 2, "x' = normal(x - 1); normal = 4": 8,
		"x' = uniform*poisson*binomial; uniform = 2; poisson = 3; binomial = x": 18, "x' = f(2); f(normal) = normal(x + 1)": 8,
		"x' = y(t - 1); y(s) = 7s": 7, "x' = y(x + 1); y(n) = 2n": 8, "x' = f(4); f(u) = u(t - 4)^2": 16,
		"x' = q(t - 4)^2; q = f(x); f(u) = 3": 12, "x' = q(t - 4); q = integral(x, x, 0, 2)": -4, "x' = q(t + 1); q = 2a; a = 2": 12,
		"x' = 1 + q(t - 4); q = 0*x": 1, "x' = x(n + 1); n = 2": 9, "x' = x(n - 1); n = 3": 6, "x' = x(n); n = 3": 9,
		"x' = x; q(t) = integral(q(t - 1), q, 0, 2)": 3, "x' = 2q(t - 4)^2; q = c; c(t) = 3": 24,
	} {
		m := parse(t, "x(0) = 1\n"+source)
		if got := valueOf(m, m.Variables[0].Rate, 3, 5); math.Abs(got-want) > 1e-12 || m.Kinds() != 0 || len(m.Impulses) > 0 && m.Impulses[0].Stops {
			t.Errorf("%s: the rate is %v, want %v", source, got, want)
		}
	}
}

func TestWhatAPaperLeavesOpenIsNotRewritten(t *testing.T) {
	for source, want := range map[string]string{
		`dx = x dt + x \circ dW`: "Stratonovich", "xn+1 = xn + xn−1": "may be another generation",
	} {
		if fault := refusal(t, source); !strings.Contains(fault.Message, want) || lang.Rewrite(source) != "" {
			t.Errorf("%s: got %v, want %s", source, fault, want)
		}
	}
}

func TestAHistoryOrSeedThatDoesNothingGetsAWarning(t *testing.T) {
	for _, source := range []string{"history x = t", "history = 2; z = x(t - 1)", "seed = 2; every 1: x -> poisson(x)"} {
		if m := parse(t, source+common); len(m.Warnings) != 1 || !strings.HasPrefix(m.Warnings[0], source[:4]) {
			t.Errorf("%s: got %q", source, m.Warnings)
		}
	}
}

func TestAStartThatCameFromAHistoryIsRestated(t *testing.T) {
	const source = "x' = -x(t - a)\nhistory x = a\na = 1"
	got, err := lang.Restate(source, parse(t, source), lang.Changes{Params: map[string]float64{"a": 2}, Starts: map[string]float64{"x": 3}})
	if want := "x' = -x(t - a)\nx(0) = 3;  history x = a\na = 2"; got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
