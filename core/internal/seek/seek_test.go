package seek

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"saltus/core/internal/lab"
)

type function = func(x []float64) float64

func cube(x float64) float64 { return x * x * x }

// known is a problem with its answer, in the unit cube.
type known struct {
	name      string
	f         function
	g         []function
	equations bool
	x         []float64
}

func (k known) search(ctx context.Context, seed int, unit float64, other function) *Search {
	n := len(k.x)
	s := New(ctx, Problem{
		Dimension: n, Seed: seed, Equations: slices.Repeat([]bool{k.equations}, len(k.g)), Stage: func(float64) {},
		Solve: (&lab.Setting{}).SolveBatch,
		Evaluate: func(ctx context.Context, samples []Sample) error {
			for i := range samples {
				a := &samples[i]
				if a.F, a.G = unit*k.f(a.X), nil; other != nil {
					a.Other = other(a.X)
				}
				for _, g := range k.g {
					a.G = append(a.G, g(a.X)/unit)
				}
			}
			return ctx.Err()
		},
	})
	s.Survey(s.At(Design(n, []int{401, 1681, 3072, 4096, 5120, 6144}[n-1], seed)...))
	return s
}

func squares(x []float64, centre ...float64) (sum float64) {
	for i, v := range x {
		sum += (v - centre[i%len(centre)]) * (v - centre[i%len(centre)])
	}
	return sum
}

func total(x []float64) (sum float64) {
	for _, v := range x {
		sum += v
	}
	return sum
}

// walled is the falling plane of the problems on a ball, with another value outside that.
func walled(outside float64) function {
	return func(x []float64) float64 {
		if squares(x, 0) > 0.64 {
			return outside
		}
		return -total(x)
	}
}

func onBall(n int) []float64 { return slices.Repeat([]float64{0.8 / math.Sqrt(float64(n))}, n) }

func problems() []known {
	ball, falling := []function{func(x []float64) float64 { return squares(x, 0) - 0.64 }}, func(x []float64) float64 { return -total(x) }
	return []known{
		{name: "smooth", f: func(x []float64) float64 { return math.Exp(3*x[0]) - 6*x[0] }, x: []float64{math.Ln2 / 3}},
		{name: "bound", f: falling, x: []float64{1, 1, 1}},
		{name: "saw", f: func(x []float64) float64 { return math.Floor(17*x[0]) - 17*x[0] + 0.01*squares(x, 0.7) }, x: []float64{12.0 / 17}},
		{name: "narrow peak", f: func(x []float64) float64 { return squares(x, 0.2) - 2*math.Exp(-squares(x, 0.8137)/1e-6) }, x: []float64{0.8137 - 0.6137/2e6}},
		{name: "narrow window", f: falling, g: []function{func(x []float64) float64 { return squares(x, 0.3333) - 1e-10 }}, x: []float64{0.33331}},
		{name: "narrow peak in a plane", f: func(x []float64) float64 {
			return min(squares(x, 0.2), 1-3*math.Exp(-squares(x, 0.8137, 0.611)/2e-4))
		}, x: []float64{0.8137, 0.611}},
		{name: "Rosenbrock", f: func(x []float64) (sum float64) {
			for i := range len(x) - 1 {
				a, b := 4*x[i]-2, 4*x[i+1]-2
				sum += 100*(b-a*a)*(b-a*a) + (1-a)*(1-a)
			}
			return sum
		}, x: slices.Repeat([]float64{0.75}, 6)},
		{name: "Rastrigin", f: func(x []float64) (sum float64) {
			for _, v := range x {
				sum += 100*(v-0.37)*(v-0.37) - 10*math.Cos(20*math.Pi*(v-0.37))
			}
			return sum
		}, x: slices.Repeat([]float64{0.37}, 4)},
		{name: "disc", f: falling, g: ball, x: onBall(2)},
		{name: "ball", f: falling, g: ball, x: onBall(6)},
		{name: "sphere", f: func(x []float64) float64 { return squares(x, 0.1) }, g: ball, equations: true, x: onBall(3)},
		{name: "jump on a line", f: walled(1), x: onBall(1)},
		{name: "jump on a circle", f: walled(0), x: onBall(2)},
		{name: "jump on a sphere", f: walled(0), x: onBall(4)},
		{name: "gap beyond a circle", f: walled(math.NaN()), x: onBall(2)},
		{name: "gap beyond a sphere", f: walled(math.NaN()), x: onBall(6)},
		{name: "stepped constraint", f: falling, g: []function{func(x []float64) float64 { return math.Floor(squares(x, 0)/0.16) - 3 }}, x: onBall(3)},
		{name: "curved kink", f: func(x []float64) float64 { return 5*math.Abs(squares(x, 0)-0.64) - total(x) }, x: onBall(3)},
		{name: "jump at a bound", f: func(x []float64) float64 { return walled(9)(x) + 3*x[2] }, x: append(onBall(2), 0)},
		{name: "jump at a constraint", f: walled(0), g: []function{func(x []float64) float64 { return x[0] - 0.48 }}, x: []float64{0.48, 0.64}},
		// Problem g06 of Runarsson and Yao (2000): the tip of a crescent that fills 0.007% of the box.
		{name: "crescent", f: func(x []float64) float64 { return cube(3+87*x[0]) + cube(100*x[1]-20) }, g: []function{
			func(x []float64) float64 { return 100 - squares([]float64{13 + 87*x[0], 100 * x[1]}, 5) },
			func(x []float64) float64 { return squares([]float64{13 + 87*x[0], 100 * x[1]}, 6, 5) - 82.81 },
		}, x: []float64{1.095 / 87, (5 - math.Sqrt(100-9.095*9.095)) / 100}},
	}
}

