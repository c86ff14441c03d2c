package truth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/accuracy"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/curves"
	"saltus/core/internal/studies/lyapunov"
	"saltus/core/internal/studies/orbits"
	"saltus/core/internal/studies/returnmap"
	"saltus/core/internal/studies/verdict"
)

// askOfMap solves a study whose options are given by name.
func askOfMap[R lab.Result](t *testing.T, study, source string, options map[string]any) R {
	t.Helper()
	r := lab.Request{Study: study, Source: source}
	for name, value := range options {
		r = r.With(option.Entry{Name: name, Value: value})
	}
	result, err := lab.Solve[R](t.Context(), catalog.Studies(), r)
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return result
}

// disguisedMap writes u → next(u) in another unit, perhaps from another origin, and perhaps with a second
// variable that follows it and is declared first. None of that changes its bifurcations or its largest exponent.
func disguisedMap(random *rand.Rand, next, values string, start float64) string {
	unit, origin := math.Pow(10, 12*random.Float64()-6), 0.0
	own, lines := fmt.Sprintf("(x/%v)", unit), []string{values}
	step := fmt.Sprintf("%v*(%s)", unit, strings.ReplaceAll(next, "U", own))
	if random.IntN(3) == 0 {
		origin = unit * (1 + random.Float64())
		step = fmt.Sprintf("%v + %v*(%s)", origin, unit, strings.ReplaceAll(next, "U", fmt.Sprintf("((x - %v)/%v)", origin, unit)))
	}
	if random.IntN(2) == 0 {
		lines = append(lines, fmt.Sprintf("y(n+1) = 0.1*y + x/%v", unit), "y(0) = 1")
	}
	return strings.Join(append(lines, "x(n+1) = "+step, fmt.Sprintf("x(0) = %v", origin+unit*start)), "\n")
}

type mapPoint struct {
	kind  string
	order int
	value float64
}

func checkMapPoints(t *testing.T, source string, from, to float64, maxOrder int, want ...mapPoint) {
	t.Helper()
	found := askOfMap[*branch.Result](t, branch.Name, source, map[string]any{"param": "r", "from": from, "to": to, "maxOrder": maxOrder, "points": 40})
	var got []mapPoint
	for _, p := range found.Points {
		got = append(got, mapPoint{p.Type, p.Order, p.Value})
	}
	if !slices.EqualFunc(got, want, func(a, b mapPoint) bool {
		return a.kind == b.kind && a.order == b.order && math.Abs(a.value-b.value) < 1e-8
	}) {
		t.Errorf("got %v, want %v, with the warnings %q\n%s", got, want, found.Warnings, source)
	}
}

func TestTheBifurcationsOfDisguisedMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 4 {
		checkMapPoints(t, disguisedMap(random, "r*U*(1 - U)", "r = 3", 0.3), 0.5, 3.835, 3,
			mapPoint{"transcritical", 1, 1}, mapPoint{"flip", 1, 3}, mapPoint{"flip", 2, 1 + math.Sqrt(6)}, mapPoint{"fold", 3, 1 + math.Sqrt(8)})
		checkMapPoints(t, disguisedMap(random, "U*exp(r*(1 - U))", "r = 1", 0.2), 0.3, 2.3, 2, mapPoint{"flip", 1, 2})
		checkMapPoints(t, disguisedMap(random, "r*U^2/(1 + U^2)", "r = 3", 1.5), 1, 4, 1, mapPoint{"fold", 1, 2})
	}
}

