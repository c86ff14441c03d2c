package hybrid

import (
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"saltus/core/internal/kernel"
)

func TestNoiseHasItsLaws(t *testing.T) {
	const feller = "dx = 0.3*x*dt + sqrt(x)*dW; x(0) = 1"
	checkMeans(t, 2000, []law{
		{"growth with pulses", "dx = 0.5*x*dt + 0.3*x*dW; x(0) = 1; every 1: x -> 0.7*x", 3.5, final(0), math.Exp(1.75) * 0.343},
		{"a fast relaxation", "dx = -200*x*dt + 20*dW; x(0) = 0", 0.7, finalSquare(0), 1},
		{"the same in other units", "dx = -2e-7*x*dt + 20*dW; x(0) = 0", 7e8, finalSquare(0), 1e9},
		{"an oscillator", "x' = v; dv = (-100*x - 2*v)*dt + dW; x(0) = 0; v(0) = 0", 8, finalSquare(0), 1. / 400},
		{"a noise in step with the grid", "dx = sin(2*pi*64*t)*dW; x(0) = 0", 0.5, finalSquare(0), 0.25},
		{"one noise in two equations", "dx = y*dW; dy = dW; x(0) = 0; y(0) = 0", 1, finalSquare(0), 0.5},
		{"noises that do not commute", "dx = y*dW1; dy = dW2; x(0) = 0; y(0) = 0", 1, finalSquare(0), 0.5},
		{"a noise that jumps", "dx = (1 + 2*heav(x))*dW; x(0) = 0", 1, final(0), 0},
		{"a drift that jumps", "dx = -sign(x)*dt + dW; x(0) = 0", 12, finalSquare(0), 0.5},
		{"Feller's mean", feller, 2, final(0), math.Exp(0.6)},
		{"Feller's extinction", feller, 2, extinct, math.Exp(-0.6 / (1 - math.Exp(-0.6)))},
		{"its stop, in a long run", "dx = -x*dt + sqrt(x)*dW; x(0) = 1; when x falls to 0: stop", 1e6,
			func(s sample) float64 { return math.Max(0, sign(1-s.end)) }, math.Exp(-2 / (math.E - 1))},
		{"Wright and Fisher", "dx = sqrt(x*(1 - x))*dW; x(0) = 0.3", 2, finalSquare(0), 0.3 - 0.21*math.Exp(-2)},
		{"a noisy hazard", "dx = x*dW; x(0) = 2; N(0) = 0; randomly at rate x: N -> N + 1", 1, final(1), 2},
		{"a delay", "dx = -x(t - 1)*dt + 0.5*x(t - 1)*dW; x(0) = 1", 2, final(0), -0.5},
		{"a delayed noise", "dx = x(t - 1)*dW; x(0) = 1", 2, finalSquare(0), 3.5},
		{"a delay of 0", "dx = x(t - tau)*dW; x(0) = 1; tau = 0", 0.5, final(0), 1},
	})
	checkMeans(t, 500, []law{
		{"a root that is often reached", "dx = (0.2 - x)*dt + sqrt(x)*dW; x(0) = 0", 3, final(0), 0.2 * (1 - math.Exp(-3))},
	})
}

func TestFirstPassagesHaveTheirLaws(t *testing.T) {
	// passed is the chance that drift t + W has reached a level.
	passed := func(drift, level float64) func(float64) float64 {
		return func(t float64) float64 {
			return normalCDF((drift*t-level)/math.Sqrt(t)) + math.Exp(2*drift*level)*normalCDF((-drift*t-level)/math.Sqrt(t))
		}
	}
	for _, c := range []struct {
		source string
		until  float64
		cdf    func(float64) float64
	}{
		{"dx = x*dt + 0.5*x*dW; x(0) = 1; when x rises to 2: stop", 500, passed(1.75, 2*math.Ln2)},
		{"dx = dW; x(0) = 0; when x falls to -1e-3: stop", 1e4, passed(0, 1e-3)},
		{"dx = dW1; dy = dW2; x(0) = 0; y(0) = 0; when 0.6*x + 0.8*y + t rises to 1: stop", 200, passed(1, 1)},
	} {
		const paths = 10_000
		times := valuesOf(newSampler(t, c.source).follow(paths, kernel.Lanes, c.until), func(s sample) float64 { return s.end })
		slices.Sort(times)
		gap := 0.0
		for i, time := range times {
			gap = max(gap, math.Abs(c.cdf(time)-(float64(i)+0.5)/paths))
		}
		// This is Kolmogorov's test at the level 0.001.
		if t.Logf("%s: the law is off by %g", c.source, gap); gap > 1.95/math.Sqrt(paths) {
			t.Fail()
		}
	}
}

func TestPathsFollowTheirClosedForms(t *testing.T) {
	for _, c := range []struct {
		source string
		until  float64
		exact  func(t, w float64) float64
	}{
		{"dx = 2*x*dt + x*dW; x(0) = 1", 1.3, func(t, w float64) float64 { return math.Exp(1.5*t + w) }},
		{"dx = x/2*dt + sqrt(1 + x^2)*dW; x(0) = sinh(5)", 0.9, func(_, w float64) float64 { return math.Sinh(5 + w) }},
		{"dx = dt + 2*sqrt(x)*dW; x(0) = 49", 1, func(_, w float64) float64 { return (7 + w) * (7 + w) }},
		{"dx = y*dW; dy = dW; x(0) = 9; y(0) = 0", 2, func(t, w float64) float64 { return 9 + (w*w-t)/2 }},
	} {
		s := newSampler(t, c.source)
		for path, got := range s.follow(20, 4, c.until) {
			if want := c.exact(c.until, s.wiener(path, 0, c.until)); math.Abs(got.state[0]/want-1) > 1e-5 {
				t.Errorf("%s: path %d ends at %g, want %g", c.source, path, got.state[0], want)
			}
		}
	}
}

