package root_test

import (
	"fmt"
	"math"
	"testing"

	"saltus/core/internal/root"
)

type problem struct {
	name       string
	f, slope   func(float64) float64
	a, b, zero float64
}

func (p problem) bracket() root.Bracket[float64] {
	return root.Bracket[float64]{A: p.a, B: p.b, AtA: p.f(p.a), AtB: p.f(p.b)}
}

var problems = []problem{
	{"square", func(x float64) float64 { return x*x - 2 }, func(x float64) float64 { return 2 * x }, 0, 2, math.Sqrt2},
	{"falling", math.Cos, func(x float64) float64 { return -math.Sin(x) }, 0.1, 2, math.Pi / 2},
	// Plain false position keeps one end for ever here.
	{"convex", func(x float64) float64 { return math.Exp(x) - 2 }, math.Exp, 0, 4, math.Ln2},
	// Plain Newton diverges from the middle here.
	{"flat", func(x float64) float64 { return math.Atan(x - 1) }, func(x float64) float64 { return 1 / (1 + (x-1)*(x-1)) }, 0, 20, 1},
}

const tolerance = 1e-13

// Each method returns its answer, and comes with the most trials that its order should need.
var methods = []struct {
	name   string
	trials int
	find   func(p problem, f func(float64) float64) float64
}{
	{"bisection", 50, func(p problem, f func(float64) float64) float64 {
		return root.Bisect(p.a, p.b, 50, func(x float64) bool { return f(x)*p.f(p.a) <= 0 }).B
	}},
	{"Illinois", 16, func(p problem, f func(float64) float64) float64 {
		zero, _ := root.Illinois[float64]{
			Trials: 100,
			Between: func(a, b, share float64) (float64, float64, bool) {
				x := a + share*(b-a)
				return x, f(x), true
			},
			Settled: func(_, _, value float64) bool { return math.Abs(value) < tolerance },
		}.Find(p.bracket())
		return zero
	}},
	{"Newton", 9, func(p problem, f func(float64) float64) float64 {
		settled := func(x, step, _, _ float64) (float64, bool) { return x - step, math.Abs(step) < 1e-9 }
		return root.Newton{Trials: 100, Settled: settled}.Find(p.bracket(), (p.a+p.b)/2, func(x float64) (float64, float64) { return f(x), p.slope(x) })
	}},
}

func TestMethodsFindKnownZerosAtTheirPaceWithoutAllocating(t *testing.T) {
	for _, m := range methods {
		for _, p := range problems {
			trials := 0
			got := m.find(p, func(x float64) float64 {
				trials++
				if x < p.a || x > p.b {
					t.Errorf("%s, %s: the trial %v is outside the bracket", m.name, p.name, x)
				}
				return p.f(x)
			})
			if !(math.Abs(got-p.zero) < tolerance) || trials > m.trials {
				t.Errorf("%s, %s: %v after %d trials, want %v within %d", m.name, p.name, got, trials, p.zero, m.trials)
			}
			if n := testing.AllocsPerRun(1, func() { m.find(p, p.f) }); n > 0 {
				t.Errorf("%s allocates %v times", m.name, n)
			}
		}
	}
}

func TestNewtonBisectsOnceItsPatienceIsSpent(t *testing.T) {
	// A slope that is far too steep makes each step stay in the bracket and gain nothing.
	f := func(x float64) (float64, float64) { return x - 0.3, 1e6 }
	narrow := func(x, _, a, b float64) (float64, bool) { return x, b-a < tolerance }
	got := root.Newton{Trials: 60, Patience: 10, Settled: narrow}.Find(root.Bracket[float64]{B: 1, AtA: -0.3, AtB: 0.7}, 0.9, f)
	if !(math.Abs(got-0.3) < tolerance) {
		t.Errorf("got %v, want 0.3", got)
	}
}

func TestIllinoisSaysWhenItHasNotSettled(t *testing.T) {
	nowhere := func(_, _, _ float64) (float64, float64, bool) { return 0, 0, false }
	got, settled := root.Illinois[float64]{Trials: 5, Between: nowhere}.Find(problems[0].bracket())
	if got != problems[0].b || settled {
		t.Errorf("got %v, settled %v", got, settled)
	}
}

func TestSecantNeedsNoBracketAndMayFail(t *testing.T) {
	square := func(c float64) func(float64) float64 {
		return func(x float64) float64 {
			if math.Abs(x*x-c) < tolerance {
				return 0
			}
			return x*x - c
		}
	}
	got, found := root.Secant(4, 14, 3, 10, square(2))
	if !found || math.Abs(got-math.Sqrt2) > tolerance {
		t.Errorf("got %v, found %v", got, found)
	}
	got, found = root.Secant(4, 17, 3, 30, square(-1))
	if found {
		t.Errorf("x² + 1 is zero at %v", got)
	}
}

func ExampleBisect() {
	b := root.Bisect(1, 2, 4, func(x float64) bool { return x*x > 2 })
	fmt.Println(b.A, b.B)
	// Output: 1.375 1.4375
}