func TestTheBifurcationsOfTextbookMaps(t *testing.T) {
	const b = 0.3
	checkMapPoints(t, "y(n+1) = 0.3*x\nx(n+1) = 1 - r*x^2 + y\nr = 1\nx(0) = 0.1; y(0) = 0.1", 0.1, 0.95, 2,
		mapPoint{"flip", 1, 3 * (1 - b) * (1 - b) / 4}, mapPoint{"flip", 2, (1-b)*(1-b) + (1+b)*(1+b)/4})
	checkMapPoints(t, "x(n+1) = r*x*(1 - x(n-1))\nr = 1.8\nx(0) = 0.4", 0.5, 2.1, 1, mapPoint{"transcritical", 1, 1}, mapPoint{"torus", 1, 2})
	checkMapPoints(t, "x(n+1) = r*x*(1 - x(n-1))\nr = 1.8\nx(0) = 0.4", 1.5, 2.1, 16, mapPoint{"torus", 1, 2})
	// A rare population is multiplied by 1.5³ (1 - r) between harvests.
	checkMapPoints(t, "N(n+1) = 1.5*N/(1 + N/200)\nr = 0.4\nN(0) = 2\nevery 3: N -> (1 - r)*N", 0.1, 0.9, 3, mapPoint{"transcritical", 3, 1 - 1/3.375})
	checkMapPoints(t, "x(n+1) = (r + 0.2*(-1)^n)*x*(1 - x)\nr = 2\nx(0) = 0.3", 0.5, 2.5, 2, mapPoint{"transcritical", 2, math.Sqrt(1.04)})
	// The tongue's fixed points pass through the seam of the angle.
	checkMapPoints(t, "x(n+1) = mod(x + r - 0.1*sin(2*pi*x), 1)\nr = 0.05\nx(0) = 0.1", -0.2, 0.2, 1, mapPoint{"fold", 1, -0.1}, mapPoint{"fold", 1, 0.1})
	checkMapPoints(t, "x(n+1) = 0.6*x + r - (x > 0)\nr = 0.4\nx(0) = 0.1", -0.5, 0.9, 2,
		mapPoint{"grazing", 1, 0}, mapPoint{"grazing", 2, 0.6 / 1.6}, mapPoint{"grazing", 2, 1 / 1.6})
	checkMapPoints(t, "x(n+1) = r + 0.5*min(x, 0) - 1.5*max(x, 0)\nr = -0.1\nx(0) = 0.1", -1, 1.1, 2, mapPoint{"grazing", 1, 0})
}

func TestBorderCollisionsAreFollowedInTwoParameters(t *testing.T) {
	found := askOfMap[*curves.Result](t, curves.Name, "x(n+1) = a*x + r - (x > 0)\nr = 0.4; a = 0.5\nx(0) = 0.1",
		map[string]any{"param": "r", "from": 0.05, "to": 0.95, "param2": "a", "from2": 0.1, "to2": 0.9, "maxOrder": 2})
	if len(found.Curves) != 2 || len(found.Warnings) > 0 {
		t.Fatalf("got %d curves, with the warnings %q", len(found.Curves), found.Warnings)
	}
	for _, c := range found.Curves {
		for _, at := range c.Line {
			if r, a := at[0], at[1]; min(math.Abs(r-a/(1+a)), math.Abs(r-1/(1+a))) > 1e-8 {
				t.Errorf("a %s curve passes %v", c.Type, at)
			}
		}
	}
}

func TestTheFatesOfDisguisedMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 4 {
		slope, r := 1.3+0.6*random.Float64(), 3.05+0.35*random.Float64()
		for _, known := range []struct {
			next, values, regime string
			order                int
			exponent, within     float64
		}{
			{"r*U*(1 - U)", fmt.Sprint("r = ", r), "periodic", 2, math.Log(math.Abs(4+2*r-r*r)) / 2, 1e-6},
			{"r*U/(1 + U)", fmt.Sprint("r = ", r), "periodic", 1, -math.Log(r), 1e-6},
			{"r*min(U, 1 - U)", fmt.Sprint("r = ", slope), "chaotic", 0, math.Log(slope), 1e-9},
			{"4*U*(1 - U)", "r = 1", "chaotic", 0, math.Ln2, 5e-3},
		} {
			source := disguisedMap(random, known.next, known.values, 0.1+0.3*random.Float64())
			if v := askOfMap[*verdict.Result](t, verdict.Name, source, nil); v.Regime != known.regime || v.Order != known.order {
				t.Errorf("got %q, want %s of order %d\n%s", v.Sentence, known.regime, known.order, source)
			}
			got := askOfMap[*lyapunov.Result](t, lyapunov.Name, source, nil).PerReturn
			if !slices.ContainsFunc(got, func(e float64) bool { return math.Abs(e-known.exponent) < known.within }) {
				t.Errorf("the exponents are %v, want %v\n%s", got, known.exponent, source)
			}
		}
	}
}