func TestKnownOptimaInAnyUnits(t *testing.T) {
	for _, k := range problems() {
		t.Run(k.name, func(t *testing.T) {
			t.Parallel()
			for seed, unit := range []float64{1e-9, 1e7} {
				s := k.search(t.Context(), seed, unit, nil)
				optima, _ := s.Slices(s.Optima(), 65)
				best := s.Retreat(optima[0])
				if miss := distance(best.X, k.x); miss > 1e-6 || !s.Feasible(best) {
					t.Errorf("unit %g: got %v, which is %.2g away, with the violation %g", unit, best.X, miss, s.Violation(best))
				}
			}
		})
	}
}

func TestEachLocalOptimumIsListedOnce(t *testing.T) {
	// Himmelblau's function has four minima, which a slope tells apart.
	k := known{x: make([]float64, 2), f: func(x []float64) float64 {
		a, b := 10*x[0]-5, 10*x[1]-5
		return squares([]float64{a*a + b, a + b*b}, 11, 7) + a/100
	}}
	optima := k.search(t.Context(), 1, 1, nil).Optima()
	want := [][]float64{{-3.779310, -3.283186}, {-2.805118, 3.131312}, {3, 2}, {3.584428, -1.848126}}
	if len(optima) != len(want) {
		t.Fatalf("got %v", optima)
	}
	for i, a := range optima {
		if distance([]float64{10*a.X[0] - 5, 10*a.X[1] - 5}, want[i]) > 1e-3 {
			t.Errorf("optimum %d is at %v", i, a.X)
		}
	}
}

func TestWhatSurroundsAnOptimum(t *testing.T) {
	around := func(k known) (Setting, []Sample) {
		s := k.search(t.Context(), 1, 1, nil)
		optima := s.Optima()
		return s.Around(optima[0]), optima
	}
	stairs, optima := around(known{x: make([]float64, 2), f: func(x []float64) float64 { return math.Floor(10*math.Abs(x[0]-0.4)) + math.Floor(5*x[1]) }})
	if len(optima) != 1 || distance(stairs.Level[0][:], []float64{0.3, 0.5}) > 1e-6 || distance(stairs.Level[1][:], []float64{0, 0.2}) > 1e-6 || stairs.Jumps != nil {
		t.Errorf("stairs: %+v at %v", stairs, optima)
	}
	bowl, _ := around(known{x: make([]float64, 2), f: func(x []float64) float64 { return 1000 + squares(x, 0.31) }})
	if bowl.Flat(0) || bowl.Flat(1) || bowl.Jumps != nil || bowl.Rims != nil {
		t.Errorf("bowl: %+v", bowl)
	}
	cliff, _ := around(known{x: make([]float64, 2), f: walled(0), g: []function{
		func(x []float64) float64 { return x[0] - 0.48 }, func(x []float64) float64 { return x[1] - 0.65 },
	}})
	if !slices.Equal(cliff.Binding, []bool{true, false}) || len(cliff.Jumps) != 2 {
		t.Errorf("cliff: %+v", cliff)
	}
	if rim, _ := around(known{x: make([]float64, 1), f: walled(math.NaN())}); len(rim.Rims) != 1 {
		t.Errorf("rim: %+v", rim)
	}
}

