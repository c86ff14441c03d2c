package poincare

import (
	"reflect"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
)

// mapOf returns a model's map at a = 1, and seven of a trajectory's points.
func mapOf(t *testing.T, source string) (m *Map, points []Point) {
	t.Helper()
	parsed, err := lang.Parse("a = 1; x(0) = 0.1; y(0) = 0.8; " + source)
	if err != nil {
		t.Fatal(err)
	}
	d := New(parsed)
	trail, m := NewFollower(d.Returning().NewSolver().Runs[0]), d.NewMap()
	trail.Start(Problem{Setting: hybrid.Setting{Params: []float64{1}, Rtol: 1e-10}}, &hybrid.Point{Mantissa: []float64{0.1, 0.8}})
	for len(points) < 7 {
		if news, err := trail.Next(), m.Set(trail); news != Returned || err != nil {
			t.Fatal(source, news, err)
		}
		points = append(points, m.At(&trail.Run.Instant.Arrival, trail.Run.Instant.Cause))
	}
	return m, points
}

func TestReturnsAbreastAreThoseAlone(t *testing.T) {
	for _, source := range []string{
		"x' = a + sin(x*y)/3 + heav(x - 0.5); y' = y*(x - y); when x rises to 1: x -> 0, y -> y + 0.3",
		"x' = y; y' = -x - y/9 + sin(2*pi*t/a); period a; every a: y -> y + cos(x)",
		"x' = y; y' = a*(1 - x^2)*y/5 - x",
	} {
		m, points := mapOf(t, source)
		nearby := m.Problem
		nearby.Params = []float64{1.01}
		legs, beside, err := m.Legs(points, &nearby)
		if err != nil || len(beside) != len(points) {
			t.Fatal(source, err, len(beside))
		}
		same := func(got *Return, from *Point) {
			if want, err := m.Apply(from); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %+v, want %+v, %v", source, got, want, err)
			}
		}
		for i := range points {
			same(legs[i], &points[i])
		}
		if err := m.Vary(nearby); err != nil {
			t.Fatal(err)
		}
		for i := range points {
			same(beside[i], &legs[i].From)
		}
	}
}

func TestAFailureAbreast(t *testing.T) {
	// Above y = a the flight blows up within its time of 1.
	m, points := mapOf(t, "x' = 1; y' = y^2/a; when x rises to 1: x -> 0, y -> y/5")
	nearby := m.Problem
	nearby.Params = []float64{0.01}
	if legs, beside, err := m.Legs(points, &nearby); err != nil || len(legs) != len(points) || beside != nil {
		t.Errorf("a failure nearby gave %d legs, %d beside, and %v", len(legs), len(beside), err)
	}
	points[2].Mantissa[1], points[3].Mantissa[1] = 6, 100
	_, want := m.Apply(&points[2])
	if _, _, err := m.Legs(points, nil); want == nil || !reflect.DeepEqual(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}
