package lang_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
)

func parse(t *testing.T, source string) *model.Model {
	t.Helper()
	m, err := lang.Parse(source)
	if err != nil {
		t.Fatalf("%.200s\n%v", source, err)
	}
	return m
}

// valueOf evaluates n at t = 2 with the model's own parameters.
func valueOf(m *model.Model, n *expr.Node, state ...float64) float64 {
	var params []float64
	for _, p := range m.Parameters {
		params = append(params, p.Value)
	}
	return kernel.Evaluate([]*expr.Node{n}, 2, state, params)[0]
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-12*math.Abs(want) }

func TestExpressions(t *testing.T) {
	const setting = `
		x' = -y; y' = a x; x(0) = 0; y(0) = 0
		a = 2; b = 7; α₁ = 11; total = x + y; wave(t) = sin(t)
		f(u) = u/(1 + u); g(x, sin) = sin(x - 1); area(v) = integral(s v, s, 0, v)
		z = `
	const x, y, a, b, now = 3.0, 5.0, 2.0, 7.0, 2.0
	for source, want := range map[string]float64{
		"x - y - a": -4, "x/y/a": 0.3, "x/y*a": 1.2, "-x^2": -9, "a^x^2": 512, "a**-1": 0.5, "x - -y + +a": 10,
		"2x": 6, "a x y": 30, "x(a - b x)": -57, "(1 - a)b": -7, "(x)(y)": 15, "x(y - 1)^2": 48, "a x/y": 1.2,
		"x(t)[a − b·x(t)] × 2": -114, "x²y": 45, "x^2 y": 45, "x^(a)y": 45, "a⁻²": 0.25, "y – x — 1": 1,
		"a(t - 1)": 2, "x(1 + sin(t))": x * (1 + math.Sin(now)), "total(t) + wave(t)": 8 + math.Sin(now), "t(t - 1)": 2,
		"alpha1 + α_1 + 𝛼₁": 33, "𝑎\u00a0𝑥": 6, "2π": 2 * math.Pi, "1.5e2 + .5 + 2. + 1E−1": 152.6,
		"e^x": math.Exp(x), "2e^(-a t)": 2 * math.Exp(-4), "e²": math.Exp(2), "2exp(1)": 2 * math.E,
		"x' + 2y′(t)": 7, "f(x)^2": 9.0 / 16, "a/f(1)": 4, "f(f(1))": 1.0 / 3, "g(y, a)": 8, "sin x + 1": math.Sin(x) + 1,
		"x < y": 1, "x > y": 0, "x >= 3": 1, "x ≤ 2": 0, "x == 3": 1, "x != 3": 0, "x + 1 < y - 2": 0,
		"x and y": 1, "0 or y": 1, "not x": 0, "not x > y": 1, "1 or x and 0": 1, "(x < y)*b and (x - 1)": 1,
		"if(x = 3, a, b)": a, "if(x - 3, a, b)": b, "min(x,y) + max(0,4)": 7, "heav(x - 3) + heav(-x)": 1,
		"sign(-x) + sign(x - 3)": -1, "mod(-x, y)": 2, "floor(-x/a)": -2, "abs(-x)": 3, "sqrt(x)": math.Sqrt(x),
		"ln(x) + log(y)": math.Log(15), "log10(y)": math.Log10(y), "cos(x) + tan(y)": math.Cos(x) + math.Tan(y),
		"sec(x)": 1 / math.Cos(x), "csc(x)": 1 / math.Sin(x), "cot(x)": 1 / math.Tan(x),
		"sech(x)": 1 / math.Cosh(x), "csch(x)": 1 / math.Sinh(x), "coth(x)": 1 / math.Tanh(x),
		"asin(1/a)": math.Pi / 6, "acos(1/a)": math.Pi / 3, "atan(x - a)": math.Pi / 4,
		"asinh(sinh(x))": x, "acosh(cosh(x))": x, "atanh(tanh(1/a))": 0.5,
		"lambertw(x e^x)": x, "lambertw(-1, -x e^-x)": -x, "lambertw(0, a e^a)": a,
		"integral(x^2, x, 0, x)": 9, "integral(cos(1 - cos), cos, 0, 1)": 1.0 / 6,
		// The inner s must not capture the outer one: area(s) is s^3/2.
		"integral(area(s), s, 0, a)": 2,
	} {
		m := parse(t, setting+source)
		all := slices.Concat(m.Derived, m.Quantities)
		var got float64
		if i := slices.IndexFunc(all, func(q model.Quantity) bool { return q.Name == "z" }); i >= 0 {
			got = valueOf(m, all[i].Value, x, y)
		} else {
			got = m.Parameters[len(m.Parameters)-1].Value
		}
		if !near(got, want) {
			t.Errorf("%s = %v, want %v", source, got, want)
		}
	}
}

func TestArithmeticKeepsItsOrder(t *testing.T) {
	m := parse(t, "x' = x + 1e20 - 1e20; y' = y + (1e20 - 1e20); x(0) = 0; y(0) = 0")
	if x, y := valueOf(m, m.Variables[0].Rate, 1, 1), valueOf(m, m.Variables[1].Rate, 1, 1); x != 0 || y != 1 {
		t.Errorf("rates %v and %v, want 0 and 1", x, y)
	}
}

