package chance

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func normalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// checkLaw applies Kolmogorov's test at the level 0.001.
func checkLaw(t *testing.T, name string, sample []float64, cdf func(float64) float64) {
	t.Helper()
	slices.Sort(sample)
	n, gap := float64(len(sample)), 0.0
	for i, x := range sample {
		gap = max(gap, math.Abs(cdf(x)-(float64(i)+0.5)/n))
	}
	if gap*math.Sqrt(n) > 1.95 {
		t.Errorf("%s: the distribution is off by %g in %g draws", name, gap, n)
	}
}

func sampleOf(n int, draw func(i int) float64) []float64 {
	sample := make([]float64, n)
	for i := range sample {
		sample[i] = draw(i)
	}
	return sample
}

func TestStreamsAreIndependentAcrossEveryKey(t *testing.T) {
	for name, draw := range map[string]func(i int) float64{
		"seed":    func(i int) float64 { return NewStream(i, 0, ForJump).Uniform(0) },
		"path":    func(i int) float64 { return NewStream(1, i, ForJump).Uniform(0) },
		"part":    func(i int) float64 { return NewStream(0, 0, ForJump).Part(i).Uniform(0) },
		"counter": func(i int) float64 { return NewStream(0, 0, ForJump).Uniform(uint64(i)) },
	} {
		checkLaw(t, name, sampleOf(50_000, draw), func(u float64) float64 { return u })
		larger := sampleOf(50_000, func(i int) float64 { return max(draw(2*i), draw(2*i+1)) })
		checkLaw(t, name+" in pairs", larger, func(u float64) float64 { return u * u })
	}
}

func TestElementaryFunctionsAndProbit(t *testing.T) {
	for x := -700.0; x < 700; x += 0.37 {
		if got := Exp(x); math.Abs(got/math.Exp(x)-1) > 1e-15 || math.Abs(Log(got)-x) > 4e-16*max(1, math.Abs(x)) {
			t.Fatalf("Exp(%g) = %g, whose Log is %g", x, got, Log(got))
		}
	}
	for x := -9.0; x < 2; x += 0.013 {
		if got := Probit(normalCDF(x)); math.Abs(got-x) > 1e-14 {
			t.Fatalf("Probit gives %.17g for %.17g", got, x)
		}
	}
}

func TestZigguratHasTheNormalLawAndTail(t *testing.T) {
	s, z, far := NewStream(1, 0, ForNoise), theZiggurat(), []float64{}
	checkLaw(t, "body", sampleOf(200_000, func(i int) float64 { return z.normal(s.Bits(uint64(i))) }), normalCDF)
	const draws, edge = 5_000_000, 3.3
	for i := range uint64(draws) {
		if x := math.Abs(z.normal(s.Bits(i))); x > edge {
			far = append(far, x)
		}
	}
	if want := 2 * draws * normalCDF(-edge); math.Abs(float64(len(far))-want) > 4*math.Sqrt(want) {
		t.Errorf("%d draws in the tails, want %g", len(far), want)
	}
	checkLaw(t, "tail", far, func(x float64) float64 { return 1 - normalCDF(-x)/normalCDF(-edge) })
}

// Just below and above each value of the distribution function, the quantile must change by one.
func TestCountsInvertTheirDistributions(t *testing.T) {
	check := func(name string, mean, spread float64, cdf, quantile func(float64) float64) {
		for w := -6.0; w < 5; w += 0.11 {
			k := max(0, math.Floor(mean+w*spread))
			u := cdf(k)
			if margin := 1e-6 * min(u, 1-u); margin > 1e-14 && (quantile(u-margin) != k || quantile(u+margin) != k+1) {
				t.Errorf("%s with the mean %g: %g and %g around %g", name, mean, quantile(u-margin), quantile(u+margin), k)
			}
			if middle := (u + cdf(k+1)) / 2; u < 1-1e-8 && quantile(middle) != k+1 {
				t.Errorf("%s with the mean %g: %g, want %g", name, mean, quantile(middle), k+1)
			}
		}
	}
	for _, mean := range []float64{1e-3, 0.7, 5, 23.9, 24, 31, 100, 1234.5, 5e4} {
		check("Poisson", mean, math.Sqrt(mean), func(k float64) float64 { return mathext.GammaIncRegComp(k+1, mean) },
			func(u float64) float64 { return Poisson(u, mean) })
	}
	for _, n := range []float64{1, 7, 48, 60, 300, 20_000} {
		for _, p := range []float64{0.002, 0.1, 0.4, 0.5, 0.77, 0.995} {
			check("Binomial", n*p, math.Sqrt(n*p*(1-p)), func(k float64) float64 {
				if k >= n {
					return 1
				}
				return mathext.RegIncBeta(n-k, k+1, 1-p)
			}, func(u float64) float64 { return Binomial(u, n, p) })
		}
	}
}

