package continuation

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// planar is the system of one equation, which f gives with its two derivatives.
func planar(first, second Range, f func(x, p float64) (value, byX, byP float64), tests ...Test) *System {
	return &System{Unknowns: []Range{first, second}, Tests: tests, Equations: func(u, residual []float64, jacobian *mat.Dense) error {
		row := jacobian.RawRowView(0)
		residual[0], row[0], row[1] = f(u[0], u[1])
		return nil
	}}
}

func circle(x, y float64) (value, byX, byY float64)   { return x*x + y*y - 1, 2 * x, 2 * y }
func diagonal(x, p float64) (value, byX, byP float64) { return x - p, 1, -1 }

func trace(t *testing.T, s *System, guess ...float64) *Branch {
	t.Helper()
	b, err := s.Trace(t.Context(), guess, nil)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func zerosOf(b *Branch) []*Solution {
	return slices.DeleteFunc(slices.Clone(b.Points), func(p *Solution) bool { return p.Zero == nil })
}

// wantZeros checks that a branch has just these, each once, to 1e-9 of a unit.
func wantZeros(t *testing.T, s *System, b *Branch, want ...[]float64) {
	t.Helper()
	zeros := zerosOf(b)
	if len(zeros) != len(want) {
		t.Errorf("%d zeros, want %d", len(zeros), len(want))
	}
	for _, u := range want {
		if !slices.ContainsFunc(zeros, func(p *Solution) bool {
			return !p.Doubtful && p.Length(plain{s}.Offset(p, &Solution{Place: Place{Values: u}})) < 1e-9
		}) {
			t.Errorf("no zero at %v", u)
		}
	}
}

func TestACircleClosesAfterOneTurn(t *testing.T) {
	s := planar(Free(1), Free(1), circle, Turning("side", 0), Turning("top", 1))
	// The later starts are exactly on a zero, just before one and just after one.
	for _, guess := range [][]float64{{0.6, 0.81}, {1, 0}, {1, -1e-3}, {1, 1e-3}} {
		b, angle := trace(t, s, guess...), 0.0
		for i, p := range b.Points[1:] {
			u, v := b.Points[i].Values, p.Values
			angle += math.Abs(math.Atan2(u[0]*v[1]-u[1]*v[0], floats.Dot(u, v)))
			if math.Abs(math.Hypot(v[0], v[1])-1) > 1e-10 {
				t.Errorf("%v is off the circle", v)
			}
		}
		if b.Ends[0].Reason != Closed || b.Ends[1].Reason != Closed || math.Abs(angle-2*math.Pi) > 1e-9 {
			t.Errorf("from %v: ends after the angle %v because %s", guess, angle, b.Ends[1].Because())
		}
		wantZeros(t, s, b, []float64{1, 0}, []float64{0, 1}, []float64{-1, 0}, []float64{0, -1})
	}
}

func TestATightHelixIsNoLoop(t *testing.T) {
	const pitch = 1e-4
	helix := &System{Unknowns: []Range{Free(1), Free(1), {0, 20 * pitch, 1}}, Equations: func(u, residual []float64, jacobian *mat.Dense) error {
		sin, cos := math.Sincos(u[2] / pitch)
		residual[0], residual[1] = u[0]-cos, u[1]-sin
		jacobian.SetRow(0, []float64{1, 0, sin / pitch})
		jacobian.SetRow(1, []float64{0, 1, -cos / pitch})
		return nil
	}}
	for _, end := range trace(t, helix, math.Cos(1), math.Sin(1), pitch).Ends {
		if end.Reason != AtBound || end.Range != 2 {
			t.Errorf("ends at %v because %s", end.At.Values, end.Because())
		}
	}
}

func TestTheCubicHasTwoFoldsInAnyUnits(t *testing.T) {
	for _, units := range [][2]float64{{1, 1}, {1e6, 1e-7}, {1e-8, 1e5}} {
		a, c := units[0], units[1]
		s := planar(Free(a), Within(-6*c, 6*c), func(x, p float64) (float64, float64, float64) {
			x /= a
			return p/c + x - x*x*x, (1 - 3*x*x) / a, 1 / c
		}, Turning("fold", 1))
		b, x := trace(t, s, 0.1*a, -0.1*c), 1/math.Sqrt(3)
		wantZeros(t, s, b, []float64{a * x, -c * 2 * x / 3}, []float64{-a * x, c * 2 * x / 3})
		for side, end := range b.Ends {
			u := b.Points[side*(len(b.Points)-1)].Values
			if end.Reason != AtBound || end.Lost() || !slices.Equal(u, end.At.Values) || math.Abs(u[1]) != 6*c || math.Abs(math.Abs(u[0]/a)-2) > 1e-9 {
				t.Errorf("ends at %v because %s", u, end.Because())
			}
		}
	}
}

// The folds of a + b x - x³ lie on 27 a² = 4 b³. The curve leaves by one parameter's bound at one
// end, and by the other's at the other.
func TestACurveOfFoldsPassesItsCusp(t *testing.T) {
	s := &System{
		Unknowns: []Range{Free(1), Within(-0.25, 5), Within(-1, 3)},
		Equations: func(u, residual []float64, jacobian *mat.Dense) error {
			x, a, b := u[0], u[1], u[2]
			residual[0], residual[1] = a+b*x-x*x*x, b-3*x*x
			jacobian.SetRow(0, []float64{b - 3*x*x, 1, x})
			jacobian.SetRow(1, []float64{-6 * x, 0, 1})
			return nil
		},
		Tests: []Test{{Name: "cusp", Value: func(p *Solution) float64 { return p.Jacobian.At(1, 0) }}},
	}
	branch := trace(t, s, 0.3, -0.05, 0.27)
	for _, p := range branch.Points {
		if a, b := p.Values[1], p.Values[2]; math.Abs(27*a*a-4*b*b*b) > 1e-8 {
			t.Errorf("%v is no fold", p.Values)
		}
	}
	wantZeros(t, s, branch, []float64{0, 0, 0})
	want := map[int][]float64{1: {0.5, -0.25, 0.75}, 2: {-1, 2, 3}}
	for _, end := range branch.Ends {
		if end.Reason != AtBound || !floats.EqualApprox(end.At.Values, want[end.Range], 1e-9) {
			t.Errorf("ends at %v because %s", end.At.Values, end.Because())
		}
		delete(want, end.Range)
	}
}

func TestACrossingIsNoFold(t *testing.T) {
	transcritical := func(x, p float64) (float64, float64, float64) {
		return x * (math.Expm1(p) - x), math.Expm1(p) - 2*x, x * math.Exp(p)
	}
	s := planar(Free(1), Within(-1, 1), transcritical, Turning("fold", 1), Crossing("crossing"))
	wantZeros(t, s, trace(t, s, math.Expm1(0.7), 0.7), []float64{0, 0})
	// The other curve runs along a bound.
	s.Unknowns[0].Low = 0
	wantZeros(t, s, trace(t, s, 0, 0.7), []float64{0, 0})
}

func TestAJumpOrAPoleIsDoubtful(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"jump": func(x float64) float64 { return math.Copysign(1, x) },
		"pole": func(x float64) float64 { return 1 / x },
	} {
		test := Test{Value: func(p *Solution) float64 { return f(p.Values[0] - 0.321) }}
		zeros := zerosOf(trace(t, planar(Free(1), Within(0, 1), diagonal, test), 0, 0))
		if len(zeros) != 1 || !zeros[0].Doubtful {
			t.Errorf("%s: got %v", name, zeros)
		}
	}
}

