package steady

import (
	"slices"

	"saltus/core/internal/expr"
)

// MaxFields bounds the combinations of the switches' sides, each of which costs a search.
const MaxFields = 32

// cutter cuts a flow into smooth fields.
type cutter struct {
	graph *expr.Graph
	whole *Field
	// pull is a rate like the flow's own, so that sliding motion is no stiffer than that.
	pull      float64
	fields    []*Field
	truncated bool
	// sewn is set if both sides of a switch cross it at the same speed, so that nothing slides there.
	sewn bool
	// relay is set if there are delays, and rates that jump. Filippov's flow does not describe that.
	relay bool
}

// piece is a flow with some of its switches decided.
type piece struct {
	rates, margins []*expr.Node
	slides         bool
}

// sidesOf returns what a switch or a kink sets against each other.
func sidesOf(n *expr.Node) (sides [2]*expr.Node, ok bool) {
	switch {
	case n.Uses&expr.UsesVar == 0 || n.Uses&expr.UsesBound != 0:
		return sides, false
	case n.Op == expr.Abs:
		sides[0], sides[1] = expr.Opposed(n.Args[0], n.Const(0))
	case n.Op == expr.Less || n.Op == expr.LessEq || n.Op == expr.Min || n.Op == expr.Max:
		sides[0], sides[1] = expr.Opposed(n.Args[0], n.Args[1])
	default:
		return sides, false
	}
	return sides, true
}

// cut decides the innermost switch in each way, and goes on with those that then still matter.
func (c *cutter) cut(p piece) {
	var surface [2]*expr.Node
	expr.Walk(func(n *expr.Node) {
		if sides, ok := sidesOf(n); ok && surface[0] == nil {
			surface = sides
		}
	}, p.rates...)
	switch {
	case len(c.fields) == MaxFields:
		c.truncated = true
		return
	case surface[0] == nil:
		c.add(p)
		return
	}
	distance := surface[0].Sub(surface[1])
	above, jumps := c.onSide(p, surface, 1)
	below, _ := c.onSide(p, surface, -1)
	c.cut(piece{below.rates, append(below.margins, distance.Neg()), p.slides})
	c.cut(piece{above.rates, append(above.margins, distance), p.slides})
	c.relay = c.relay || jumps && c.whole.Delayed()
	if jumps && !p.slides && !c.relay {
		c.cut(c.sliding(p, distance, above.rates, below.rates))
	}
}

// onSide decides a surface for the side on which its first expression is the larger, or the smaller if
// the sign is -1. It reports whether the rates may jump there, and not merely bend.
func (c *cutter) onSide(p piece, surface [2]*expr.Node, sign float64) (decided piece, jumps bool) {
	g := c.graph
	decide := g.Rewrite(func(n *expr.Node, decide func(*expr.Node) *expr.Node) *expr.Node {
		sides, ok := sidesOf(n)
		lead := sign
		switch {
		case !ok:
			return nil
		case sides == [2]*expr.Node{surface[1], surface[0]}:
			lead = -sign
		case sides != surface:
			return nil
		}
		switch {
		case n.Op == expr.Abs:
			return decide(n.Args[0]).Times(lead)
		case n.Compares():
			jumps = true
			return g.Apply(n.Op, g.Const(lead), g.Const(0))
		case (n.Op == expr.Max) == (lead > 0):
			return decide(n.Args[0])
		}
		return decide(n.Args[1])
	})
	decided = piece{each(p.rates, decide), each(p.margins, decide), p.slides}
	return decided, jumps
}

// sliding returns Filippov's flow, continued off the surface so that the distance decays.
func (c *cutter) sliding(p piece, distance *expr.Node, above, below []*expr.Node) piece {
	g := c.graph
	push := func(rates []*expr.Node) *expr.Node {
		motion := map[*expr.Node]*expr.Node{}
		for k, rate := range rates {
			motion[c.whole.leaf(g, k)] = rate
		}
		return g.Along(motion)(distance)
	}
	// squeeze is positive where both sides push into the surface, and share is the weight of the lower.
	squeeze := push(below).Sub(push(above))
	c.sewn = c.sewn || push(below) == push(above)
	share := push(above).Add(distance.Times(c.pull)).Div(squeeze).Neg()
	slide := piece{margins: slices.Concat([]*expr.Node{squeeze, share, g.Const(1).Sub(share)}, p.margins), slides: true}
	for k := range above {
		slide.rates = append(slide.rates, above[k].Add(share.Mul(below[k].Sub(above[k]))))
	}
	return slide
}

// add joins a piece to the field that has the same rates, if there is one.
func (c *cutter) add(p piece) {
	f := *c.whole.Copy()
	f.rates, f.margin, f.squeeze = p.rates, c.graph.Const(1), c.graph.Const(1)
	if p.slides {
		f.pull, f.squeeze, p.margins = c.pull, p.margins[0], p.margins[1:]
	}
	for k, margin := range p.margins {
		if k > 0 {
			margin = f.margin.Min(margin)
		}
		f.margin = margin
	}
	same := slices.IndexFunc(c.fields, func(known *Field) bool { return !p.slides && slices.Equal(known.rates, f.rates) })
	if same >= 0 {
		c.fields[same].margin = c.fields[same].margin.Max(f.margin)
	} else {
		c.fields = append(c.fields, &f)
	}
}
