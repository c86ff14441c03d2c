package poincare

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
)

// randomModel has a slanted and curved threshold, a nonlinear jump, and perhaps a third variable, a
// switch, a second threshold, seasons or a clock.
func randomModel(t *rapid.T) string {
	k := func() string { return fmt.Sprintf("(%.3f)", float64(rapid.IntRange(-300, 300).Draw(t, "k"))/1000) }
	maybe := func(text string) string {
		if rapid.Bool().Draw(t, "present") {
			return text
		}
		return ""
	}
	z, seasons := maybe("+ z/5"), maybe("+ sin(2*pi*t)/5")
	source := "x' = 1.5 + " + k() + "*sin(x*y)" + maybe("+ heav(x + y/9 - 0.5)") + z + seasons +
		"\ny' = y*(" + k() + "*x - y/3" + maybe("+ abs(x - 0.3)") + ")\nx(0) = 0; y(0) = 0.8; period 1\n" +
		maybe("when x - y/7 rises to 0.4: y -> y - x*y/5\n") + maybe("every 0.5: y -> y + 0.1*cos(x)\n")
	if z != "" {
		source += "z' = " + k() + "*x*y - z/2; z(0) = 0.2\n"
	}
	return source + "when x + " + k() + "*y + " + k() + "*y^2/4" + z + seasons + " rises to 1.5: x -> " + k() + "*x*sin(y) - 0.5," +
		" y -> 0.5 + y^2/(2 + x^2)" + seasons
}

func TestDerivativeMatchesDifferences(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		source := randomModel(t)
		parsed, err := lang.Parse(source)
		if err != nil {
			t.Fatal(source, err)
		}
		d, start := New(parsed), []float64{0, 0.8, 0.2}[:len(parsed.Variables)]
		trail, m := NewFollower(d.Returning().NewSolver().Runs[0]), d.NewMap()
		trail.Start(Problem{Setting: hybrid.Setting{Rtol: 1e-13}, Section: parsed.Section}, &hybrid.Point{Mantissa: start})
		if news, err := trail.Next(), m.Set(trail); news != Returned || err != nil {
			t.Fatal(source, news, trail.Run.Outcome, err)
		}
		apply := func(p Point) *Return {
			ret, err := m.Apply(&p)
			if err != nil {
				t.Fatal(source, err)
			}
			return ret
		}
		ret := apply(m.At(&trail.Run.Instant.Arrival, trail.Run.Instant.Cause))
		derivative := m.Derivative(ret, &ret.To)
		coordinate := func(p *Point, k int) *float64 {
			if v := m.Variable(k); v >= 0 {
				return &p.Mantissa[v]
			}
			return &p.T
		}
		const step = 1e-6
		for column, k := range m.Coordinates(&ret.From) {
			above, below := ret.From.Clone(), ret.From.Clone()
			*coordinate(&above, k) += step
			*coordinate(&below, k) -= step
			above, below = apply(above).To, apply(below).To
			for row, l := range m.Coordinates(&ret.To) {
				want := math.Remainder(*coordinate(&above, l)-*coordinate(&below, l), 1) / (2 * step)
				if got := derivative.At(row, column); math.Abs(got-want) > 1e-6*(1+math.Abs(want)) {
					t.Fatalf("%s\nentry (%d, %d) is %v, want %v", source, row, column, got, want)
				}
			}
		}
		if got, want := math.Exp(m.LogDeterminant(ret)), math.Abs(mat.Det(derivative)); math.Abs(got-want) > 1e-9 {
			t.Fatalf("%s\nLiouville's determinant is %v, want %v", source, got, want)
		}
	})
}

// The case "saltation" of the reference answers.
func TestSaltationMatrix(t *testing.T) {
	parsed, err := lang.Parse("x' = 2 - x; y' = -y; x(0) = 0; y(0) = 4/3; when x rises to 1: x -> 0, y -> y/2 + 1")
	if err != nil {
		t.Fatal(err)
	}
	run := New(parsed).Linear().NewSolver().Runs[0]
	follower := NewFollower(run)
	follower.Start(Problem{Setting: hybrid.Setting{Rtol: 1e-11}}, &hybrid.Point{Mantissa: []float64{0, 4. / 3}})
	follower.Next()
	var monodromy mat.Dense
	monodromy.Mul(run.Linear().Saltation, run.Linear().Flow)
	if !mat.EqualApprox(run.Linear().Saltation, mat.NewDense(2, 2, []float64{2, 0, -1, 0.5}), 1e-8) ||
		!mat.EqualApprox(&monodromy, mat.NewDense(2, 2, []float64{1, 0, -0.5, 0.25}), 1e-8) {
		t.Errorf("saltation %v, monodromy %v", mat.Formatted(run.Linear().Saltation), mat.Formatted(&monodromy))
	}
}
