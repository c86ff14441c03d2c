package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

type levels = map[string]float64

const (
	noisyDecay    = "dx = 0.1*x*dt + 0.8*x*dW; x(0) = 1"
	birthAndDeath = "randomly at rate 1.2*N: N -> N + 1; randomly at rate 0.8*N: N -> N - 1; N(0) = 2"
)

func manyPaths(source string, until float64, paths int) study.Request {
	return study.Request{Study: "ensemble", Source: source, Until: &until, Options: map[string]any{"paths": paths}}
}

// agrees allows four standard errors, which must themselves be small.
func agrees[V, E ~float64](t *testing.T, what string, got V, err E, want float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= 4*float64(err) && float64(err) < 0.1*math.Abs(want)) {
		t.Errorf("%s: got %.6g ± %.2g, want %.6g", what, got, err, want)
	}
}

func chanceOf(t *testing.T, e *study.Ensemble, event string) study.Chance {
	t.Helper()
	i := slices.IndexFunc(e.Chances, func(c study.Chance) bool { return c.Event == event })
	if i < 0 {
		t.Fatalf("no %s in %+v", event, e.Chances)
	}
	return e.Chances[i]
}

func normalBelow(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func TestEnsembleOfADeterministicModel(t *testing.T) {
	e := solve[*study.Ensemble](t, manyPaths("x' = 0.5*x; every 1: x -> 0.7*x; twice = 2*x; x(0) = 1", 3, 9))
	exact := tolerance{Rel: 1e-8}
	end := math.Exp(1.5) * 0.343
	exact.checkAll(t, "means", append(e.Final.Mean, e.Quantities.Mean...), []float64{end, 2 * end})
	equal(t, "variance", e.Final.Variance[0], 0)
	equal(t, "impulse", e.Impulses[0], study.ImpulseTally{Text: "every 1", Count: 3, Share: 1, FirstTime: 1})
	for i, time := range e.Bands.T {
		ticks := math.Floor(time)
		if i+1 < len(e.Bands.T) && e.Bands.T[i+1] == time {
			ticks--
		}
		exact.check(t, "band", e.Bands.Quantiles[0][0][i], math.Exp(time/2)*math.Pow(0.7, ticks))
	}
	equal(t, "jumps of a sample", len(e.Samples[0].Jumps), 3)
}

func TestEnsembleOfGeometricBrownianMotion(t *testing.T) {
	const until, noise, drift = 4, 0.8, 0.1 - 0.32
	r := manyPaths(noisyDecay, until, 4000)
	r.Options["extinct"], r.Options["outbreak"] = levels{"x": 0.2}, levels{"x": 1.5}
	e := solve[*study.Ensemble](t, r)
	spread := noise * math.Sqrt(until)
	// The first passage of a Brownian motion with drift.
	passes := func(gap, drift float64) float64 {
		return normalBelow((drift*until-gap)/spread) + math.Exp(2*drift*gap/(noise*noise))*normalBelow((-drift*until-gap)/spread)
	}
	for event, want := range map[string]float64{
		"extinction":       normalBelow((math.Log(0.2) - drift*until) / spread),
		"quasi-extinction": passes(math.Log(5), -drift),
		"outbreak":         passes(math.Log(1.5), drift),
	} {
		c := chanceOf(t, e, event)
		agrees(t, event, c.Chance, c.Error, want)
		equal(t, "paths", c.Paths, 4000)
	}
	for _, i := range []int{1, 100, 400} {
		time := e.Bands.T[i]
		for q, level := range e.Bands.Levels {
			got := normalBelow((math.Log(e.Bands.Quantiles[0][q][i]) - drift*time) / (noise * math.Sqrt(time)))
			tolerance{Abs: 4 * math.Sqrt(level*(1-level)/1000)}.check(t, "share under a band", got, level)
		}
	}
	agrees(t, "growth", e.Growth[0].Rate, e.Growth[0].Error, drift)
}

func TestEnsembleOfBirthsAndDeaths(t *testing.T) {
	e := solve[*study.Ensemble](t, manyPaths(birthAndDeath, 2, 8000))
	// Kendall (1948).
	growth := math.Exp(0.8)
	agrees(t, "mean", e.Final.Mean[0], e.Final.MeanError[0], 2*growth)
	agrees(t, "variance", e.Final.Variance[0], e.Final.VarianceError[0], 2*5*growth*(growth-1))
	agrees(t, "births", e.Impulses[0].Count, e.Impulses[0].CountError, 1.2*2*(growth-1)/0.4)
	c := chanceOf(t, e, "extinction")
	lineLost := 0.8 * (growth - 1) / (1.2*growth - 0.8)
	agrees(t, "extinction", c.Chance, c.Error, lineLost*lineLost)
	equal(t, "definition", c.Definition, "N is at or below 0 at the end, t = 2")
	equal(t, "ever", chanceOf(t, e, "quasi-extinction").Chance, c.Chance)
	for _, h := range []study.Histogram{e.Histograms[0], *e.First} {
		total := h.Below + h.Above
		for _, count := range h.Counts {
			total += count
		}
		tolerance{Abs: 8}.check(t, "paths in the histogram of "+h.Name, float64(total), 8000)
	}
	equal(t, "the bar at 0", float64(e.Histograms[0].Counts[0])/8000, c.Chance)
}

func TestATinyDensityIsNotExtinct(t *testing.T) {
	for _, source := range []string{"dx = -50*x*dt + x*dW; x(0) = 1", "x(n+1) = uniform(1e-21, 1e-20)*x(n); x(0) = 1"} {
		r := manyPaths(source, 20, 4)
		r.Options["extinct"] = levels{"x": 0}
		e := solve[*study.Ensemble](t, r)
		equal(t, "mean", e.Final.Mean[0], 0)
		equal(t, "chances", chanceOf(t, e, "extinction").Chance+chanceOf(t, e, "quasi-extinction").Chance, 0)
	}
}

func TestAnOutbreakAtThePeakOfASmoothPath(t *testing.T) {
	// The peak of x is the start of y.
	r := manyPaths("x' = y; y' = -x; x(0) = 0; y(0) = uniform(0.999, 1.001)", 2, 2000)
	r.Options["outbreak"] = levels{"x": 1.0005}
	c := chanceOf(t, solve[*study.Ensemble](t, r), "outbreak")
	agrees(t, "outbreak", c.Chance, c.Error, 0.25)
}

func TestPathsThatEndEarlyAreCounted(t *testing.T) {
	e := solve[*study.Ensemble](t, manyPaths("x' = x^2; x(0) = uniform(0, 2)", 1, 400))
	blown := e.Endings[1]
	equal(t, "status", blown.Status, "blowup")
	agrees(t, "share that blows up", blown.Share, blown.ShareError, 0.5)
	agrees(t, "time of that", blown.Time, blown.TimeError, math.Ln2)
	equal(t, "paths with a final state", e.Final.Paths, 400-blown.Count)
	equal(t, "paths in the last band", e.Bands.Counts[400], e.Final.Paths)
	equal(t, "undecided", chanceOf(t, e, "extinction").Undecided, blown.Count)
	contains(t, strings.Join(e.Warnings, " "), "of 400 paths failed")

	e = solve[*study.Ensemble](t, manyPaths("x' = -1; when x falls to 0: stop; x(0) = uniform(0, 2)", 1, 1000))
	agrees(t, "share that stops", e.Endings[1].Share, e.Endings[1].ShareError, 0.5)
	agrees(t, "mean with those at 0", e.Final.Mean[0], e.Final.MeanError[0], 0.25)
	equal(t, "paths with a final state", e.Final.Paths, 1000)
}

func TestAnEnsembleIsTheSameOnAnyWorkers(t *testing.T) {
	for _, source := range []string{birthAndDeath, noisyDecay + "; when x rises to 2: x -> uniform(0.2, 0.5)*x"} {
		var texts []string
		for _, workers := range []int{1, 2, 7} {
			r := manyPaths(source, 3, 150)
			r.Workers = workers
			text, _ := json.Marshal(solve[*study.Ensemble](t, r))
			texts = append(texts, string(text))
		}
		equal(t, "different results", len(slices.Compact(texts)), 1)
		alone := solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: new(3.0)})
		equal(t, "the first path", solve[*study.Ensemble](t, manyPaths(source, 3, 5)).Cloud[0][0], alone.State[0])
	}
}

