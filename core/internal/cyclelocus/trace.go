package cyclelocus

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// traced is a curve with its cycles, by which later seeds are found to lie on it.
type traced struct {
	Curve
	box *Box
	// A curve of loops has neither of these.
	system *system
	nodes  []*node
}

// covers reports whether the curve goes through a place.
func (t *traced) covers(at [2]float64) bool {
	if t.system == nil {
		return t.passesNear(at)
	}
	for i := 1; i < len(t.nodes); i++ {
		if t.system.passage(t.nodes[i-1], t.nodes[i], at) != nil {
			return true
		}
	}
	return false
}

// trace follows the curve through a seed both ways. It returns nil if one of known goes through it.
func trace(ctx context.Context, box *Box, d *poincare.Dynamics, from *seed, known []*traced) *traced {
	covered := func(at [2]float64) bool {
		return slices.ContainsFunc(known, func(t *traced) bool { return t.covers(at) })
	}
	if covered(from.at) {
		return nil
	}
	if from.Loop != nil {
		return traceLoops(ctx, box, from)
	}
	t := &traced{Curve: Curve{Kind: from.Kind, Order: from.Order(), Absent: from.Absent}, box: box}
	s, start, err := begin(box, d, from)
	switch {
	case err != nil && from.artefact():
		return nil
	case err != nil:
		lost := End{Name: Lost, Because: clause("it cannot be started: " + err.Error())}
		t.Line, t.Ends = [][2]float64{from.at}, [2]End{lost, lost}
		return t
	case covered(start.at()):
		return nil
	}
	onward := s.walk(ctx, start)
	t.system, t.nodes, t.Ends = s, onward.nodes, [2]End{onward.end, onward.end}
	if onward.end.Name != Loop {
		back := s.walk(ctx, reversed(start))
		slices.Reverse(back.nodes)
		t.nodes, t.Ends[0] = slices.Concat(back.nodes[:len(back.nodes)-1], onward.nodes), back.end
	}
	t.describe()
	return t
}

func begin(box *Box, d *poincare.Dynamics, from *seed) (*system, *node, error) {
	if from.Kind == orbit.Grazing {
		return beginTouch(box, d, from)
	}
	s := newSystem(box, d, from)
	start, err := s.start(from.Points(), from.at, from.direction)
	return s, start, err
}

func reversed(n *node) *node {
	other := *n
	other.Tangent = floats.ScaleTo(make([]float64, len(n.Tangent)), -1, n.Tangent)
	return &other
}

// describe fills in the curve from its nodes, without those that only crept up to an end.
func (t *traced) describe() {
	var before *node
	var outward float64
	for i, n := range t.nodes {
		if n.special != nil {
			t.Points = append(t.Points, *n.special)
		} else if before != nil && i < len(t.nodes)-1 && t.box.shift(before.at(), n.at()).length() < mostSag {
			continue
		}
		earlier := outward
		outward = t.system.outward(n)
		if before != nil {
			// Stability changes at special nodes, where this is zero.
			t.Visible = append(t.Visible, earlier+outward < -testNoise)
		}
		t.Line, before = append(t.Line, n.at()), n
	}
}
