package fit_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/chance"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/lang"
	"saltus/core/internal/observed"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/fit"
)

type values = map[string]float64

var catalog = &lab.Catalog{Parse: lang.Parse, Studies: []lab.Study{fit.Study()}}

func request(source, data, varied string, more ...option.Entry) lab.Request {
	return lab.Request{Study: fit.Name, Source: source}.With(observed.Data.Is(data), vary.Option.Is([]string{varied})).With(more...)
}

func solve(t testing.TB, source, data, varied string, more ...option.Entry) *fit.Result {
	t.Helper()
	r, err := lab.Solve[*fit.Result](t.Context(), catalog, request(source, data, varied, more...))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// sampled tabulates a function at so many multiples of a spacing, with normal noise.
func sampled(name string, count int, spacing float64, f func(t float64) float64, noise float64, seed int) string {
	table, stream := []string{"t," + name}, chance.NewStream(seed, 0, chance.ForNoise)
	for i := 1; i <= count; i++ {
		t := float64(i) * spacing
		table = append(table, fmt.Sprintf("%v,%v", t, f(t)+noise*chance.Probit(stream.Uniform(uint64(i)))))
	}
	return strings.Join(table, "\n")
}

func recovers(t *testing.T, r *fit.Result, want values, tolerance float64) {
	t.Helper()
	for name, value := range want {
		if !lab.Near(float64(r.Estimates[name]), value, tolerance) {
			t.Errorf("%s: got %v, want %v; %q", name, r.Estimates[name], value, r.Warnings)
		}
	}
}

func warns(t *testing.T, r *fit.Result, kinds ...string) {
	t.Helper()
	var got []string
	for _, warning := range r.Warnings {
		kind, _, _ := strings.Cut(warning, ":")
		got = append(got, kind)
	}
	if !slices.Equal(got, kinds) {
		t.Errorf("want the warnings %q, got %q", kinds, r.Warnings)
	}
}

func logistic(r, k, start, t float64) float64 { return k / (1 + (k/start-1)*math.Exp(-r*t)) }

const (
	harvest = "x' = r*x*(1 - x/K); when x rises to h: x -> (1 - p)*x; r = 0.5; K = 14; h = 5; p = 0.6; x(0) = 1"
	dosing  = "c' = -k*c; every T from T: c -> c + D; k = 0.2; T = 3.1; D = 1; c(0) = 1"
	decay   = "x' = -k*x; k = 1; x(0) = 1"
)

var (
	harvestTruth = values{"r": 0.8, "K": 10, "h": 7}
	dosingTruth  = values{"k": 0.45, "T": 2.37, "D": 2.5}
)

func harvested(t float64) float64 {
	const r, k, h, low = 0.8, 10, 7, 0.4 * 7
	rise := func(from float64) float64 { return math.Log((k/from-1)/(float64(k)/h-1)) / r }
	if t < rise(1) {
		return logistic(r, k, 1, t)
	}
	return logistic(r, k, low, math.Mod(t-rise(1), rise(low)))
}

func dosed(period float64) func(float64) float64 {
	return func(t float64) float64 {
		c := math.Exp(-0.45 * t)
		for n := 1.0; n*period <= t; n++ {
			c += 2.5 * math.Exp(-0.45*(t-n*period))
		}
		return c
	}
}

func halving(t float64) float64 { return 8 * math.Exp2(-t) }

func TestExactDataGiveTheTrueValues(t *testing.T) {
	ricker := func(t float64) float64 {
		x := 0.5
		for range int(t) {
			x *= math.Exp(2.3 * (1 - x/4))
		}
		return x
	}
	// The method of steps for x' = -a x(t - tau) with the history 1.
	delayed := func(t float64) (x float64) {
		for n := 0.0; t > (n-1)*1.3; n++ {
			x += math.Pow(-0.9*(t-(n-1)*1.3), n) / math.Gamma(n+1)
		}
		return x
	}
	lagged := func(t float64) float64 {
		// It grows from 1 to 2, goes on for the lag, and falls back to 1.
		return math.Exp(0.5 * math.Mod(t, 2*math.Ln2+0.4))
	}
	for name, c := range map[string]struct {
		source, data, varied string
		want                 values
	}{
		"a threshold": {harvest, sampled("x", 50, 0.4, harvested, 0, 0), "r,K,h", harvestTruth},
		"a clock":     {dosing, sampled("c", 50, 0.4, dosed(2.37), 0, 0), "k,T,D", dosingTruth},
		"many cycles of which one variable is seen": {
			"x' = v; v' = -w^2*x - g*v; w = 1; g = 0.3; x(0) = 1; v(0) = 0",
			sampled("x", 120, 0.25, func(t float64) float64 { return 2 * math.Exp(-0.02*t) * math.Cos(3*t) }, 0, 0),
			"w,g,x(0),v(0)", values{"w": math.Hypot(3, 0.02), "g": 0.04, "x(0)": 2, "v(0)": -0.04},
		},
		"a named quantity": {
			decay + "; seen = 3*x + b; b = 0", sampled("seen", 8, 0.5, func(t float64) float64 { return 3*halving(t) - 2 }, 0, 0),
			"k,b,x(0)", values{"k": math.Ln2, "b": -2, "x(0)": 8},
		},
		"a change of sign": {decay, sampled("x", 8, 0.5, math.Exp2, 0, 0), "k", values{"k": -math.Ln2}},
		"a start that follows": {
			"x' = r*x*(1 - x/K); r = 1; K = 3; x(0) = K/10", sampled("x", 9, 1, func(t float64) float64 { return logistic(0.6, 50, 5, t) }, 0, 0),
			"r,K", values{"r": 0.6, "K": 50},
		},
		"a start that blows up": {"x' = a*x^2; a = 1; x(0) = 1", sampled("x", 9, 1, func(t float64) float64 { return 1 / (1 - 0.1*t) }, 0, 0), "a", values{"a": 0.1}},
		"a map":                 {"x(n+1) = x(n)*exp(r*(1 - x(n)/K)); r = 1; K = 2; x(0) = 1", sampled("x", 20, 1, ricker, 0, 0), "r,K,x(0)", values{"r": 2.3, "K": 4}},
		"a delay":               {"x' = -a*x(t - tau); a = 0.5; tau = 1; x(0) = 1", sampled("x", 20, 0.4, delayed, 0, 0), "a,tau", values{"a": 0.9, "tau": 1.3}},
		"a lag": {
			"x' = r*x; when x rises to 2 after L: x -> 1; r = 0.4; L = 0.2; x(0) = 1", sampled("x", 30, 0.3, lagged, 0, 0),
			"r,L", values{"r": 0.5, "L": 0.4},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := solve(t, c.source, c.data, c.varied)
			recovers(t, r, c.want, 1e-6)
			if !r.Converged || r.Exact == (name == "a delay") {
				t.Errorf("converged %v, exact %v", r.Converged, r.Exact)
			}
		})
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	growth := func(t float64) float64 { return logistic(0.7, 20, 1, t) }
	plain := solve(t, "x' = r*x*(1 - x/K); r = 1; K = 10; x(0) = 2", sampled("x", 12, 1, growth, 0.3, 1), "r,K,x(0)")
	for _, c := range []struct{ time, size, guess float64 }{{1e-6, 1e12, 1e12}, {1e5, 1e-12, 1e-12}, {1, 1e6, 1}} {
		source := fmt.Sprintf("x' = r*x*(1 - x/K); r = %v; K = %v; x(0) = %v", 1/c.time, 10*c.guess, 2*c.guess)
		r := solve(t, source, sampled("x", 12, c.time, func(t float64) float64 { return c.size * growth(t/c.time) }, 0.3*c.size, 1), "r,K,x(0)")
		warns(t, r)
		for name, unit := range (values{"r": 1 / c.time, "K": c.size, "x(0)": c.size}) {
			if !lab.Near(float64(r.Estimates[name])/unit, float64(plain.Estimates[name]), 1e-6) || !lab.Near(float64(r.Errors[name])/unit, float64(plain.Errors[name]), 1e-5) {
				t.Errorf("%v: %s = %v ± %v", c, name, r.Estimates[name], r.Errors[name])
			}
		}
	}
}

// coverage counts the fits whose intervals and band hold the truth, and gives the share of estimates within one error of it.
func coverage(sets int, truths values, curve func(float64) float64, fitted func(seed int) *fit.Result) (held map[string]int, near float64) {
	held = map[string]int{}
	for seed := range sets {
		r := fitted(seed)
		for name, truth := range truths {
			if ends := r.Intervals[name]; float64(ends[0]) < truth && truth < float64(ends[1]) {
				held[name]++
			}
			if math.Abs(float64(r.Estimates[name])-truth) < float64(r.Errors[name]) {
				near += 1 / float64(sets*len(truths))
			}
		}
		if i, _ := slices.BinarySearch(r.Curves.T, 5.5); r.Curves.Low[0][i] < curve(r.Curves.T[i]) && curve(r.Curves.T[i]) < r.Curves.High[0][i] {
			held["the band"]++
		}
	}
	return held, near
}

func TestIntervalsAndTheBandHoldTheTruthNineteenTimesInTwenty(t *testing.T) {
	// With 400 sets of data, 95% gives fewer than 366 about once in 1000 times. Two thirds lie within one error.
	const sets, fewest = 400, 366
	for name, c := range map[string]struct {
		source, column, varied string
		curve                  func(float64) float64
		truth                  values
	}{"a threshold": {harvest, "x", "r,K,h", harvested, harvestTruth}, "a clock": {dosing, "c", "k,T,D", dosed(2.37), dosingTruth}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			held, near := coverage(sets, c.truth, c.curve, func(seed int) *fit.Result {
				return solve(t, c.source, sampled(c.column, 30, 0.4, c.curve, 0.04, seed), c.varied, lab.Set.Is(c.truth), fit.Tries.Is(1))
			})
			t.Log(held, near)
			for _, name := range append(strings.Split(c.varied, ","), "the band") {
				if held[name] < fewest {
					t.Errorf("%s: held %d times in %d", name, held[name], sets)
				}
			}
			if near < 0.6 || near > 0.75 {
				t.Errorf("a share of %v lies within one error", near)
			}
		})
	}
}

