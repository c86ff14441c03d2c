package study_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"saltus/core/study"
)

func inferredShare(inferred []bool) float64 {
	return float64(len(slices.DeleteFunc(slices.Clone(inferred), func(is bool) bool { return !is }))) / float64(max(len(inferred), 1))
}

func TestInferredRestsAreSolvedForAndLeapAtTheBorder(t *testing.T) {
	// From x = 2 the motion comes to rest at 4 + √b if a < 2, and at 1/b otherwise. Only the state tells them apart.
	r := study.Request{
		Study: "chart", Source: "x' = -(x - 1/b)*(x - a)*(x - 4 - sqrt(b)); x(0) = 2; a = 2 in [1.5, 2.6]; b = 1 in [1, 2]",
		Param: "a", Points: new(60), Workers: 1,
	}
	got := solve[*study.Chart](t, r)
	equal(t, "most are inferred", inferredShare(got.Inferred) > 0.7, true)
	for i, cell := range got.Cells {
		a, b := got.Values[i%60], got.Values2[i/60]
		want := 1 / b
		if a < 2 {
			want = 4 + math.Sqrt(b)
		}
		tolerance{Abs: 1e-10}.check(t, "rest", cell.Rest[0], want)
	}
	r.Workers = 3
	equal(t, "the same with three workers", reflect.DeepEqual(solve[*study.Chart](t, r), got), true)
}

func TestRestsOnAContinuumAreNotInferred(t *testing.T) {
	got := solve[*study.Chart](t, study.Request{
		Study: "chart", Source: "x' = -a*x*y; y' = b*x*y; x(0) = 1; y(0) = 1; a = 1 in [1, 2]; b = 1 in [1, 2]", Param: "a", Points: new(48),
	})
	for i, cell := range got.Cells {
		tolerance{Abs: 1e-6}.check(t, "rest", cell.Rest[1], 1+got.Values2[i/48]/got.Values[i%48])
	}
}

func TestRefinementFindsAStripOneCellWide(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, slope := range [][2]float64{{1, 0}, {0, 1}, {1, 1}, {1, -1}} {
		// x goes to 1 if a u + b v starts within 1/2 of c, and to −1 otherwise.
		a, b := slope[0], slope[1]
		c := 24*(a+b) + float64(1+random.IntN(7))
		got := solve[*study.Basins](t, study.Request{
			Study: "basins", Set: map[string]float64{"a": a, "b": b, "c": c},
			Source: "u' = -u; v' = -v; x' = x - x^3; u(0) = 0; v(0) = 0; x(0) = 0; a = 0; b = 0; c = 0\n" +
				"at 0.000001: x -> 0.25 - (a*u + b*v - c)^2",
			Param: "u", Param2: "v", From: new(0.), To: new(49.), From2: new(0.), To2: new(49.), Points: new(50),
		})
		equal(t, "many are inferred", inferredShare(got.Inferred) > 0.4, true)
		for i, cell := range got.Cells {
			want := math.Copysign(1, 0.5-math.Abs(a*got.Values[i%50]+b*got.Values2[i/50]-c))
			tolerance{Abs: 1e-6}.check(t, "x", got.Attractors[cell].Points[0][2], want)
		}
	}
}

func TestFractalBasinsDifferLittleFromExhaustive(t *testing.T) {
	// Newton's method for the cube roots of 1.
	r := study.Request{
		Study: "basins", Source: "x(n+1) = 2*x(n)/3 + (x(n)^2 - y(n)^2)/(3*(x(n)^2 + y(n)^2)^2)\n" +
			"y(n+1) = 2*y(n)/3 - 2*x(n)*y(n)/(3*(x(n)^2 + y(n)^2)^2)\nx(0) = 1; y(0) = 1",
		From: new(-2.), To: new(2.), From2: new(-2.), To2: new(2.), Points: new(64),
	}
	got := solve[*study.Basins](t, r)
	r.Exhaustive = true
	want, differing := solve[*study.Basins](t, r), 0
	for i := range want.Cells {
		if got.Cells[i] != want.Cells[i] {
			differing++
			equal(t, "a differing cell is marked", got.Inferred[i], true)
		}
	}
	equal(t, "attractors", len(got.Attractors), 3)
	equal(t, "inferred", [2]bool{got.Inferred != nil, want.Inferred != nil}, [2]bool{true, false})
	equal(t, "at most 0.5% differ", 200*differing <= len(want.Cells), true)
}

func TestSomeChartsAreComputedInEveryCell(t *testing.T) {
	plain := study.Request{Study: "chart", Source: "x(n+1) = a + b*x(n); x(0) = 1; a = 1 in [1, 2]; b = 0.1 in [0.1, 0.2]", Points: new(48)}
	equal(t, "plain", solve[*study.Chart](t, plain).Inferred != nil, true)
	for name, change := range map[string]func(*study.Request){
		"asked":     func(r *study.Request) { r.Options = map[string]any{"everyCell": true} },
		"exponents": func(r *study.Request) { r.Measure = []string{"lyapunov"} },
		"measures":  func(r *study.Request) { r.Options = map[string]any{"measures": []string{"a/b"}} },
		"small":     func(r *study.Request) { r.Points2 = new(47) },
		"unordered": func(r *study.Request) {
			for i := range 48 {
				r.Values = append(r.Values, 1+float64(i*7%48)/48)
			}
		},
	} {
		r := plain
		change(&r)
		equal(t, name, solve[*study.Chart](t, r).Inferred == nil, true)
	}
}

func TestAContinuumOfAttractorsIsComputedInEveryCell(t *testing.T) {
	r := study.Request{Study: "basins", Source: "x' = -x*y; y' = x*y; x(0) = 1; y(0) = 1", Points: new(48)}
	got := solve[*study.Basins](t, r)
	equal(t, "too many to tell apart", slices.Contains(got.Cells, -1), true)
	r.Options = map[string]any{"everyCell": true}
	equal(t, "the same", reflect.DeepEqual(got, solve[*study.Basins](t, r)), true)
}