func TestCountsAtTheirEdges(t *testing.T) {
	got := []float64{Poisson(0.9, 0), Binomial(0.9, 0, 0.3), Binomial(0.9, 5, 0), Binomial(0.1, 5, 1), Poisson(0.5, 1e15)}
	if want := []float64{0, 0, 0, 5, 1e15}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for i, v := range []float64{Poisson(0.5, -1), Poisson(0.5, math.Inf(1)), Binomial(0.5, 2.5, 0.5), Binomial(0.5, -1, 0.5), Binomial(0.5, 2, 1.1)} {
		if !math.IsNaN(v) {
			t.Errorf("case %d gives %g outside the domain", i, v)
		}
	}
}

func TestWienerHasIndependentIncrementsAtAnyScale(t *testing.T) {
	var w Wiener
	for _, unit := range []float64{1e-9, 0.3, 1, 7e8, -0.7} {
		// A sum of two increments has this law only if they are uncorrelated.
		checkLaw(t, "increments", sampleOf(20_000, func(path int) float64 {
			w.Reset(NewStream(1, path, ForNoise))
			return (w.At(3*unit) - w.At(2*unit) + w.At(unit)) / math.Sqrt(2*math.Abs(unit))
		}), normalCDF)
	}
	const step = 0x1p-10
	checkLaw(t, "along a path", sampleOf(50_000, func(i int) float64 {
		return (w.At(float64(i)*step) - w.At(float64(i+1)*step)) / math.Sqrt(step)
	}), normalCDF)
}

func TestWienerIsTheSameInAnyOrder(t *testing.T) {
	var wandering, fresh Wiener
	stream := NewStream(3, 4, ForNoise)
	wandering.Reset(stream)
	for i := range uint64(3000) {
		at := math.Floor(stream.Uniform(i)*80-20) / []float64{1, 8, 10}[i%3]
		if fresh.Reset(stream); wandering.At(at) != fresh.At(at) {
			t.Fatalf("W(%g) is %g or %g", at, wandering.At(at), fresh.At(at))
		}
	}
}

func TestWienerIsTheSameInBlocks(t *testing.T) {
	var blocks, single Wiener
	blocks.Reset(NewStream(3, 4, ForNoise))
	single.Reset(NewStream(3, 4, ForNoise))
	for _, grid := range []float64{0x1p-30, 1. / 32, 1. / 16, 4} {
		for _, stride := range []float64{1, 7} {
			for k := -200.0; k < 200; k += stride {
				for i, got := range blocks.From(k*grid, grid) {
					if at := (k + float64(i)) * grid; got != single.At(at) {
						t.Fatalf("W(%g) is %g or %g", at, got, single.At(at))
					}
				}
			}
		}
	}
}

func TestACoreEndsAtTheNextLayersWidth(t *testing.T) {
	z := theZiggurat()
	for layer, core := range z.cores {
		for _, size := range []uint64{0, max(core.reach, 1) - 1, core.reach} {
			for _, place := range []uint64{size, -size} {
				if x, inside := z.point(place<<11 | uint64(layer)); inside != (math.Abs(x) < z.width[layer+1]) { //nolint:gosec // Layers are few.
					t.Fatalf("layer %d: %g counts as inside: %t", layer, x, inside)
				}
			}
		}
	}
}
