package steady

import (
	"math"
	"slices"

	"saltus/core/internal/linear"
)

// addBranches cuts a curve where its kind changes, and leaves out what is none of the model's.
func (w *work) addBranches(c *curve) {
	kinds := each(c.samples, func(s *sample) Kind { return w.kindOf(c, s) })
	// A point belongs to the stretches on both its sides.
	kindAfter := func(k int) Kind {
		switch {
		case c.samples[k].point != nil:
			return kinds[k+1]
		case c.samples[k+1].point == nil && kinds[k] != kinds[k+1]:
			return ""
		}
		return kinds[k]
	}
	for from, to := 0, 1; to < len(c.samples); to++ {
		if to+1 < len(c.samples) && kindAfter(to) == kindAfter(from) {
			continue
		}
		ends := [2]End{c.endAt(from), c.endAt(to)}
		if kind := kindAfter(from); kind != "" {
			w.addBranch(c, kind, c.samples[from:to+1], ends)
		}
		from = to
	}
}

func (c *curve) endAt(k int) End {
	switch {
	case c.samples[k].point != nil:
		return End{Reason: string(c.samples[k].point.Type)}
	case k == 0:
		return c.ends[0]
	case k == len(c.samples)-1:
		return c.ends[1]
	case c.atEnd(c.samples[0]) && k == 1, c.atEnd(c.samples[k+1]):
		return End{Reason: AtRange}
	}
	return End{Reason: Joins}
}

// kindOf is empty for a sample that is left out.
func (w *work) kindOf(c *curve, s *sample) Kind {
	switch {
	case s.signs[densityTest] < 0 || !linear.Finite(s.tests[firstRealTest:]) || w.isNegative(c.Field, s.place):
		return ""
	case c.pull != 0 && (s.signs[marginTest] < 0 || s.signs[marginTest] == 0 && w.sharedWith(c.regime, s) != nil):
		return ""
	case c.pull != 0:
		return Pseudo
	case s.signs[marginTest] > 0:
		return Real
	}
	// An equilibrium of both sides of a switch is listed for the one that it lies on, or else the first.
	other := w.sharedWith(c.regime, s)
	switch {
	case s.signs[marginTest] < 0 && other == nil && !c.Delayed():
		return Virtual
	case s.signs[marginTest] == 0 && (other == nil || slices.Index(w.regimes, other) > slices.Index(w.regimes, c.regime)):
		return Real
	}
	return ""
}

// isNegative reports whether a stage is, or a density that a total determines.
func (w *work) isNegative(f *Field, place []float64) bool {
	for i, value := range f.State(place) {
		determined := w.Positive>>i&1 == 1 && !slices.Contains(f.Variables, i)
		if (determined || w.stages>>i&1 == 1) && value < -narrowestGap*w.Sizes[i] {
			return true
		}
	}
	return false
}

// sharedWith returns another side of the switches that has a sample as a real equilibrium, or nil.
func (w *work) sharedWith(r *regime, s *sample) *regime {
	for _, other := range w.regimes {
		if other == r || other.pull != 0 {
			continue
		}
		if margin, noise := other.marginAt(s.place); margin >= -noise && other.faceAt(s.place).isKnown(s.place) {
			return other
		}
	}
	return nil
}

func (w *work) addBranch(c *curve, kind Kind, samples []*sample, ends [2]End) {
	if !slices.ContainsFunc(samples, func(s *sample) bool { return s.point == nil && s.signs[marginTest] != 0 }) && kind != Real {
		return
	}
	b := &Branch{Kind: kind, Field: c.Field, Ends: ends, curve: c}
	for k, variable := range c.Variables {
		b.Absent |= c.absent >> k & 1 << variable
	}
	for _, s := range samples {
		node := w.nodeOf(c, s)
		b.Nodes = append(b.Nodes, node)
		if s.point == nil {
			continue
		}
		node.Type = s.point.Type
		if kind == Virtual {
			continue
		}
		known := slices.IndexFunc(w.Points, func(p *Point) bool { return c.samePoint(p.Type, node.Type, s.place, p.Place) })
		if known < 0 {
			w.Points = append(w.Points, s.point.placed(node, b, len(w.Branches)))
		} else {
			// All branches through a point have the very same node there.
			p := w.Points[known]
			node.Value, node.State, node.Type = p.Value, p.State, p.Type
		}
	}
	b.samples = samples
	w.Branches = append(w.Branches, b)
}

func (w *work) nodeOf(c *curve, s *sample) *Node {
	node := c.nodeOf(s)
	for i, value := range node.State {
		// What a total leaves of a density that is absent is rounding.
		if w.Positive>>i&1 == 1 && !slices.Contains(c.Variables, i) && math.Abs(value) < spectrumShare*w.Sizes[i] {
			node.State[i] = 0
		}
	}
	if node.Stable && s.signs[marginTest] == 0 {
		if other := w.sharedWith(c.regime, s); other != nil {
			node.Stable = other.faceAt(s.place).sampleAt(s.place, s.heading).contracts()
		}
	}
	return node
}

func (c *curve) nodeOf(s *sample) *Node {
	place := slices.Clone(s.place)
	for k, unit := range c.unitsAt(place) {
		if !c.isDensity(k) && math.Abs(place[k]) < spectrumShare*unit {
			place[k] = 0
		}
	}
	return &Node{
		Value: place[c.Size()], State: c.State(place), Place: place, Eigenvalues: s.eigenvalues,
		Unstable: s.unstable(), Stable: s.point == nil && s.contracts() && c.holdsSliding(place),
	}
}

func (p *Point) placed(node *Node, b *Branch, index int) *Point {
	placed := *p
	placed.Node, placed.Field, placed.Branch, placed.Kind = *node, b.Field, index, b.Kind
	if p.Right != nil {
		re, im := split(p.Right)
		placed.Vector = joined(b.Field.lifted(node.Place, re), b.Field.lifted(node.Place, im))
	}
	return &placed
}

// At returns the branch's equilibria at a value, in order along it. It shares the Field.
func (b *Branch) At(value float64) (nodes []*Node) {
	c := b.curve
	for k, to := range b.Nodes {
		if to.Value == value {
			nodes = append(nodes, to)
		}
		if k == 0 || (b.Nodes[k-1].Value-value)*(to.Value-value) >= 0 {
			continue
		}
		zero := c.narrowBy(b.samples[k-1], b.samples[k], func(s *sample) float64 { return s.place[c.Size()] - value })
		node := c.nodeOf(zero)
		node.Value = value
		nodes = append(nodes, node)
	}
	return nodes
}
