package curves

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/option"
)

// textbook is a model with the parameters a and b, whose curves in a box are known.
type textbook struct {
	name, source string
	box          [4]float64
	curves       []law
	points       []Point
}

// law is a curve, on which holds is zero.
type law struct {
	// about has its type, its absent densities, its sorted ends, and the natures of its stretches.
	about string
	holds func(a, b float64) float64
}

const (
	budworm    = "x' = a*x*(1 - x/b) - x^2/(1 + x^2); a = 0.5; b = 10; x(0) = 1"
	rosenzweig = "x' = x*(1 - x/a) - x*y/(1 + x); y' = y*(x/(1 + x) - b); a = 2; b = 0.5; x(0) = 1; y(0) = 0.5"
)

// cubicDiscriminant vanishes where x³ + p x² + q x + r has a double root.
func cubicDiscriminant(p, q, r float64) float64 {
	return (p*p*q*q-4*q*q*q-4*p*p*p*r+18*p*q*r)/(27*r*r) - 1
}

func textbooks() []textbook {
	return []textbook{
		{"budworm", budworm, [4]float64{0, 1, 0, 30},
			[]law{{"fold: range range: visible", func(a, b float64) float64 { return cubicDiscriminant(-b, 1+b/a, -b) }}},
			[]Point{{Type: "cusp", Value: 3 * math.Sqrt(3) / 8, Value2: 3 * math.Sqrt(3)}}},
		{"Brusselator", "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 1; b = 1; x(0) = 1; y(0) = 2", [4]float64{0, 3, 0, 6},
			[]law{{"hopf: range range: visible supercritical", func(a, b float64) float64 { return b - 1 - a*a }}}, nil},
		{"Lorenz", "x' = b*(y - x); y' = x*(a - z) - y; z' = x*y - 8/3*z; a = 28; b = 10; x(0) = 1; y(0) = 1; z(0) = 1", [4]float64{0, 60, 1, 20},
			[]law{
				{"pitchfork: range range: visible", func(a, _ float64) float64 { return a - 1 }},
				{"hopf: range range: visible subcritical", func(a, b float64) float64 { return a - b*(b+17.0/3)/(b-11.0/3) }},
			}, nil},
		{"Rosenzweig and MacArthur", rosenzweig, [4]float64{0, 10, 0, 1},
			[]law{
				{"transcritical y: range range: visible", func(a, b float64) float64 { return a/(1+a) - b }},
				{"hopf: range range: visible supercritical", func(a, b float64) float64 { return a - (1+b)/(1-b) }},
			}, nil},
		{"SIR with a conserved total", "S' = 0.1*R - a*S*I; I' = a*S*I - b*I; R' = b*I - 0.1*R; a = 1; b = 1; S(0) = 1.9; I(0) = 0.1; R(0) = 0", [4]float64{0.1, 2, 0.1, 2},
			[]law{{"transcritical I: range range: visible", func(a, b float64) float64 { return 2*a/b - 1 }}}, nil},
		{"SEIR", "S' = 0.02*(1 - S) - a*S*I; E' = a*S*I - 0.52*E; I' = 0.5*E - (b + 0.02)*I; a = 1; b = 0.2; S(0) = 0.9; E(0) = 0; I(0) = 0.1", [4]float64{0.1, 2, 0.1, 1},
			[]law{{"transcritical E I: range range: visible", func(a, b float64) float64 { return a*0.5/0.52/(b+0.02) - 1 }}}, nil},
		{"two stages with an Allee effect", "J' = a*A/(1 - b*A + A^2) - J; A' = J - A; a = 1.2; b = 0.5; J(0) = 1; A(0) = 1", [4]float64{0.5, 2, -1, 1},
			[]law{
				{"transcritical J A: range range: visible", func(a, _ float64) float64 { return a - 1 }},
				{"fold: absent range: visible", func(a, b float64) float64 { return a - 1 + b*b/4 }},
			}, nil},
		{"competition", "x' = x*(1 - x - a*y); y' = 0.7*y*(1 - y - b*x); a = 0.5; b = 0.5; x(0) = 0.2; y(0) = 0.1", [4]float64{0, 2, 0, 2},
			[]law{
				{"transcritical x: range range: visible", func(a, _ float64) float64 { return a - 1 }},
				{"transcritical y: range range: visible", func(_, b float64) float64 { return b - 1 }},
			}, nil},
		{"a harvest in proportion to an Allee population", "x' = x*((1 - x)*(x - a) - b); a = 0.2; b = 0.1; x(0) = 0.8", [4]float64{-2, 0.9, 0.001, 1.8},
			[]law{
				{"transcritical x: range range: visible", func(a, b float64) float64 { return a + b }},
				{"fold: absent range: visible", func(a, b float64) float64 { return (1-a)*(1-a)/4 - b }},
			}, nil},
		{"Gray and Scott", "u' = b*(1 - u) - u*v^2; v' = u*v^2 - (a + b)*v; a = 0.05; b = 0.04; u(0) = 0.5; v(0) = 0.25", [4]float64{0, 0.08, 0, 0.3},
			[]law{
				{"fold: range range: hidden, visible", func(a, b float64) float64 { return b - 4*(a+b)*(a+b) }},
				{"hopf: bogdanov-takens range: visible subcritical, visible supercritical", func(a, b float64) float64 { return (a+b)*(a+b) - b*math.Sqrt(a) }},
			},
			[]Point{{Type: "bogdanov-takens", Value: 1.0 / 16, Value2: 1.0 / 16}, {Type: "bautin", Value: 9.0 / 256, Value2: 3.0 / 256}}},
		{"a pitchfork that turns subcritical", "x' = x*(a + b*x^2 - x^4); a = 0.1; b = 0.1; x(0) = 1", [4]float64{-1, 1, -1, 1},
			[]law{
				{"pitchfork: range range: visible", func(a, _ float64) float64 { return a }},
				{"fold: pitchfork range: visible", func(a, b float64) float64 { return a + b*b/4 }},
			}, nil},
		{"a closed curve", "x' = 1 - a^2 - b^2 - x^2; a = 0; b = 0; x(0) = 1", [4]float64{-2, 2, -2, 2},
			[]law{{"fold: loop loop: visible", func(a, b float64) float64 { return math.Hypot(a, b) - 1 }}}, nil},
		{"a Hopf curve that meets none of the lines", "x' = y; y' = a - x^2 + y*(x + (b - 0.15)^2 - 0.0025)*(1 + b^2); a = 0.5; b = 0; x(0) = 1; y(0) = 0", [4]float64{-1, 1, -1, 1},
			[]law{
				{"fold: range range: hidden, visible, hidden", func(a, _ float64) float64 { return a }},
				{"hopf: bogdanov-takens bogdanov-takens: visible supercritical", func(a, b float64) float64 { return a - (b-0.1)*(b-0.1)*(b-0.2)*(b-0.2) }},
			},
			[]Point{{Type: "bogdanov-takens", Value2: 0.1}, {Type: "bogdanov-takens", Value2: 0.2}}},
		{"Bautin's form", "x' = g*x - y; y' = x + g*y; g = a + b*(x^2 + y^2) - (x^2 + y^2)^2; a = 0.1; b = 0; x(0) = 1; y(0) = 0", [4]float64{-1, 1, -1, 1},
			[]law{{"hopf: range range: visible subcritical, visible supercritical", func(a, _ float64) float64 { return a }}},
			[]Point{{Type: "bautin"}}},
		{"a harvest above a threshold", "x' = x*(1 - x) - a*heav(x - b); a = 0.1; b = 0.3; x(0) = 0.8", [4]float64{0.01, 0.4, 0.05, 0.9},
			[]law{
				{"boundary: range range: hidden, visible", func(a, b float64) float64 { return b*(1-b) - a }},
				{"fold: range switch: visible", func(a, _ float64) float64 { return a - 0.25 }},
			}, nil},
	}
}

