package plane

import "saltus/core/internal/expr"

// Segment is a part of a switch into which the flow pushes from both sides, or from which it leaves on both.
type Segment struct {
	Escaping bool
	// Line runs with Filippov's flow, unless that stands Still, as where friction sticks.
	Line  []Point
	Still bool
}

// Contact says how the flow of one side touches a switch.
type Contact string

// The orbit through a Visible tangent point lies on the flow's own side, and that through an Invisible one
// on the other. At a Resting one the flow stands still.
const (
	Visible   Contact = "visible tangent point"
	Invisible Contact = "invisible tangent point"
	Resting   Contact = "boundary equilibrium"
)

// Tangent is a point at which the flow of one side does not cross a switch.
type Tangent struct {
	At      Point
	Contact Contact
}

// OnSides returns a function that copies expressions into g with some switches held. Bit k of zone is set
// if the first side of switch k is held to be the greater.
func OnSides(g *expr.Graph, switches [][2]*expr.Node, zone uint64) func(*expr.Node) *expr.Node {
	return g.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
		if !n.Compares() {
			return nil
		}
		a, b := expr.Opposed(n.Args[0], n.Args[1])
		for k, sides := range switches {
			sign := float64(zone>>k&1)*2 - 1
			switch sides {
			case [2]*expr.Node{a, b}:
				return g.Apply(n.Op, g.Const(sign), g.Const(0))
			case [2]*expr.Node{b, a}:
				return g.Apply(n.Op, g.Const(0), g.Const(sign))
			}
		}
		return nil
	})
}

// Sliding returns the sliding and escaping segments of all switches, and their tangent points.
func (p Plane) Sliding(grid Grid) (segments []Segment, tangents []Tangent) {
	for _, sides := range p.switches() {
		b := p.borderOf(sides)
		if b == nil {
			continue
		}
		for _, curve := range Contour(b.distance, grid) {
			b.walk(curve, grid)
		}
		segments, tangents = append(segments, b.segments...), append(tangents, b.tangents...)
	}
	return segments, tangents
}