func TestNoisyDataWithJumpsAreFittedFromAfar(t *testing.T) {
	// Between two harvests only their period shows, so no slope leads to the h and p that have every sample on its side.
	for seed := range 3 {
		data := sampled("x", 60, 0.4, harvested, 0.15, seed)
		far, near := solve(t, harvest, data, "r,K,h,p", lab.Set.Is(values{"p": 0.3})), solve(t, harvest, data, "r,K,h", lab.Set.Is(harvestTruth), fit.Tries.Is(1))
		if far.RSS > near.RSS*(1+1e-6) || !far.Converged || !slices.Equal(far.Undetermined[0].Names, []string{"h", "p"}) {
			t.Errorf("seed %d: got %v at %v, and %v from the truth; others %v", seed, far.RSS, far.Estimates, near.RSS, far.Others)
		}
	}
}

func TestTheBestFitMayLieWhereAnImpulseMeetsASample(t *testing.T) {
	// Every fourth sample comes just after a dose, so T cannot exceed 2 by even a hair.
	edges := 0
	for seed := range 6 {
		data := sampled("c", 30, 0.5, dosed(2), 0.05, seed)
		free := solve(t, dosing, data, "k,T,D")
		bounded := solve(t, dosing, data, "k,T:1.95..2,D", lab.Set.Is(values{"k": 0.45, "T": 1.99, "D": 2.5}), fit.Tries.Is(1))
		if !free.Converged || !lab.Near(free.RSS, bounded.RSS, 1e-4) {
			t.Errorf("seed %d: got %v at %v, want %v at %v", seed, free.RSS, free.Estimates, bounded.RSS, bounded.Estimates)
		}
		if bounded.Estimates["T"] > 2-1e-6 {
			edges++
			warns(t, free, "edge")
		}
	}
	if edges == 0 {
		t.Error("no fit lay on the edge")
	}
}

