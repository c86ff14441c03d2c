package hybrid

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
)

// sampler follows paths of a random model whose start values have no draws.
type sampler struct {
	*Solver
	setting Setting
	start   []float64
}

// sample is how one path went.
type sample struct {
	outcome Outcome
	end     float64
	state   []float64
	times   []float64
	steps   int
}

func newSampler(t testing.TB, source string) *sampler {
	t.Helper()
	m, err := lang.Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	s := &sampler{Solver: Compile(m, Options{}).NewSolver(), setting: Setting{Rtol: usualRtol, Seed: 1}}
	var starts []*expr.Node
	for _, p := range m.Parameters {
		s.setting.Params = append(s.setting.Params, p.Value)
	}
	for _, v := range m.Variables {
		starts = append(starts, v.Start)
	}
	s.start = kernel.Evaluate(starts, 0, nil, s.setting.Params)
	return s
}

func (s *sampler) follow(paths, lanes int, until float64) []sample {
	samples, started := make([]sample, paths), 0
	var present [kernel.Lanes]*sample
	begin := func(lane int) {
		s.setting.Path, present[lane] = started, &samples[started]
		s.Runs[lane].Start(s.setting, &Point{Mantissa: s.start}, until)
		started++
	}
	for lane := range lanes {
		begin(lane)
	}
	s.Drive(lanes, func(lane int, pause Pause) bool {
		run, path := s.Runs[lane], present[lane]
		for i := 0; pause == AtInstant && i < len(run.Instant.Firings); i++ {
			path.times = append(path.times, run.Instant.Arrival.T)
		}
		if pause != AtEnd {
			return true
		}
		var end Point
		run.Now(&end)
		path.outcome, path.end, path.state, path.steps = run.Outcome, end.T, end.State(), run.Steps
		if started == paths {
			return false
		}
		begin(lane)
		return true
	})
	return samples
}

func (s *sampler) wiener(path, noise int, t float64) float64 {
	var w chance.Wiener
	w.Reset(chance.NewStream(s.setting.Seed, path, chance.ForNoise).Part(noise))
	return w.At(t)
}

func valuesOf(samples []sample, of func(sample) float64) (values []float64) {
	for _, s := range samples {
		values = append(values, of(s))
	}
	return values
}

func final(i int) func(sample) float64 { return func(s sample) float64 { return s.state[i] } }

func finalSquare(i int) func(sample) float64 {
	return func(s sample) float64 { return s.state[i] * s.state[i] }
}

func firings(s sample) float64 { return float64(len(s.times)) }

func extinct(s sample) float64 { return 1 - math.Abs(sign(s.state[0])) }

func normalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// law is a model with the exact mean of something about its paths.
type law struct {
	name, source string
	until        float64
	of           func(sample) float64
	mean         float64
}

func checkMeans(t *testing.T, paths int, laws []law) {
	t.Helper()
	for _, c := range laws {
		samples := newSampler(t, c.source).follow(paths, kernel.Lanes, c.until)
		if i := slices.IndexFunc(samples, func(s sample) bool { return s.outcome.Status != OK && s.outcome.Status != Stopped }); i >= 0 {
			t.Errorf("%s, path %d: %s", c.name, i, samples[i].outcome.Message)
			continue
		}
		mean, spread := stat.MeanStdDev(valuesOf(samples, c.of), nil)
		errors := (mean - c.mean) / spread * math.Sqrt(float64(paths))
		steps := stat.Mean(valuesOf(samples, func(s sample) float64 { return float64(s.steps) }), nil)
		if t.Logf("%s: %.5g for %.5g, %.1f standard errors off, in %.0f steps", c.name, mean, c.mean, errors, steps); !(math.Abs(errors) < 4) {
			t.Fail()
		}
	}
}

func TestRandomImpulsesAndDrawsHaveTheirLaws(t *testing.T) {
	const kendall = "randomly at rate 1.2*N: N -> N + 1; randomly at rate 0.8*N: N -> N - 1; N(0) = 3"
	growth := math.Exp(0.8)
	lineLost := 0.8 * (growth - 1) / (1.2*growth - 0.8)
	loss := lineLost * lineLost * lineLost
	checkMeans(t, 10_000, []law{
		{"birth and death", kendall, 2, final(0), 3 * growth},
		{"its second moment", kendall, 2, finalSquare(0), 9*growth*growth + 15*growth*(growth-1)},
		{"its extinction", kendall, 2, extinct, loss},
		{"a stop on the way down", kendall + "; when N falls to 0: stop", 2, func(s sample) float64 { return sign(2 - s.end) }, loss},
		{"a seasonal rate", "randomly at rate 1 + sin(t): N -> N + 1; N(0) = 0", 5, final(0), 6 - math.Cos(5)},
		{"a rate that is switched on", "randomly at rate 3*heav(t - 1): N -> N + 1; N(0) = 0", 2, final(0), 3},
		{"a rate that flows", "x' = -x; x(0) = 4; randomly at rate x: N -> N + 1; N(0) = 0", 30, final(1), 4},
		{"a stiff rate", "x' = 1e6*(2 - x); x(0) = 0; randomly at rate x: stop", 0.5, firings, 1 - math.Exp(-1)},
		{"Rayleigh's law", "x' = 1; x(0) = 0; randomly at rate x: stop", 100, final(0), math.Sqrt(math.Pi / 2)},
		{"shot noise", "x' = -x; x(0) = 0; randomly at rate 3: x -> x + uniform(0, 2)", 1, final(0), 3 * (1 - math.Exp(-1))},
		{"thinning", "randomly at rate 4 if uniform(0, 1) < 0.25: N -> N + 1; N(0) = 0", 2, finalSquare(0), 6},
		{"a lag", "randomly at rate 2 after 1: N -> N + poisson(3); N(0) = 0", 2.5, final(0), 9},
		{"a delayed rate", "randomly at rate N(t - 1): N -> N + 1; N(0) = 1", 2, final(0), 3.5},
		{"a clock in a chain", "randomly at rate N: N -> N - 1; every 1: N -> 2*N; N(0) = 9", 2.5, final(0), 36 * math.Exp(-2.5)},
		{"Galton and Watson", "x(n+1) = poisson(1.5*x); x(0) = 1", 2, extinct, math.Exp(1.5 * (math.Exp(-1.5) - 1))},
		{"survival", "x(n+1) = binomial(x, 0.7); x(0) = 1000", 3, final(0), 343},
		{"an autoregression", "x(n+1) = x/2 + normal(0, 1) + normal(0, 1); x(0) = 0", 2, finalSquare(0), 2.5},
	})
}

