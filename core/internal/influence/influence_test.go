package influence

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"saltus/core/internal/chance"
)

func streamOf(seed int) chance.Stream { return chance.NewStream(seed, 0, chance.ForStart) }

func valuesAt(points [][]float64, f func([]float64) float64) (values []float64) {
	for _, point := range points {
		values = append(values, f(point))
	}
	return values
}

func (e Estimate) covers(v float64) bool { return e.Low-1e-12 <= v && v <= e.High+1e-12 }

type known struct {
	f            func(u []float64) float64
	first, total []float64
}

func ishigami() known {
	pi4 := math.Pow(math.Pi, 4)
	a, b, both := (1+0.1*pi4/5)*(1+0.1*pi4/5)/2, 49.0/8, 0.01*pi4*pi4*8/225
	v := a + b + both
	return known{func(u []float64) float64 {
		x := func(j int) float64 { return math.Pi * (2*u[j] - 1) }
		return math.Sin(x(0))*(1+0.1*math.Pow(x(2), 4)) + 7*math.Pow(math.Sin(x(1)), 2)
	}, []float64{a / v, b / v, 0}, []float64{(a + both) / v, b / v, both / v}}
}

func sobolsG(weights ...float64) (k known) {
	product := 1.0
	for _, a := range weights {
		product *= 1 + 1/(3*(1+a)*(1+a))
	}
	for _, a := range weights {
		own := 1 / (3 * (1 + a) * (1 + a))
		k.first, k.total = append(k.first, own/(product-1)), append(k.total, own*product/(1+own)/(product-1))
	}
	k.f = func(u []float64) float64 {
		g := 1.0
		for j, a := range weights {
			g *= (math.Abs(4*u[j]-2) + a) / (1 + a)
		}
		return g
	}
	return k
}

func knownIndices() map[string]known {
	linear := func(offset, scale float64) known {
		shares := []float64{1.0 / 14, 4.0 / 14, 9.0 / 14, 0}
		return known{func(u []float64) float64 { return scale * (offset + u[0] - 2*u[1] + 3*u[2]) }, shares, shares}
	}
	return map[string]known{
		"Ishigami": ishigami(), "g": sobolsG(0, 1, 4.5, 9, 99, 99, 99, 99),
		"linear": linear(0, 1), "far from 0": linear(1e9, 1), "huge": linear(0, 1e300), "tiny": linear(0, 1e-300),
		// With the gaps at the mean, this is (u0 - 1/2) times a step of u1.
		"gaps": {func(u []float64) float64 {
			if u[1] > 0.7 {
				return math.NaN()
			}
			return u[0]
		}, []float64{0.7, 0}, []float64{1, 0.3}},
	}
}

func TestSobolIndicesMatchClosedForms(t *testing.T) {
	for name, k := range knownIndices() {
		inputs := len(k.first)
		first, total := Sobol(valuesAt(SobolDesign(streamOf(1), 20_000, inputs), k.f), inputs)
		for j := range inputs {
			if !(math.Abs(first[j].Value-k.first[j]) < 0.015 && math.Abs(total[j].Value-k.total[j]) < 0.015) {
				t.Errorf("%s, input %d: got %v and %v, want %g and %g", name, j, first[j], total[j], k.first[j], k.total[j])
			}
		}
	}
}

func TestSobolIntervalsCoverNineteenTimesInTwenty(t *testing.T) {
	const trials = 400
	for _, name := range []string{"Ishigami", "g", "linear", "gaps"} {
		for _, samples := range []int{128, 1024} {
			k, covered, asked := knownIndices()[name], 0.0, 0.0
			inputs := len(k.first)
			for seed := range trials {
				first, total := Sobol(valuesAt(SobolDesign(streamOf(seed), samples, inputs), k.f), inputs)
				truths := slices.Concat(k.first, k.total)
				for i, e := range slices.Concat(first, total) {
					// An interval that is cut at 0 or 1 covers those too easily.
					if truths[i] > 0 && truths[i] < 1 {
						if asked++; e.covers(truths[i]) {
							covered++
						}
					}
				}
			}
			t.Logf("%s, %d samples: %.3f", name, samples, covered/asked)
			if share := covered / asked; share < 0.92 || share > 0.98 {
				t.Errorf("%s, %d samples: %.3f of the intervals cover", name, samples, share)
			}
		}
	}
}

func TestWhatNeverVariesHasNoIndices(t *testing.T) {
	for _, value := range []float64{0, 0.1, math.NaN()} {
		if first, total := Sobol(slices.Repeat([]float64{value}, 64*3), 1); !math.IsNaN(first[0].Value) || !math.IsNaN(total[0].Value) {
			t.Errorf("%g gives %v and %v", value, first, total)
		}
	}
}