func TestVerdictsSpeakOfMaps(t *testing.T) {
	for source, want := range map[string]string{
		"x(n+1) = 2.5*x*(1 - x)\nx(0) = 0.3":                                            "Settles on a stable fixed point, x = 0.6: multiplier −0.5.",
		"x(n+1) = 0.5*x*(1 - x)\nx(0) = 0.3":                                            "x dies out: growth rate −0.693 per generation.",
		"x(n+1) = x^2 - 1\nx(0) = 0":                                                    "cycle of period 2, x = −1, 0: multiplier nearly 0.",
		"x(n+1) = 2*min(x, 1 - x)\nx(0) = 0.3":                                          "an unstable cycle of period 2",
		"x(n+1) = 2*min(x, 1 - x)\nx(0) = 0.123456789":                                  "Undecided: the numbers have landed exactly",
		"x(n+1) = 3.5699456*x*(1 - x)\nx(0) = 0.3":                                      "Undecided",
		"x(n+1) = 2.1*x*(1 - x(n-1))\nx(0) = 0.4":                                       "invariant circle",
		"x(n+1) = mod(x + sqrt(2), 1)\nx(0) = 0.4":                                      "invariant circle",
		"F(n+1) = F(n) + F(n-1)\nF(0) = 1":                                              "by a factor of 1.618 per generation",
		"A(n+1) = 0.9*A + 0.2*B\nB(n+1) = 0.1*A + 0.8*B\nA(0) = 1; B(0) = 0":            "A = 0.6667, B = 0.3333",
		"A(n+1) = 0.999*A + 0.002*B\nB(n+1) = 0.001*A + 0.998*B\nA(0) = 1000; B(0) = 0": "A = 666.7, B = 333.3",
		"x(n+1) = x^2 + 1\nx(0) = 0":                                                    "escapes to infinity",
		"x(n+1) = x*exp(1.5 + 0.3*cos(2*pi*n/4) - x)\nx(0) = 0.3":                       "a stable cycle of period 4",
		"x(n+1) = 0.5*x + (mod(n, 50) == 49)\nx(0) = 0":                                 "a stable cycle of period 50",
		"x(n+1) = x*exp(1.5 + 0.3*cos(n) - x)\nx(0) = 0.3":                              "no known common period",
		"J(n+1) = A\nA(n+1) = 0.3*J + 0.5*A\nJ(0) = 10; A(0) = 10":                      "A dies out: growth rate −0.16 per generation.",
	} {
		if got := askOfMap[*verdict.Result](t, verdict.Name, source, nil).Sentence; !strings.Contains(got, want) {
			t.Errorf("got %q, want %q\n%s", got, want, source)
		}
	}
}

func TestAllCyclesOfTheFullLogisticMapAreFound(t *testing.T) {
	for order, count := range map[int]int{1: 2, 2: 1, 3: 2, 4: 3, 5: 6, 6: 9} {
		found := askOfMap[*orbits.Result](t, orbits.Name, "x(n+1) = 4*x*(1 - x)\nx(0) = 0.3", map[string]any{"order": order})
		if len(found.Orbits) != count || !found.Complete {
			t.Errorf("period %d: %s Want %d.", order, found.Message, count)
		}
	}
}

func TestTheCobwebIsTheGraphOfTheMap(t *testing.T) {
	for _, r := range []float64{2.5, 4.2} {
		found := askOfMap[*returnmap.Result](t, returnmap.Name, fmt.Sprintf("x(n+1) = %v*x*(1 - x)\nx(0) = 0.3", r), nil)
		xs := found.Graph.X
		if xs[0] != 0 || math.Abs(xs[len(xs)-1]-1) > 1e-12 || found.Cobweb[0] != 0.3 || len(found.Fixed) != 2 {
			t.Errorf("r = %v: the graph spans %v to %v, the web starts at %v, and the fixed points are %v", r, xs[0], xs[len(xs)-1], found.Cobweb[0], found.Fixed)
		}
		for i, x := range xs {
			if want := r * x * (1 - x); !(math.Abs(found.Graph.Y[i]-want) < 1e-14) {
				t.Errorf("r = %v: f(%v) = %v, want %v", r, x, found.Graph.Y[i], want)
			}
		}
	}
}

func TestRoundingLimitsHowLongAChaoticMapIsTrusted(t *testing.T) {
	// An error of 2⁻⁵² doubles in each generation, and shows at 2⁻¹⁰.
	chaotic := askOfMap[*accuracy.Result](t, accuracy.Name, "x(n+1) = 4*x*(1 - x)\nx(0) = 0.3", map[string]any{"until": 200.0})
	if chaotic.Agrees || math.Abs(chaotic.TrustedUntil-42) > 8 || !chaotic.SameVerdict {
		t.Errorf("got %+v", chaotic)
	}
	if whole := askOfMap[*accuracy.Result](t, accuracy.Name, "x(n+1) = mod(5*x + 1, 16)\nx(0) = 3", nil); !whole.Agrees {
		t.Errorf("whole numbers: %s", whole.Sentence)
	}
}