func TestWeightsGapsAndLogarithms(t *testing.T) {
	// For x = a t, least squares with the weights w give a = Σ w t x / Σ w t².
	const line, data = "x' = a; a = 1; x(0) = 0", "t,x,sd(x)\n1,2,1\n2,NA,1\n3,9,0.5\n4,10,2\n"
	recovers(t, solve(t, line, data, "a"), values{"a": (2.0 + 27 + 40) / (1 + 9 + 16)}, 1e-7)
	weighted, want := solve(t, line, data, "a", fit.Weigh.Is(fit.ByTable)), (2.0+4*27+10)/(1+4*9+4)
	recovers(t, weighted, values{"a": want}, 1e-7)
	rss := (2-want)*(2-want) + 4*(9-3*want)*(9-3*want) + (10-4*want)*(10-4*want)/4
	if !lab.Near(weighted.RSS, rss, 1e-7) || !lab.Near(float64(weighted.Errors["a"]), math.Sqrt(rss/2/41), 1e-6) || weighted.Count != 3 {
		t.Errorf("got %v and the error %v from %d values", weighted.RSS, weighted.Errors["a"], weighted.Count)
	}
	if got := weighted.Series[0].Residuals[1]; !lab.Near(got, 2*(9-3*want), 1e-5) {
		t.Errorf("got the residual %v", got)
	}
	// On the logarithmic scale, a is the geometric mean of x/t.
	logged := solve(t, line, data+"5,0,1\n6,12,1\n", "a", fit.Scale.Is(fit.Log))
	recovers(t, logged, values{"a": math.Pow(2*3*2.5*2, 0.25)}, 1e-7)
	warns(t, logged, "data")
	// Each series is divided by its size, so the slopes 2 and 4 get the weights 1/4 and 1/16.
	both := solve(t, line+"; y' = 1000*a; y(0) = 0", "t,x,y\n1,2,4000\n2,4,8000\n", "a", fit.Weigh.Is(fit.BySeries))
	recovers(t, both, values{"a": (2.0/4 + 4.0/16) / (1.0/4 + 1.0/16)}, 1e-7)
}