func TestParametersAndTheirRanges(t *testing.T) {
	m := parse(t, `x' = K; x(0) = 0; K = a/b; N = x + K
		a = 0.4 "gain"; b = -30; c = 0; d = 1/4 in [-1, 2b^2]; cite = sqrt(49); default = 1e-7; sin = 1; half = a/2 in [0, a]`)
	want := []model.Parameter{
		{Name: "a", Label: "gain", Value: 0.4, Max: 1}, {Name: "b", Value: -30, Min: -100}, {Name: "c", Max: 1},
		{Name: "d", Value: 0.25, Min: -1, Max: 1800}, {Name: "cite", Value: 7, Max: 20}, {Name: "default", Value: 1e-7, Max: 2e-7},
		{Name: "sin", Value: 1, Max: 2}, {Name: "half", Value: 0.2, Max: 0.4},
	}
	if !slices.Equal(m.Parameters, want) {
		t.Errorf("got  %v\nwant %v", m.Parameters, want)
	}
	if len(m.Derived) != 1 || m.Derived[0].Name != "K" || len(m.Quantities) != 1 || m.Quantities[0].Name != "N" || m.Section != -1 {
		t.Errorf("derived %v, quantities %v, section %d", m.Derived, m.Quantities, m.Section)
	}
	if len(m.Warnings) != 1 || !strings.HasPrefix(m.Warnings[0], "parameter: half") {
		t.Errorf("warnings %q", m.Warnings)
	}
}

func TestThresholds(t *testing.T) {
	for source, want := range map[string]model.Threshold{
		"x rises to a": {Direction: model.Rises}, "x falls to a": {Direction: model.Falls},
		"x crosses a": {}, "x = a": {},
		"x >= a": {Direction: model.Rises, Closed: true}, "x ≤ a if(y < 2)": {Direction: model.Falls, Closed: true},
	} {
		impulse := parse(t, "when "+source+common).Impulses[0]
		got := impulse.Threshold
		if got.Direction != want.Direction || got.Closed != want.Closed || got.Left.Op != expr.Var || got.Right.Op != expr.Param ||
			got.LeftText != "x" || got.RightText != "a" || impulse.Text != "when "+source {
			t.Errorf("%s: got %+v in %+v", source, got, impulse)
		}
	}
}

func TestEverySpellingOfAJump(t *testing.T) {
	for _, jump := range []string{
		"y -> y + b x", "y → y + b x", "y = y + b x", "y(t+) = y(t) + b x(t)", "y(t⁺) = y + b x", "y(t^+) = y + b x",
		"Δy = b x", "∆y(t) = b x", "Δ y = b x", "Delta y = b x",
	} {
		m := parse(t, "every 1: "+jump+common)
		if got := m.Impulses[0].Jumps[0]; got.Variable != 1 || valueOf(m, got.Value, 3, 5) != 11 {
			t.Errorf("%s does not take y from 5 to 11", jump)
		}
	}
}

func TestOwnEGetsOneWarning(t *testing.T) {
	m := parse(t, "z = e^x + e^y; e = 2"+common)
	if got := valueOf(m, m.Quantities[0].Value, 3, 5); !near(got, 40) || len(m.Warnings) != 1 || !strings.HasPrefix(m.Warnings[0], "euler: e^x on line 1") {
		t.Errorf("z = %v with warnings %q", got, m.Warnings)
	}
}

func TestOriginsPointAtTheFirstUse(t *testing.T) {
	m := parse(t, "x' = 1 + α·x/y + root\ny' = sqrt(x)\nroot = sqrt(x); α = 1; x(0) = 1; y(0) = 1")
	got := map[model.Origin]bool{}
	for _, origin := range m.Origins {
		got[origin] = true
	}
	want := map[model.Origin]bool{{Text: "α·x/y", Line: 1, Column: 10}: true, {Text: "sqrt(x)", Line: 2, Column: 6}: true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCanonical(t *testing.T) {
	for name, want := range map[string]string{
		"α": "alpha", "Ω": "Omega", "a₁₂": "a12", "a_1": "a1", "λ_₂": "lambda2", "µ": "mu", "ϕ": "phi", "ς": "sigma",
		"k_on": "k_on", "a_1_2": "a1_2", "X": "X", "𝑥": "x", "Räuber": "Räuber", "": "",
	} {
		if got := lang.Canonical(name); got != want || lang.Canonical(got) != got {
			t.Errorf("Canonical(%s) = %s, want %s", name, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{"1e-3": 0.001, "1 / 3": 1.0 / 3, "−0.4": -0.4, "2pi": 2 * math.Pi, "sqrt(2)": math.Sqrt2} {
		if got, err := lang.Number(text); got != want || err != nil {
			t.Errorf("Number(%s) = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "0,4", "t", "a", "1/0", "1; 2", "1 2", "NaN", "0x10"} {
		if got, err := lang.Number(text); err == nil {
			t.Errorf("Number(%s) = %v, want an error", text, got)
		}
	}
}

func TestDecode(t *testing.T) {
	const text = "x′ = −𝛼 x\r\n"
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	for _, data := range [][]byte{[]byte(text), []byte("\ufeff" + text), little, big, little[2:], big[2:]} {
		if got := lang.Decode(data); got != text {
			t.Errorf("Decode(% x) = %q", data, got)
		}
	}
}

func TestPositionsIgnoreTheKindOfLineEnd(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		if fault := refusal(t, "\ufeff# note"+end+end+"\tα = ?"); fault.Line != 3 || fault.Column != 6 {
			t.Errorf("%q: %v", end, fault)
		}
	}
}