func TestALatinHypercubeHasOnePointInEachSlice(t *testing.T) {
	points := LatinHypercube(streamOf(3), 37, 4)
	for j := range 4 {
		slices := map[int]bool{}
		for _, point := range points {
			slices[int(37*point[j])] = true
		}
		if len(slices) != 37 || slices[37] {
			t.Errorf("input %d fills %v", j, slices)
		}
	}
}

func correlate(t *testing.T, seed, count, inputs int, f func([]float64) float64) Correlations {
	t.Helper()
	points := LatinHypercube(streamOf(seed), count, inputs)
	c, err := PRCC(t.Context(), points, valuesAt(points, f))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// With two inputs, the coefficient follows from three of Spearman's.
func TestPRCCWithTiesAndGapsMatchesTheTextbookFormula(t *testing.T) {
	f := func(u []float64) float64 {
		if u[0]+u[1] > 1.5 {
			return math.NaN()
		}
		return math.Floor(4*u[0] - 2*u[1]*u[1])
	}
	var columns, ranks [3][]float64
	for _, u := range LatinHypercube(streamOf(5), 200, 2) {
		if y := f(u); !math.IsNaN(y) {
			columns = [3][]float64{append(columns[0], u[0]), append(columns[1], u[1]), append(columns[2], y)}
		}
	}
	for j, column := range columns {
		sorted := slices.Sorted(slices.Values(column))
		for _, v := range column {
			below, _ := slices.BinarySearch(sorted, v)
			upTo, _ := slices.BinarySearch(sorted, math.Nextafter(v, 9))
			ranks[j] = append(ranks[j], float64(below+upTo))
		}
	}
	r := func(a, b int) float64 { return stat.Correlation(ranks[a], ranks[b], nil) }
	for j, got := range correlate(t, 5, 200, 2, f).Partial {
		want := (r(j, 2) - r(0, 1)*r(1-j, 2)) / math.Sqrt((1-r(0, 1)*r(0, 1))*(1-r(1-j, 2)*r(1-j, 2)))
		if !(math.Abs(got.Value-want) < 1e-12) {
			t.Errorf("input %d: got %v, want %g", j, got, want)
		}
	}
}

// In a sum of normal inputs, Spearman's coefficient is 6/π asin(ρ/2).
func TestPRCCIntervalsCoverAndMonotoneValuesRaiseNoAlarm(t *testing.T) {
	const trials = 300
	weights, spearman, explained := []float64{3, -2, 1, 0}, []float64{}, 0.0
	for _, w := range weights {
		r := 6 / math.Pi * math.Asin(w/math.Sqrt(14)/2)
		spearman, explained = append(spearman, r), explained+r*r
	}
	f := func(u []float64) (sum float64) {
		for j, w := range weights {
			sum += w * chance.Probit(u[j])
		}
		return math.Exp(sum)
	}
	for _, count := range []int{50, 500} {
		covered, alarms := 0.0, 0
		for seed := range trials {
			c := correlate(t, seed, count, len(weights), f)
			for j, r := range spearman {
				if c.Partial[j].covers(r / math.Sqrt(1-explained+r*r)) {
					covered++
				}
			}
			if slices.Contains(c.Turns, true) {
				alarms++
			}
		}
		share := covered / trials / float64(len(weights))
		t.Logf("%d samples: %.3f, %d alarms", count, share, alarms)
		if share < 0.93 || share > 0.99 || alarms > trials/100 {
			t.Errorf("%d samples: %.3f of the intervals cover, with %d false alarms", count, share, alarms)
		}
	}
}

func TestOneInputMayExplainAll(t *testing.T) {
	c := correlate(t, 1, 100, 3, func(u []float64) float64 { return -math.Exp(u[1]) })
	for j, want := range []float64{0, -1, 0} {
		if got := c.Partial[j]; math.Abs(got.Value-want) > 1e-12 || !got.covers(want) || c.Turns[j] {
			t.Errorf("input %d: got %v, want %g", j, got, want)
		}
	}
}

func TestAHumpIsNoticedBesideAStrongerInput(t *testing.T) {
	c := correlate(t, 1, 500, 3, func(u []float64) float64 { return 2*u[0] + 4*u[1]*(1-u[1]) })
	if !slices.Equal(c.Turns, []bool{false, true, false}) {
		t.Errorf("got %v", c.Turns)
	}
}

func TestNearValuesAreTied(t *testing.T) {
	got := Tied([]float64{1 + 1e-10, 2, 1, 1e-30, 1e-40, math.NaN()}, 1e-8)
	if !slices.Equal(got[:5], []float64{1, 2, 1, 1e-30, 1e-40}) || !math.IsNaN(got[5]) {
		t.Errorf("got %v", got)
	}
}

func TestStudentsQuantile(t *testing.T) {
	for _, freedom := range []float64{5, 11, 31, 1000} {
		if got, want := studentQuantile(freedom), (distuv.StudentsT{Sigma: 1, Nu: freedom}).Quantile(0.975); math.Abs(got-want) > 1e-3 {
			t.Errorf("%g degrees: got %g, want %g", freedom, got, want)
		}
	}
}