func TestATypedRangeBoundsAnEstimate(t *testing.T) {
	r := solve(t, decay, sampled("x", 12, 0.5, halving, 0.01, 1), "k:0..0.6,x(0)")
	warns(t, r, "bound")
	var above, below float64
	for i, time := range r.Series[0].T {
		above, below = above+r.Series[0].Observed[i]*math.Exp(-0.6*time), below+math.Exp(-1.2*time)
	}
	recovers(t, r, values{"x(0)": above / below}, 1e-6)
	if r.Estimates["k"] != 0.6 || r.OnBound["k"] != "upper" || !math.IsNaN(float64(r.Errors["k"])) || !(r.Errors["x(0)"] > 0) {
		t.Errorf("got %v ± %v, %v", r.Estimates, r.Errors, r.OnBound)
	}
}

func TestWhatTheDataCannotTellApartIsNamed(t *testing.T) {
	data := sampled("x", 12, 0.5, halving, 0.01, 1)
	alone := solve(t, decay, data, "k,x(0)")
	for rate, want := range map[string]string{
		"a*b": "a,b: a*b", "a/b": "a,b: a/b", "a + b": "a,b: a + b", "a - b + 1": "a,b: a - b", "a*b^2": "a,b: a*b^2",
		"a + 2*b": "a,b: a + 2*b", "a*b/c": "a,b,c: a*b/c", "a + exp(b)/9": "a,b: ", "a + 0*b": "b: ",
	} {
		varied := map[bool]string{false: "a,b,x(0)", true: "a,b,c,x(0)"}[strings.Contains(rate, "c")]
		r := solve(t, "x' = -("+rate+")*x; a = 1; b = 1; c = 1; x(0) = 1", data, varied)
		if len(r.Undetermined) != 1 || strings.Join(r.Undetermined[0].Names, ",")+": "+strings.Join(r.Undetermined[0].Combinations, ",") != want {
			t.Errorf("%s: got %+v", rate, r.Undetermined)
		}
		if !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.HasPrefix(w, "undetermined:") }) || !math.IsNaN(float64(r.Errors["b"])) ||
			!lab.Near(float64(r.Errors["x(0)"]), float64(alone.Errors["x(0)"]), 1e-4) || !lab.Near(r.Curves.High[0][99], alone.Curves.High[0][99], 1e-5) {
			t.Errorf("%s: got the errors %v and %q", rate, r.Errors, r.Warnings)
		}
	}
	// Far below half saturation, only the ratio shows.
	r := solve(t, "x' = -V*x/(K + x); V = 100; K = 150; x(0) = 8", sampled("x", 12, 0.5, func(t float64) float64 { return halving(t) * (1 + 0.004*t) }, 0.05, 2), "V,K")
	if len(r.Undetermined) != 1 || !slices.Equal(r.Undetermined[0].Combinations, []string{"V/K"}) {
		t.Errorf("got %+v at %v ± %v", r.Undetermined, r.Estimates, r.Errors)
	}
}

