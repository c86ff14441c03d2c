package locus

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/steady"
)

const (
	// A test is driven down to locatedShare of its size at a step's ends. If it stays above
	// poleShare, it has a pole or a jump there, and no zero.
	locatedShare, poleShare = 1e-12, 1e-4
	// Tests are read this share of a step short of a place where they have no value.
	shortShare = 1e-2
	// Two vectors are opposed if the cosine of their angle is below this.
	opposedCosine = -0.5
)

// event is a zero of a test within a step.
type event struct {
	*node
	test int
}

// zero locates a test's change of sign, and reports whether the test vanishes there.
func (t *trace) zero(a, b *node, test int) (z *node, vanishes bool) {
	size := max(math.Abs(a.Tests[test]), math.Abs(b.Tests[test]))
	var found node
	if t.crossed(a, b) {
		found = *t.tracer.SingularZero(a, b, test)
	} else {
		found = *t.tracer.Zero(a, b, test, locatedShare*size)
	}
	found.special = true
	return &found, math.Abs(found.Tests[test]) <= poleShare*size
}

// crossed reports whether another curve of the same equations crosses within a step.
func (t *trace) crossed(a, b *node) bool {
	return t.tracer.Orientation(a) != t.tracer.Orientation(b) || t.kind == steady.Fold && opposed(t.drive(a), t.drive(b))
}

func opposed(a, b []float64) bool {
	return floats.Dot(a, b) < opposedCosine*floats.Norm(a, 2)*floats.Norm(b, 2)
}

// ending returns the first place within a step at which the curve stops being one of its type, or nil.
func (t *trace) ending(a, b *node) (end *node, reason string) {
	consider := func(test int, why string) {
		if z, _ := t.zero(a, b, test); end == nil || t.tracer.Progress(a, z) < t.tracer.Progress(a, end) {
			end, reason = z, why
		}
	}
	if t.kind == steady.Hopf && b.product <= 0 {
		if t.onEdge(b) && -b.product <= cancelledShare*a.product {
			// Many a model loses all its motion where a parameter is zero.
			b.special = true
			return b, AtRange
		}
		consider(doubleZeroTest, string(BogdanovTakens))
	}
	if b.Tests[marginTest] < 0 {
		consider(marginTest, AtSwitch)
	}
	// A curve that passes from an equilibrium to its mirror image would run back along its own line.
	from, to := a.heading(), b.heading()
	if (t.kind == steady.Fold || t.kind == steady.Hopf) && opposed(from[:], to[:]) && t.crossed(a, b) {
		test := turnTest
		if math.Abs(from[1]) > math.Abs(from[0]) {
			test++
		}
		consider(test, string(steady.Pitchfork))
	}
	return end, reason
}

// events returns the zeros within a step that are points or change the curve's nature, in order.
func (t *trace) events(a, b *node) (events []event) {
	look := func(a, b *node, test int) {
		if a == nil || b == nil || !changes(a, b, test) {
			return
		}
		z, vanishes := t.zero(a, b, test)
		if vanishes && (test != pairTest || z.nextFrequency > 0) && (test != quadraticTest || t.driven(a, z, b)) {
			events = append(events, event{z, test})
		}
	}
	look(a, b, realTest)
	if len(events) == 0 {
		look(a, b, lyapunovTest)
	} else if pole := events[0].node; t.kind == steady.Hopf {
		// The coefficient may have a pole here, which would hide a zero beside it.
		look(a, t.shortOf(a, pole), lyapunovTest)
		look(t.shortOf(b, pole), b, lyapunovTest)
	}
	look(a, b, pairTest)
	look(a, b, doubleZeroTest)
	look(a, b, quadraticTest)
	slices.SortStableFunc(events, func(e, f event) int {
		return cmp.Compare(t.tracer.Progress(a, e.node), t.tracer.Progress(a, f.node))
	})
	return events
}

// driven tells a cusp from the place where a fold touches a transcritical or pitchfork curve. The
// quadratic coefficient vanishes at both, but the drive only at the latter.
func (t *trace) driven(a, zero, b *node) bool {
	// Elsewhere the drive changes by far less than this factor within a step.
	const fading = 20
	before, after := t.drive(a), t.drive(b)
	return !opposed(before, after) && fading*floats.Norm(t.drive(zero), 2) > max(floats.Norm(before, 2), floats.Norm(after, 2))
}

// shortOf returns a solution on the way from one to another and close to that, or nil.
func (t *trace) shortOf(from, to *node) *node {
	p, err := t.tracer.Between(from, to, 1-shortShare)
	if err != nil {
		return nil
	}
	return p
}

// note records the point at an event, if it is one, and the curve that leaves from there.
func (t *trace) note(e event) {
	var point PointType
	next := seed{field: t.field, columns: t.columns, place: e.place, kind: steady.Hopf, frequency: e.nextFrequency}
	switch hopf, fold := t.kind == steady.Hopf, t.kind == steady.Fold; {
	case t.kind == steady.Boundary:
		return
	case e.test == quadraticTest:
		point, next.kind = Cusp, ""
	case e.test == lyapunovTest:
		point, next.kind = Bautin, ""
	case e.test == pairTest && hopf:
		point = DoubleHopf
	case e.test == pairTest:
		point = ZeroHopf
	case e.test == realTest && hopf:
		point, next.kind, next.frequency = ZeroHopf, steady.Fold, 0
	case e.test == realTest:
		return
	case hopf:
		point, next.kind, next.frequency = BogdanovTakens, steady.Fold, 0
	case fold:
		point, next.frequency = BogdanovTakens, 0
	default:
		next.frequency = 0
	}
	if point != "" {
		t.points = append(t.points, Point{point, e.at(), t.field.State(e.place)})
	}
	if next.kind != "" {
		t.offshoots = append(t.offshoots, next)
	}
}