func TestStrongOrders(t *testing.T) {
	for source, order := range map[string]float64{
		"dx = x*(1 - x - y/2)*dt + 0.4*x*dW1; dy = y*(x - 0.5)*dt + 0.3*y/(1 + y)*dW2; x(0) = 1; y(0) = 1": 1,
		"dx = -x*y*dt - 0.3*x*y*dW; dy = (x*y - y/2)*dt + 0.3*x*y*dW; x(0) = 1; y(0) = 1":                  1,
		"dx = y*dW1; dy = dW2; x(0) = 0; y(0) = 0":                                                         0.5,
	} {
		s := newSampler(t, source)
		at := func(rtol float64) []float64 {
			s.setting.Rtol = rtol
			return valuesOf(s.follow(200, 4, 4), final(0))
		}
		// Each difference is between one step and its half.
		gap := func(a, b []float64) (sum float64) {
			for i := range a {
				sum += math.Abs(a[i] - b[i])
			}
			return sum
		}
		if got := math.Log2(gap(at(1e-9), at(1e-10))/gap(at(1e-12), at(1e-13))) / 3; math.Abs(got-order) > 0.15 {
			t.Errorf("%s: the order is %g, want %g", source, got, order)
		}
	}
}

// Chords miss h/6 of the integral of W² in each unit of time. Runs that share their noise show so small a
// bias with few paths.
func TestWeakOrder(t *testing.T) {
	s := newSampler(t, "dy = dW; z' = y^2; y(0) = 0; z(0) = 1")
	at := func(rtol float64) float64 {
		s.setting.Rtol = rtol
		return stat.Mean(valuesOf(s.follow(2000, 4, 1), final(1)), nil)
	}
	coarse, middle, fine := at(1e-9), at(1e-10), at(1e-11)
	if gain, order := middle-coarse, math.Log2((middle-coarse)/(fine-middle)); math.Abs(order-1) > 0.4 || math.Abs(gain*12*leastSteps-1) > 0.25 {
		t.Errorf("the order is %g, and the first halving gains %g", order, gain)
	}
}

func TestAPathBendsWithAParameterAndTheEndTime(t *testing.T) {
	s := newSampler(t, "dx = r*x*(1 - x)*dt + 0.3*x*dW; x(0) = 0.1; r = 1; when x rises to 0.8: stop")
	usual, longer := s.follow(50, 4, 40), s.follow(50, 4, 700)
	s.setting.Params[0] = 1.001
	moved := 0
	for i, bent := range s.follow(50, 4, 40) {
		if math.Abs(bent.end-usual[i].end) > 0.02 || math.Abs(longer[i].end-usual[i].end) > 0.02 {
			moved++
		}
	}
	// A path that only just touches the threshold may miss it.
	if moved > 8 {
		t.Errorf("%d of 50 passages have moved far", moved)
	}
}

func TestAPathThatStaysOnAThreshold(t *testing.T) {
	for _, c := range []struct {
		source      string
		least, most int
		warnings    int
	}{
		{"dx = -x*dt + dW; x(0) = 1; when x crosses 0", 100, 1e6, 1},
		{"dx = dt + 0.2*dW; x(0) = 0; on(0) = 0; when x rises to 1: on -> 1", 1, 1, 0},
		{"dx = dt + 0.2*dW; x(0) = 0; when x rises to 9 after 5: x -> 0", 1, 1, 1},
	} {
		s := newSampler(t, c.source)
		for _, got := range s.follow(10, 1, 20) {
			if n := len(got.times); got.outcome.Status != OK || n < c.least || n > c.most {
				t.Errorf("%s: %d firings, and %v", c.source, n, got.outcome)
			}
		}
		s.follow(1, 1, 20)
		if warnings := s.Runs[0].Warnings; len(warnings) != c.warnings {
			t.Errorf("%s: warns %v", c.source, warnings)
		}
	}
}

func TestDensitiesStayPositiveAndKeepTheirDigits(t *testing.T) {
	s := newSampler(t, "dx = 3*x*dW; x(0) = 1; when x falls to 0: stop")
	run := s.Runs[0]
	run.Start(s.setting, &Point{Mantissa: s.start}, 400)
	for run.Advance() != AtEnd {
	}
	var end Point
	run.Now(&end)
	if want := 3*s.wiener(0, 0, 400) - 1800; math.Abs(end.Log(0)-want) > 0.05 || end.Mantissa[0] <= 0 {
		t.Errorf("log x is %g at t = %g, want %g", end.Log(0), end.T, want)
	}

	s = newSampler(t, "dx = (0.05 - x)*dt + 2*sqrt(x)*dW; x(0) = 1")
	state, least := []float64{0}, 1.0
	s.Runs[0].OnStep = func(step Step) {
		for _, share := range []float64{0.3, 0.7, 1} {
			step.At(share, state)
			least = min(least, state[0])
		}
	}
	if s.follow(20, 1, 10); least != 0 {
		t.Errorf("the least value is %g, want 0", least)
	}
}

func BenchmarkNoisyStep(b *testing.B) {
	source, err := os.ReadFile("../../../bench/ensemble.saltus")
	if err != nil {
		b.Fatal(err)
	}
	s := newSampler(b, string(source))
	steps := 0
	for b.Loop() {
		for _, path := range s.follow(200, kernel.Lanes, 32) {
			steps += path.steps
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
}