func boxRequest(source string, box [4]float64) lab.Request {
	return lab.Request{Study: Name, Source: source, Options: option.Values{
		"param": "a", "from": box[0], "to": box[1], "param2": "b", "from2": box[2], "to2": box[3],
	}}
}

// ofEquilibria leaves out the cycles.
func ofEquilibria(ctx context.Context, t *testing.T, r lab.Request) (*Result, error) {
	t.Helper()
	s, err := (&lab.Catalog{Parse: lang.Parse}).Prepare(Study(), r)
	if err != nil {
		t.Fatal(err)
	}
	p, err := pictureOf(s)
	if err != nil {
		return nil, err
	}
	err = addEquilibria(ctx, p)
	result := p.soFar()
	result.Header = s.Header
	return result, err
}

// about describes a curve in the same words whichever way it runs.
func about(c Curve) string {
	var natures []string
	for _, s := range c.Stretches {
		natures = append(natures, strings.TrimSpace(map[bool]string{true: "visible ", false: "hidden "}[s.Visible]+s.Criticality))
	}
	if natures[0] > natures[len(natures)-1] {
		slices.Reverse(natures)
	}
	slices.Sort(c.Ends[:])
	return strings.Join(append([]string{c.Type}, c.Absent...), " ") + ": " + strings.Join(c.Ends[:], " ") + ": " + strings.Join(natures, ", ")
}