func TestASliverOfAStepIsFound(t *testing.T) {
	k := known{x: make([]float64, 2), f: func(x []float64) float64 { return math.Ceil(4 * total(x)) },
		g: []function{func(x []float64) float64 { return 0.9995 - total(x) }}}
	if best := k.search(t.Context(), 1, 1, nil).Optima()[0]; best.F != 4 {
		t.Errorf("got %+v", best)
	}
}

func TestTheLeastViolationIsFound(t *testing.T) {
	k := known{x: []float64{0.31, 0.72}, f: total, g: []function{func(x []float64) float64 { return 1 + squares(x, 0.31, 0.72) }}}
	s := k.search(t.Context(), 1, 1, nil)
	if optima := s.Optima(); len(optima) != 1 || s.Feasible(optima[0]) || math.Abs(optima[0].G[0]-1) > 1e-8 {
		t.Errorf("got %+v", optima)
	}
}

func TestAHollowFrontIsTraced(t *testing.T) {
	// Problem 2 of Zitzler, Deb and Thiele (2000), whose front F = 1 - Other² no weighted sum reaches.
	k := known{x: make([]float64, 3), f: func(x []float64) float64 {
		g := 1 + squares(x[1:], 0.3)
		return g - x[0]*x[0]/g
	}}
	s := k.search(t.Context(), 1, 1, func(x []float64) float64 { return x[0] })
	front := s.Front(s.Optima()[0])
	if len(front) < 25 || front[0].Other != 0 || front[len(front)-1].Other != 1 {
		t.Fatalf("got %v", front)
	}
	for _, a := range front {
		if math.Abs(a.F-1+a.Other*a.Other) > 1e-6 {
			t.Errorf("%+v is off the front", a)
		}
	}
}

func TestANarrowStepOfAFrontIsFound(t *testing.T) {
	edges := []float64{0.3, 0.905, 0.912}
	k := known{x: make([]float64, 1), f: func(x []float64) float64 {
		passed, _ := slices.BinarySearch(edges, x[0])
		return float64(len(edges) - passed)
	}}
	s := k.search(t.Context(), 1, 1, func(x []float64) float64 { return x[0] })
	front := s.Front(s.Optima()[0])
	if len(front) != len(edges)+1 {
		t.Fatalf("got %v", front)
	}
	for i, edge := range edges {
		if a := front[i+1]; math.Abs(a.Other-edge) > 1e-7 {
			t.Errorf("%+v is not at the edge %v", a, edge)
		}
	}
}

func TestACancelledSearchEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := known{x: make([]float64, 3), f: walled(0)}.search(ctx, 1, 1, nil)
	cancel()
	if s.Optima(); !errors.Is(s.Err(), context.Canceled) {
		t.Errorf("got %v", s.Err())
	}
}

func TestOnlySlowSamplesCutASearchShort(t *testing.T) {
	const edge = 0.31415926535
	for _, c := range []struct {
		name            string
		effort          func(gap float64) float64
		tireless, isCut bool
	}{
		{"all are dear", func(float64) float64 { return 1e9 }, false, false},
		{"slow at the edge", func(gap float64) float64 { return 1e3 / gap }, false, true},
		{"tireless", func(gap float64) float64 { return 1e3 / gap }, true, false},
	} {
		var spent atomic.Int64
		s := New(t.Context(), Problem{
			Dimension: 1, Tireless: c.tireless, Stage: func(float64) {}, Solve: (&lab.Setting{}).SolveBatch,
			Evaluate: func(_ context.Context, samples []Sample) error {
				for i := range samples {
					a := &samples[i]
					a.F, a.Effort = 1-a.X[0], c.effort(max(math.Abs(a.X[0]-edge), 1e-9))
					if spent.Add(int64(a.Effort)); a.X[0] > edge {
						a.F = 1
					}
				}
				return nil
			},
		})
		s.Survey(s.At(Design(1, 101, 1)...))
		miss := edge - s.Optima()[0].X[0]
		if cut := s.CutShort(); cut != c.isCut || s.CutShort() || miss < 0 || miss > 1e-3 || !cut && miss > 1e-12 || cut && spent.Load() > 1e10 {
			t.Errorf("%s: cut short %t, %g from the edge, after %d steps", c.name, cut, miss, spent.Load())
		}
	}
}
