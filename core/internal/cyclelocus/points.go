package cyclelocus

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/orbit"
	"saltus/core/internal/root"
)

// test is a function along a curve whose zeros are special points.
type test struct {
	point Point
	value func(*node) float64
	// holds, if set, tells a zero that is such a point from one that is not.
	holds func(*node) bool
}

const (
	// A test must be beyond testNoise at one end of a step for its sign to count. It is located down to
	// testZero, and has only jumped if it stays above testMiss.
	testNoise, testZero, testMiss = 1e-7, 1e-10, 1e-4
	// A search for a zero ends after mostTrials, or once a trial moves by less than settledLength.
	mostTrials, settledLength = 30, 1e-9
)

// both returns the point at which two kinds of bifurcation meet.
func both(a, b orbit.Kind) Point {
	order := []orbit.Kind{orbit.Grazing, orbit.Transcritical, orbit.Fold, orbit.Flip, orbit.Torus}
	if slices.Index(order, a) > slices.Index(order, b) {
		a, b = b, a
	}
	first := string(a)
	if a == b {
		first = "double"
	}
	return Point{Type: first + "-" + string(b), Kinds: []orbit.Kind{a, b}}
}

// tests returns those for the cycles of a curve, of which n is one.
func (s *system) tests(n *node) (tests []test) {
	if s.touch != nil && s.touch.fires {
		// Its multipliers are not those of the model's own cycle.
		return nil
	}
	for _, kind := range [...]orbit.Kind{orbit.Fold, orbit.Flip, orbit.Torus} {
		t := test{point: both(s.kind, kind), value: func(n *node) float64 { return critical(kind, s.others(n)) }}
		switch {
		case kind == orbit.Torus:
			t.holds = func(n *node) bool { return slices.ContainsFunc(s.others(n), turning) }
		case kind == orbit.Flip && s.kind == orbit.Flip:
			t = test{point: Point{Type: Resonance12}, value: func(n *node) float64 { return twice(-1, n.Multipliers()) }}
		case kind == orbit.Fold && (s.kind == orbit.Fold || s.crossing()):
			t = test{point: Point{Type: Resonance11}, value: func(n *node) float64 { return twice(1, n.Multipliers()) }}
		}
		tests = append(tests, t)
	}
	if s.kind == orbit.Torus {
		tests = append(tests,
			test{point: Point{Type: Resonance11}, value: func(n *node) float64 { return (cosine(n) - 1) / 2 }},
			test{point: Point{Type: Resonance12}, value: func(n *node) float64 { return (cosine(n) + 1) / 2 }})
	}
	for _, v := range n.Absent() {
		tests = append(tests, test{point: both(s.kind, orbit.Transcritical), value: func(n *node) float64 { return math.Tanh(n.Growth(v)) }})
	}
	return tests
}

// turning reports whether a multiplier lies on the unit circle and is not real.
func turning(mu complex128) bool {
	return math.Abs(cmplx.Abs(mu)-1) < testMiss && math.Abs(imag(mu)) > testMiss
}

// cosine is that of the angle of the multipliers on a torus curve. Beyond ±1 they are real.
func cosine(n *node) float64 {
	pair, _ := split(orbit.Torus, n.Multipliers())
	if len(pair) < 2 {
		return math.NaN()
	}
	return real(pair[0]+pair[1]) / 2
}

// Tests implements continuation.Curve.
func (s *system) Tests(n *node) (values []float64) {
	for _, t := range s.tests(n) {
		values = append(values, t.value(n))
	}
	return values
}

// specials returns the special points within a step, in order.
func (s *system) specials(here, next *node) (found []*node) {
	tests := s.tests(here)
	if heading := here.slide(); s.kind == orbit.Fold {
		// The parameters turn back. They stand still there, so the tangent's error hardly moves the point.
		tests = append(tests, test{
			point: Point{Type: Cusp},
			value: func(n *node) float64 { return n.slide().dot(heading) / heading.length() },
			holds: func(n *node) bool { return n.slide().length() < 10*testMiss },
		})
	}
	for _, t := range tests {
		zero := s.zero(here, next, t.value)
		if zero != nil && (t.holds == nil || t.holds(zero)) {
			t.point.At, t.point.State = zero.at(), zero.Returns()[0].From.State()
			zero.special = &t.point
			found = append(found, zero)
		}
	}
	tracer := s.tracer()
	slices.SortStableFunc(found, func(a, b *node) int { return cmp.Compare(tracer.Progress(here, a), tracer.Progress(here, b)) })
	return found
}

// zero returns a fresh node at which a function changes sign within a step, or nil.
func (s *system) zero(here, next *node, value func(*node) float64) *node {
	span := root.Bracket[*node]{A: here, B: next, AtA: value(here), AtB: value(next)}
	if !(span.AtA*span.AtB < 0) || max(math.Abs(span.AtA), math.Abs(span.AtB)) < testNoise {
		return nil
	}
	tracer := s.tracer()
	zero, _ := root.Illinois[*node]{
		Trials: mostTrials,
		Between: func(a, b *node, share float64) (*node, float64, bool) {
			n, err := tracer.Between(a, b, share)
			if err != nil {
				return nil, 0, false
			}
			return n, value(n), true
		},
		Settled: func(before, n *node, value float64) bool {
			return math.Abs(value) < testZero || n.Length(s.Offset(before, n)) < settledLength
		},
	}.Find(span)
	if !(math.Abs(value(zero)) < testMiss) {
		return nil
	}
	return new(*zero)
}
