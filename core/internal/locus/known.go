package locus

import (
	"slices"

	"saltus/core/internal/steady"
)

const (
	// Points within samePoint of the box are one, and so are solutions within sameSolution units.
	samePoint, sameSolution = 1e-6, 1e-4
	// A place on a curve is within lineWidth of the box from its line.
	lineWidth = 4 * sagShare
)

// alike reports whether two types can be those of one curve.
func alike(a, b steady.Type) bool {
	crossing := func(t steady.Type) bool { return t == steady.Transcritical || t == steady.Pitchfork }
	return a == b || crossing(a) && crossing(b)
}

// covers reports whether the curve passes through a state of the model at a place in the box.
func (t *trace) covers(at [2]float64, state []float64) bool {
	p := &node{}
	p.Values = at[:]
	for _, i := range t.field.Variables {
		p.place = append(p.place, state[i])
	}
	for _, i := range t.besides(t.free) {
		if limit := sameSolution * t.scales.at(p.place)[i]; p.place[i] > limit || p.place[i] < -limit {
			return false
		}
	}
	for k, b := range t.nodes[1:] {
		a := t.nodes[k]
		if t.box.aside(at, a.at(), b.at()) > lineWidth {
			continue
		}
		if share, near := a.Beside(t.Offset(a, b), t.Offset(a, p)); near {
			met, err := t.tracer.Between(a, b, share)
			if err != nil || a.Length(t.Offset(met, p)) < sameSolution {
				return true
			}
		}
	}
	return false
}

// repeats reports whether a curve would only draw over others, as that of a mirror image does.
func (b Box) repeats(c *Curve, others []*Curve) bool {
	drawn := func(n Node) bool {
		return slices.ContainsFunc(others, func(other *Curve) bool {
			return alike(c.Type, other.Type) && c.Absent == other.Absent && b.draws(other, n)
		})
	}
	return !slices.ContainsFunc(c.Nodes, func(n Node) bool { return !drawn(n) })
}

// draws reports whether a curve's line passes a node, and is visible there if that is.
func (b Box) draws(c *Curve, n Node) bool {
	for k, to := range c.Nodes[1:] {
		if from := c.Nodes[k]; (from.Visible || !n.Visible) && b.aside(n.At, from.At, to.At) < lineWidth {
			return true
		}
	}
	return false
}

// curve gives the nodes beside the edge the criticality of the nearest that is not.
func (t *trace) curve() *Curve {
	c := &Curve{Type: t.kind, Absent: t.absent(), Ends: t.ends}
	inner := t.nodes[max(slices.IndexFunc(t.nodes, func(p *node) bool { return !p.special && !t.onEdge(p) }), 0)]
	for i, p := range t.nodes {
		telling := p
		if (p.special || t.exactlyOnEdge(p)) && i+1 < len(t.nodes) {
			telling = t.nodes[i+1]
		}
		if !t.onEdge(telling) || p.special {
			inner = telling
		}
		nature := Nature{Visible: telling.Visible}
		if inner.Criticality != steady.Undecided {
			nature.Criticality = inner.Criticality
		}
		c.Nodes = append(c.Nodes, Node{p.at(), t.field.State(p.place), nature})
	}
	return c
}