func TestSwingKeepsCloseZerosApart(t *testing.T) {
	dip := Test{Swing: 0.1, Value: func(p *Solution) float64 { return math.Tanh((math.Abs(p.Values[0]-0.5) - 0.002) / 0.01) }}
	s := planar(Free(1), Within(0, 1), diagonal, dip)
	wantZeros(t, s, trace(t, s, 0, 0), []float64{0.498, 0.498}, []float64{0.502, 0.502})
}

func TestALostCurveSaysWhereAndWhy(t *testing.T) {
	s, wall := planar(Free(1), Within(0, 1), diagonal), errors.New("a wall")
	open := s.Equations
	s.Equations = func(u, residual []float64, jacobian *mat.Dense) error {
		if u[0] > 0.7 {
			return wall
		}
		return open(u, residual, jacobian)
	}
	end := trace(t, s, 0.2, 0.2).Ends[1]
	if !end.Lost() || !errors.Is(end.Cause, wall) || !strings.HasSuffix(end.Because(), "a wall") || math.Abs(end.At.Values[0]-0.7) > 1e-9 {
		t.Errorf("ends at %v because %s", end.At.Values, end.Because())
	}
	end = trace(t, planar(Free(1), Free(1), diagonal), 0, 0).Ends[1]
	if !end.Lost() || end.Reason != Exhausted {
		t.Errorf("an endless line ends because %s", end.Because())
	}
}

func TestTheCallerCanStopOrCancel(t *testing.T) {
	s := planar(Free(1), Free(1), circle)
	start, err := s.Start([]float64{1, 0}, []float64{0, -1})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []Reason{Stopped, Cancelled} {
		ctx, cancel := context.WithCancel(t.Context())
		var seen []*Solution
		end := s.Follow(ctx, start, func(p *Solution) bool {
			seen = append(seen, p)
			if len(seen) == 3 {
				cancel()
			}
			return len(seen) < 3 || want == Cancelled
		})
		cancel()
		if end.Reason != want || len(seen) != 3 || end.At != seen[2] || end.At.Values[1] >= 0 {
			t.Errorf("ends at %v after %d points because %s", end.At.Values, len(seen), end.Because())
		}
	}
}

func TestBadStartsAreRefused(t *testing.T) {
	s := planar(Free(1), Within(-2, 2), circle)
	for _, guess := range [][]float64{{0, 0}, {1}, {0, 3}, {math.NaN(), 0}, {50, 0}} {
		p, err := s.Start(guess, nil)
		if err == nil {
			t.Errorf("%v leads to %v", guess, p.Values)
		}
	}
}