func TestEnsemblesThatAreRefused(t *testing.T) {
	unknown := manyPaths(noisyDecay, 1, 10)
	unknown.Options["outbreak"] = levels{"y": 1}
	for want, r := range map[string]study.Request{
		"between 1 and 1000000":        manyPaths(noisyDecay, 1, 2_000_000),
		"limit of 5,000,000,000 steps": manyPaths("randomly at rate 1000: N -> N + 1; N(0) = 0", 1e6, 1_000_000),
		"choose an earlier end":        manyPaths(birthAndDeath, 100, 1000),
		`no variable "y"`:              unknown,
	} {
		_, err := study.Solve(t.Context(), r)
		if _, ok := errors.AsType[*study.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnEnsembleCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r, last := manyPaths(noisyDecay, 1, 100_000), 0
	r.Progress = func(done, _ int) {
		last = done
		cancel()
	}
	if _, err := study.Solve(ctx, r); !errors.Is(err, context.Canceled) || last > 5000 {
		t.Errorf("got %v after %d paths", err, last)
	}
}

func TestTheVerdictOfARandomModel(t *testing.T) {
	// The pulses take log(0.7) from the growth in each unit of time. y only sinks to its equilibrium.
	r := manyPaths("dx = 0.3*x*dt + 0.4*x*dW; dy = 0.1*y*(1 - y)*dt + 0.01*y*dW2; every 1: x -> 0.7*x; x(0) = 1; y(0) = 50", 40.5, 300)
	r.Study = "verdict"
	v := solve[*study.Verdict](t, r)
	equal(t, "regime", v.Regime, "random")
	equal(t, "dying", len(v.Dying), 1)
	agrees(t, "growth", v.Dying[0].Growth, v.Ensemble.Growth[0].Error, 0.3-0.08+math.Log(0.7))
	contains(t, v.Sentence, "300 random paths up to t = 40.5: x is dying out")
}