func TestDoubts(t *testing.T) {
	few := solve(t, decay, "t,x\n1,4\n2,2\n", "k,x(0)")
	warns(t, few, "few")
	recovers(t, few, values{"x(0)": 8}, 1e-7)
	warns(t, solve(t, decay, sampled("x", 30, 1, func(t float64) float64 { return 3 + math.Sin(t) }, 0, 0), "x(0)", lab.Set.Is(values{"k": 0})), "poor")
	// The two rates of a chain can be exchanged.
	chain := solve(t, "x' = -a*x; y' = x - b*y; a = 2; b = 0.3; x(0) = 1; y(0) = 0",
		sampled("y", 20, 0.4, func(t float64) float64 { return math.Exp(-t/2) - math.Exp(-1.5*t) }, 0.002, 1), "a,b", fit.Tries.Is(33))
	warns(t, chain, "ambiguous")
	recovers(t, chain, values{"a": 1.5, "b": 0.5}, 0.02)
	recovers(t, &fit.Result{Estimates: chain.Others[0].Estimates}, values{"a": 0.5, "b": 1.5}, 0.02)
	// The best rate would be negative, where the root is undefined.
	if edge := solve(t, "x' = -sqrt(k)*x; k = 1; x(0) = 1", sampled("x", 8, 0.5, math.Exp2, 0, 0), "k"); edge.Converged || !strings.HasPrefix(edge.Warnings[0], "unconverged:") {
		t.Errorf("got %v and %q", edge.Estimates, edge.Warnings)
	}
}

func TestACycleFasterThanTheSamplesIsDoubted(t *testing.T) {
	// At whole times, cos t is also cos (2π - 1)t.
	const spring = "x' = v; v' = -w^2*x; w = 1; x(0) = 1; v(0) = 0"
	data := sampled("x", 30, 1, math.Cos, 0.03, 1)
	fast := solve(t, spring, data, "w", lab.Set.Is(values{"w": 5.25}), fit.Tries.Is(1))
	recovers(t, fast, values{"w": 2*math.Pi - 1}, 1e-3)
	warns(t, fast, "aliased")
	warns(t, solve(t, spring, data, "w", fit.Tries.Is(1)))
	warns(t, solve(t, dosing, sampled("c", 20, 1, dosed(0.73), 0.01, 1), "k,D", lab.Set.Is(values{"T": 0.73}), fit.Tries.Is(1)), "aliased")
}

func TestAnUnobservedVariableCallsForMoreSearches(t *testing.T) {
	// The rates of absorption and elimination can be exchanged, with another volume.
	r := solve(t, "G' = -a*G; C' = a*G/V - e*C; a = 1; e = 0.1; V = 10; G(0) = 500; C(0) = 0",
		sampled("C", 40, 0.25, func(t float64) float64 { return 500.0 / 30 * 1.5 / 1.3 * (math.Exp(-0.2*t) - math.Exp(-1.5*t)) }, 0.02, 1), "a,e,V")
	warns(t, r, "ambiguous")
	recovers(t, r, values{"a": 1.5, "e": 0.2, "V": 30}, 0.02)
}

func TestARateMeantForSharesIsFittedToHeadCounts(t *testing.T) {
	// The guess is a million times too large, and no run near it reaches the first sample.
	r := solve(t, "S' = -b*S*I; I' = b*S*I; b = 0.5; S(0) = 999990; I(0) = 10",
		sampled("I", 30, 2, func(t float64) float64 { return logistic(0.4, 1e6, 10, t) }, 0, 0), "b")
	recovers(t, r, values{"b": 4e-7}, 1e-6)
}

func TestRefusals(t *testing.T) {
	data := sampled("x", 8, 0.5, halving, 0, 0)
	for want, r := range map[string]lab.Request{
		"accidents of one path":  request("dx = -k*x*dt + 0.1*dW; k = 1; x(0) = 1", data, "k"),
		"no data":                request(decay, "", "k"),
		"no weights for x":       request(decay, data, "k", fit.Weigh.Is(fit.ByTable)),
		"does not reach":         request(decay+"; at 1.2: stop", data, "k"),
		"has no logarithm":       request(decay, data, "k", fit.Scale.Is(fit.Log), lab.Init.Is(values{"x": -1})),
		"no parameter to estima": request("x' = -x; x(0) = 0", data, ""),
	} {
		_, err := catalog.Solve(t.Context(), r)
		if refusal, ok := errors.AsType[*lab.InputError](err); !ok || !strings.Contains(refusal.Message, want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTheResultDoesNotDependOnTheWorkers(t *testing.T) {
	var results []string
	for _, workers := range []int{1, 3} {
		text, err := json.Marshal(solve(t, harvest, sampled("x", 30, 0.4, harvested, 0.1, 1), "r,K,h", lab.Workers.Is(workers), fit.Tries.Is(24)))
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, string(text))
	}
	if results[0] != results[1] {
		t.Errorf("got %.400s, and then %.400s", results[0], results[1])
	}
}

func TestAFitCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := request(harvest, sampled("x", 30, 0.4, harvested, 0.1, 1), "r,K,h", fit.Tries.Is(fit.MaxTries))
	r.Progress = func(int, int) { cancel() }
	if _, err := catalog.Solve(ctx, r); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