func TestAPathIsTheSameInAnyLaneAndWhenWatched(t *testing.T) {
	for _, source := range []string{
		"randomly at rate 1.2*N: N -> N + poisson(1); randomly at rate N if uniform(0, 1) < 0.9: N -> N - 1; N(0) = 3; every 0.7: N -> N + 1; when N >= 6: N -> 2",
		"x' = -x; x(0) = 4; randomly at rate x*(1 + sin(t)): x -> x + uniform(0, 1)",
		"dx = x*dt + 0.5*x*dW; x(0) = 1; when x rises to 2: x -> x/4; every 0.3: x -> 0.9*x; randomly at rate x: x -> 0.9*x",
		"dx = (0.1 - x(t - 0.5)*x)*dt + sqrt(x)*dW; x(0) = 0.3",
	} {
		want := newSampler(t, source).follow(9, 1, 3)
		watched := newSampler(t, source)
		state := make([]float64, len(watched.start))
		for _, run := range watched.Runs {
			run.OnStep = func(step Step) { step.At(0.3, state) }
		}
		stepped := newSampler(t, source)
		stepped.Runs[0].random.leaps = nil
		for way, got := range [][]sample{newSampler(t, source).follow(9, 4, 3), watched.follow(9, 3, 3), stepped.follow(9, 1, 3)} {
			for i := range got {
				if got[i].outcome.Status != OK || !slices.Equal(got[i].state, want[i].state) || !slices.Equal(got[i].times, want[i].times) {
					t.Errorf("%s: way %d, path %d gives %v, and not %v", source, way, i, got[i], want[i])
				}
			}
		}
	}
}

func TestFaultsOfRandomModelsNameTheirPlace(t *testing.T) {
	for _, c := range []struct {
		source string
		status Status
		says   string
	}{
		{"N(0) = 0; randomly at rate 2.5 - N: N -> N + 1", Undefined, "“randomly at rate 2.5 - N” is -0.5"},
		{"N(0) = 3; randomly at rate 1 - t: N -> N + 1", Undefined, "At t = 1 the rate in “randomly at rate 1 - t” turns negative"},
		{"N(0) = 3; randomly at rate (t - 2)^2 - 0.01: N -> N + 1", Undefined, "At t = 1.9 "},
		{"N(0) = 1; randomly at rate 9/N: N -> N - 1", Undefined, "divides by zero"},
		{"x(0) = 2.5; x(n+1) = binomial(x, 0.5)", Undefined, "whole number of trials"},
		{"N(0) = 1; randomly at rate N: N -> 10*N", Zeno, "grows without bound"},
		{"dx = dt + dW; x(0) = 0; y(0) = 0; when x rises to 1: y -> y + 1", Zeno, "infinitely often"},
		{"dx = x^2*dt + 0.1*x*dW; x(0) = 1", Blowup, "blows up"},
		{"dx = -dt + log(x)*dW; x(0) = -1", Undefined, "logarithm"},
		{"x' = 1 - x; x(0) = 0; randomly at rate 1 - x: x -> x", OK, "reached"},
		{"x' = 1; x(0) = 0; randomly at rate x^2: x -> 0", OK, "reached"},
		{"x' = 1; y' = 0; x(0) = 0; y(0) = 0; randomly at rate x*y: x -> 0", OK, "reached"},
		{"x' = 1; x(0) = 0; randomly at rate x - 1: x -> 0", Undefined, "is -1, which is negative"},
	} {
		got := newSampler(t, c.source).follow(1, 1, 100)[0].outcome
		if got.Status != c.status || !strings.Contains(got.Message, c.says) {
			t.Errorf("%s: %v", c.source, got)
		}
	}
}

func BenchmarkChain(b *testing.B) {
	s := newSampler(b, "randomly at rate 1000: N -> N + 1; randomly at rate N: N -> N - 1; N(0) = 1000")
	run, events := s.Runs[0], 0
	for b.Loop() {
		for run.Start(s.setting, &Point{Mantissa: s.start}, 20); run.Advance() != AtEnd; {
			events++
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(events), "ns/event")
}