func (m textbook) check(t *testing.T) {
	result, err := ofEquilibria(t.Context(), t, boxRequest(m.source, m.box))
	if err != nil || len(result.Warnings) > 0 {
		t.Error(err, result.Warnings)
	}
	left := slices.Clone(m.curves)
	for _, c := range result.Curves {
		k := slices.IndexFunc(left, func(l law) bool {
			return l.about == about(c) && !slices.ContainsFunc(c.Line, func(at [2]float64) bool { return !(math.Abs(l.holds(at[0], at[1])) < 1e-7) })
		})
		if k < 0 {
			t.Errorf("no law holds for %q, from %v to %v", about(c), c.Line[0], c.Line[len(c.Line)-1])
			continue
		}
		left = slices.Delete(left, k, k+1)
	}
	for _, l := range left {
		t.Errorf("missed %q", l.about)
	}
	for _, want := range m.points {
		if !slices.ContainsFunc(result.Points, func(p Point) bool {
			return p.Type == want.Type && math.Hypot(p.Value-want.Value, p.Value2-want.Value2) < 1e-8
		}) {
			t.Errorf("missed %+v", want)
		}
	}
	if len(result.Points) != len(m.points) {
		t.Errorf("got the points %+v", result.Points)
	}
}

func TestCurvesOfEquilibriaObeyTheirClosedForms(t *testing.T) {
	for _, m := range textbooks() {
		t.Run(m.name, m.check)
	}
}

// Bazykin's equilibria are the roots of a cubic in x, which has a triple one at a cusp.
func TestBazykinsModelHasTwoCuspsAndTwoDoubleZeros(t *testing.T) {
	const source, crowding = "x' = x - x*y/(1 + a*x) - 0.01*x^2; y' = -y + x*y/(1 + a*x) - b*y^2; a = 0.3; b = 0.2; x(0) = 2; y(0) = 1", 0.01
	result, _ := ofEquilibria(t.Context(), t, boxRequest(source, [4]float64{0.01, 1, 0.001, 3}))
	counts := map[string]int{}
	for _, point := range result.Points {
		a, b, x, y := point.Value, point.Value2, point.State[0], point.State[1]
		lead := -b * crowding * a * a
		p, q, r := b*a*(a-2*crowding)/lead, (b*(2*a-crowding)+a-1)/lead, (b+1)/lead
		trace := x*(a*y/((1+a*x)*(1+a*x))-crowding) - b*y
		faults := map[string]float64{
			"cusp":            math.Hypot(p*p/(3*q)-1, p*q/(9*r)-1),
			"bogdanov-takens": math.Hypot(cubicDiscriminant(p, q, r), trace),
			"bautin":          math.Abs(trace),
		}
		if counts[point.Type]++; !(faults[point.Type] < 1e-7) {
			t.Errorf("%+v is off by %v", point, faults[point.Type])
		}
	}
	if counts["cusp"] != 2 || counts["bogdanov-takens"] != 2 || len(result.Warnings) > 0 {
		t.Errorf("got %+v, and %q", result.Points, result.Warnings)
	}
}

func TestCurvesOfEquilibriaAreTheSameForAnyNumberOfWorkers(t *testing.T) {
	r := boxRequest(rosenzweig, [4]float64{0.5, 5, 0.1, 0.9})
	one, _ := ofEquilibria(t.Context(), t, r.With(lab.Workers.Is(1)))
	several, _ := ofEquilibria(t.Context(), t, r.With(lab.Workers.Is(5)))
	if len(one.Curves) != 2 || !reflect.DeepEqual(one, several) {
		t.Errorf("got %d curves, and %d that differ", len(one.Curves), len(several.Curves))
	}
}

func TestEachCurveOfEquilibriaIsShownAndTheRestCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, reports := boxRequest(rosenzweig, [4]float64{0.5, 5, 0.1, 0.9}), 0
	var shown []int
	r.Progress = func(int, int) { reports++ }
	r.Piece = func(soFar func() lab.Result) {
		shown = append(shown, len(soFar().(*Result).Curves))
		cancel()
	}
	_, err := ofEquilibria(ctx, t, r)
	if !errors.Is(err, context.Canceled) || !slices.Equal(shown, []int{1}) || reports == 0 {
		t.Errorf("got %v after the pieces %v and %d reports", err, shown, reports)
	}
}

func TestALostCurveOfEquilibriaSaysWhereAndWhy(t *testing.T) {
	result, _ := ofEquilibria(t.Context(), t, boxRequest("x' = a - sqrt(b - 0.25) - x^2; a = 1; b = 0.5; x(0) = 1", [4]float64{-1, 1, 0, 1}))
	if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], "fold curve of equilibria could not be followed past") ||
		!strings.Contains(result.Warnings[0], "b = 0.25, because") {
		t.Errorf("got %q", result.Warnings)
	}
}

func TestTheBoxMustHaveTwoSides(t *testing.T) {
	for _, r := range []lab.Request{
		boxRequest(budworm, [4]float64{1, 1, 2, 3}),
		boxRequest(budworm, [4]float64{0, 1, 2, 3}).With(option.Entry{Name: "param2", Value: "a"}),
	} {
		_, err := ofEquilibria(t.Context(), t, r)
		if _, bad := errors.AsType[*lab.InputError](err); !bad {
			t.Errorf("%v: got %v", r.Options, err)
		}
	}
}
