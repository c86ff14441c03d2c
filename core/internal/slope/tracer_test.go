package slope

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

func settingOf(t testing.TB, source string, options ...option.Entry) *lab.Setting {
	t.Helper()
	study := lab.Study{Name: "test", Options: measure.Options(), Takes: model.AllKinds}
	s, err := (&lab.Catalog{Parse: lang.Parse, Studies: []lab.Study{study}}).Prepare(study, lab.Request{Source: source}.With(options...))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// everything lists all parameters, and then the starts of the given variables.
func everything(s *lab.Setting, starts ...int) (by []By) {
	for i := range s.Params {
		by = append(by, By{Index: i})
	}
	for _, i := range starts {
		by = append(by, By{Start: true, Index: i})
	}
	return by
}

func sample(t testing.TB, tracer *Tracer, c Case, times ...float64) *Samples {
	t.Helper()
	samples, err := tracer.At(t.Context(), c, times)
	if err != nil || samples.Reached < len(times) {
		t.Fatalf("the run ends early: %v, %v", err, samples.Outcome)
	}
	return samples
}

const (
	harvest  = "x' = r*x*(1 - x/K)\nevery T: x -> (1 - p)*x, Y -> Y + p*x\nr = 0.8; K = 10; T = 2; p = 0.3\nx(0) = 5; Y(0) = 0"
	lynxHare = "hare' = hare*(a - b*lynx); lynx' = lynx*(d*hare - c); a = 0.5; b = 0.025; c = 0.8; d = 0.025; hare(0) = 30; lynx(0) = 4"
	spray    = "x' = x*(a - b*y); y' = y*(c*x - d); when x rises to h: x -> (1 - p)*x, y -> y + u, C -> C + p*x + 1\n" +
		"a = 1; b = 0.5; c = 0.2; d = 0.6; h = 2.5; p = 0.5; u = 0.2; x(0) = 1; y(0) = 1; C(0) = 0"
)

var families = map[string]string{
	"smooth":         lynxHare + "; ratio = a*hare/lynx + t*b",
	"clock":          harvest,
	"threshold":      spray,
	"other units":    "y' = y*(c*x - d); x' = x*(a - b*y); when x rises to h: x -> x/2, y -> y + u\na = 1; b = 5e8; c = 2e-8; d = 0.6; h = 2.5e7; u = 2e-10; x(0) = 1e7; y(0) = 1e-9",
	"moving":         "x' = a - x/9; when x rises to h + b*sin(w*t): x -> c*x + t/50; a = 1; h = 2; b = 0.2; w = 1.3; c = 0.2; x(0) = h/4",
	"ball":           "z' = v; v' = -g; when z falls to f: v -> -k*v; g = 1; k = 0.9; f = 0.1; z(0) = 2; v(0) = 0.3",
	"phase":          "x' = 1 - a*x^2; every T from s: x -> x*q; at u, 2*u + 1: x -> x + q*t; a = 0.5; T = 1.7; s = 0.4; q = 0.6; u = 2.9; x(0) = 1",
	"condition":      "x' = a*x*(1 - x); every T if x > h: x -> x/3; a = 0.9; T = 0.83; h = 0.6; x(0) = 0.2",
	"lag":            "x' = a*x*(1 - x/9); when x rises to h after L: x -> q*x; a = 0.9; h = 2; L = 0.6; q = 0.3; x(0) = 1",
	"many pending":   "x' = w*y; y' = -w*x; z' = -z*z*z; when x rises to h after L: z -> z + y; w = 4; h = 0.3; L = 3.7; x(0) = 0.1; y(0) = 1; z(0) = 1",
	"lagged clocks":  "x' = 1 - x^2; every T after L: x -> x/2; every U if x > 0.1 after L: x -> x + 1; T = 1.9; U = 2.71; L = 0.55; x(0) = 0.2",
	"chain":          "x' = a; y' = -y/5; when x rises to 1: x -> 0, y -> y + b; when y >= c: y -> y*y/9; a = 0.7; b = 1; c = 2; x(0) = 0.1; y(0) = 0.1",
	"relay":          "x' = v; v' = -a*sign(x - h) - v/9; a = 1; h = 0.2; x(0) = 1; v(0) = 0.1",
	"seasons":        "x' = (a - (a + b)*heav(mod(t, T) - d))*x*(1 - x/5) + max(0, 1 - x); T = 2.3; d = 1.1; a = 1; b = 0.8; x(0) = 0.5",
	"held":           "x' = u - a*x; when x rises to h: u -> -b*h; when x falls to 0: u -> b; a = 0.3; b = 1; h = 1.2; x(0) = 0.5; u(0) = b",
	"sliding":        "x' = y - a*sign(x - h); y' = b*cos(t) - y*x/4; C' = heav(x - h); a = 1; b = 1.4; h = 0.3; x(0) = 1; y(0) = 0.1; C(0) = 0",
	"kicked sliding": "x' = y - a*sign(x - h*y); y' = -y/4 + heav(x - h*y)/9; every T: y -> y + q; a = 2; h = 0.3; T = 2.2; q = 0.5; x(0) = 1; y(0) = 0.1",
	"stiff":          "x' = k*(a*cos(y) - x); y' = x + 1; when y rises to h: y -> y/3; k = 1e6; a = 0.5; h = 2; x(0) = 0.3; y(0) = 0.1",
	"map":            "x(n+1) = x*exp(r*(1 - x/K) - y); y(n+1) = c*x*(1 - exp(-y)) + n/99; r = 0.8; K = 3; c = 0.7; x(0) = 1; y(0) = 0.4",
	"recalling map":  "x(n+1) = r*x*(1 - x(n-1)); r = 1.9; x(0) = r/9",
	"deep density":   "x' = a*(t - 4.6)*x*(1 - x); every T: x -> q*x; a = 90; T = 2.1; q = 0.5; x(0) = 0.1; depth = log(x + 1e-200)",
	"root at zero":   "x' = -a*x + sqrt(y); y' = b*y; a = 1; b = 0.3; x(0) = 1; y(0) = 0",
	"delay":          "x' = r*x*(1 - x(t - tau)); r = 1.2; tau = 1; x(0) = r/4",
}

func TestSlopesAgreeWithDifferences(t *testing.T) {
	times := []float64{0, 0.77, 3.31, 3.31, 6.13, 9.07}
	for name, source := range families {
		t.Run(name, func(t *testing.T) {
			s, random := settingOf(t, source), rand.New(rand.NewPCG(1, 2))
			for _, by := range [][]By{everything(s), everything(s, 0)} {
				c := Case{Params: append([]float64{}, s.Params...), Rtol: 1e-11}
				for i := range c.Params {
					c.Params[i] *= 1 + 0.02*random.Float64()
				}
				c.Start = s.StartAt(c.Params)
				compareWithDifferences(t, s, by, c, times)
			}
		})
	}
}

func compareWithDifferences(t *testing.T, s *lab.Setting, by []By, c Case, times []float64) {
	got := sample(t, NewTracer(s, by), c, times...)
	if got.Exact != (s.Model.Delays == nil) {
		t.Errorf("exact is %v", got.Exact)
	}
	for j, b := range by {
		size := sizeOf(s.Model, c, b)
		var sides [2]*Samples
		for side, change := range []float64{1e-6 * size, -1e-6 * size} {
			moved := Case{Params: append([]float64{}, c.Params...), Rtol: 1e-12}
			if !b.Start {
				moved.Params[b.Index] += change
			}
			if moved.Start = s.StartAt(moved.Params); by[len(by)-1].Start {
				moved.Start[0] = c.Start[0]
			}
			if b.Start {
				moved.Start[0] += change
			}
			s.Recalling(moved.Start)
			sides[side] = sample(t, NewTracer(s, nil), moved, times...)
		}
		if got.Doubts[j] != "" {
			t.Errorf("by %v: %s", b, got.Doubts[j])
		}
		for k := range times {
			for output := range got.outputs {
				want := (sides[0].Value(k, output) - sides[1].Value(k, output)) / (2e-6 * size)
				scale := math.Abs(want) + (math.Abs(got.Value(k, output))+math.Abs(got.Value(1, output))*1e-3)/size
				if slope := got.Slopes(k, output)[j]; !(math.Abs(slope-want) <= 1e-5*scale) {
					t.Errorf("output %d at %v by %v: %v, want %v", output, times[k], b, slope, want)
				}
			}
		}
	}
}

func TestSampleOnAnImpulseIsTakenAfterIt(t *testing.T) {
	s := settingOf(t, "x' = a; every T: x -> q*x; a = 3; T = 0.1; q = 0.5; x(0) = 0")
	got := sample(t, NewTracer(s, everything(s)), Case{Params: s.Params, Start: s.Start}, 0.3, 0.35)
	// After the third tick x = aT(q + q² + q³).
	if x, slopes := got.Value(0, 0), got.Slopes(0, 0); math.Abs(x-0.2625)+math.Abs(slopes[0]-0.0875)+math.Abs(slopes[2]-0.825) > 1e-12 {
		t.Errorf("x is %v with slopes %v", x, slopes)
	}
	if got.Doubts[0] != "" || !strings.Contains(got.Doubts[1], "falls on a sample") || got.Doubts[2] != "" {
		t.Errorf("the doubts are %q", got.Doubts)
	}
}

func TestDoubts(t *testing.T) {
	for source, want := range map[string]string{
		"x' = 1; every T: x -> x/2; every 3: x -> x + 1; T = 1.5; x(0) = 0":                  "coincide",
		"x' = 1; every T until 4: x -> x/2; T = 2; x(0) = 0":                                 "add or drop",
		"x' = 1; every 2 from s: x -> x/2; s = 0; x(0) = 1":                                  "falls on the start",
		"x' = v; v' = -1; when x rises to h: v -> -9; h = 0.5; x(0) = 0; v(0) = 1":           "just touches",
		"x' = 1 + heav(x - h); h = 0; x(0) = 0":                                              "starts on a switch",
		"x' = 1; every T: x -> x/2; every 2*T: x -> x + 1; T = 1.5; x(0) = 0":                "",
		"x' = 1 + heav(x - h); y' = x; when x rises to h: y -> 0; h = 1; x(0) = 0; y(0) = 0": "",
		"x' = 1 - x*heav(mod(t, T) - 1); every T: x -> x/2; T = 1.5; x(0) = 0":               "",
	} {
		s := settingOf(t, source)
		got := sample(t, NewTracer(s, everything(s)), Case{Params: s.Params, Start: s.Start}, 4.9).Doubts[0]
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: %q, want %q", source, got, want)
		}
	}
}

func TestSamplesBeyondAStopHaveNoValue(t *testing.T) {
	s := settingOf(t, "x' = -a; when x falls to 0: stop; a = 2; x(0) = 3")
	got, _ := NewTracer(s, everything(s)).At(t.Context(), Case{Params: s.Params, Start: s.Start}, []float64{1, 2})
	if got.Reached != 1 || got.Outcome.Status != hybrid.Stopped || !math.IsNaN(got.Value(1, 0)) || math.Abs(got.Slopes(0, 0)[0]+1) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}

func BenchmarkLynxAndHare(b *testing.B) {
	s := settingOf(b, lynxHare)
	tracer, times := NewTracer(s, everything(s, 0, 1)), make([]float64, 21)
	for k := range times {
		times[k] = float64(k)
	}
	for b.Loop() {
		sample(b, tracer, Case{Params: s.Params, Start: s.Start}, times...)
	}
}
