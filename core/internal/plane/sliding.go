package plane

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
)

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
			b.walk(curve)
		}
		segments, tangents = append(segments, b.segments...), append(tangents, b.tangents...)
	}
	return segments, tangents
}

// border is a switch with the flows below and above it.
type border struct {
	distance func(Point) float64
	flows    [2]sideFlow
	segments []Segment
	tangents []Tangent
}

// sideFlow has the rates of the axes, and the first two derivatives of the distance along them.
type sideFlow struct {
	rates      [2]func(Point) float64
	push, bend func(Point) float64
}

// borderOf returns nil unless the two axes decide all of it.
func (p Plane) borderOf(sides [2]*expr.Node) *border {
	var g expr.Graph
	own := g.Rewrite(nil)
	distance := own(sides[0]).Sub(own(sides[1]))
	b := &border{distance: p.function(distance)}
	if b.distance == nil {
		return nil
	}
	for side := range b.flows {
		held, motion := OnSides(&g, [][2]*expr.Node{sides}, uint64(side)), map[*expr.Node]*expr.Node{}
		for k, axis := range p.Axes {
			leaf, rate := g.Leaf(expr.Time, 0), g.Const(1)
			if axis != Time {
				if !p.shows(p.Model.Variables[axis].Rate) {
					return nil
				}
				leaf, rate = g.Leaf(expr.Var, axis), held(p.Model.Variables[axis].Rate)
			}
			motion[leaf], b.flows[side].rates[k] = rate, p.function(rate)
		}
		along := g.Along(motion)
		b.flows[side].push, b.flows[side].bend = p.function(along(distance)), p.function(along(along(distance)))
	}
	return b
}

// regime is what happens at a point of a switch.
type regime struct {
	// rises says for each side whether its flow raises the distance.
	rises [2]bool
	// heading is the sign of the sliding motion along the curve, and 0 where the flow crosses.
	heading float64
}

func (r regime) slides() bool { return r.rises[0] != r.rises[1] }

func (b *border) regimeAt(at, chord Point) regime {
	// Filippov's flow stands still if it is this small beside the two that it mixes.
	const cancelled = 1e-7
	below, above := b.flows[0].push(at), b.flows[1].push(at)
	r := regime{rises: [2]bool{below > 0, above > 0}}
	if !r.slides() {
		return r
	}
	for k, step := range chord {
		lower, upper := b.flows[0].rates[k](at)*above/(above-below), b.flows[1].rates[k](at)*below/(below-above)
		if rate := lower + upper; step != 0 && math.Abs(rate) > cancelled*(math.Abs(lower)+math.Abs(upper)) {
			r.heading = math.Copysign(1, rate*step)
		}
	}
	return r
}

// onto moves a point of a chord onto the switch, by a secant along the axis that changes the distance most.
func (b *border) onto(at, chord Point) Point {
	const probe = 1e-4
	here, best, most := b.distance(at), at, 0.0
	for k := range at {
		moved := at
		moved[k] += probe * chord[k]
		if change := b.distance(moved) - here; math.Abs(change) > most && math.Abs(probe*here) < math.Abs(change) {
			best, most = at, math.Abs(change)
			best[k] -= probe * chord[k] * here / change
		}
	}
	return best
}

// walk cuts a curve where the regime changes.
func (b *border) walk(curve []Point) {
	// These halvings of a cell place a change far within the digits that are shown.
	const cuts = 24
	curve = slices.Compact(curve)
	var line []Point
	var now regime
	for i := 1; i < len(curve); i++ {
		from, to := curve[i-1], curve[i]
		chord := chordOf(from, to)
		if i == 1 {
			line, now = []Point{from}, b.regimeAt(from, chord)
		}
		var cut func(low, high float64, first, last regime, left int)
		cut = func(low, high float64, first, last regime, left int) {
			if first == last {
				return
			}
			middle := (low + high) / 2
			at := b.onto(between(from, to, middle), chord)
			if left > 0 {
				here := b.regimeAt(at, chord)
				cut(low, middle, first, here, left-1)
				cut(middle, high, here, last, left-1)
				return
			}
			b.addSegment(append(line, at), first)
			b.addTangents(at, from, to, first, last)
			line = []Point{at}
		}
		next := b.regimeAt(to, chord)
		cut(0, 1, now, next, cuts)
		line, now = append(line, to), next
	}
	b.addSegment(line, now)
}

// chordOf leaves out a step along an axis that is only the contour's rounding.
func chordOf(from, to Point) (chord Point) {
	const rounding = 1e-12
	for k := range chord {
		if step := to[k] - from[k]; math.Abs(step) > rounding*math.Abs(to[k]) {
			chord[k] = step
		}
	}
	return chord
}

func (b *border) addSegment(line []Point, r regime) {
	if !r.slides() {
		return
	}
	if r.heading < 0 {
		slices.Reverse(line)
	}
	b.segments = append(b.segments, Segment{Escaping: r.rises[1], Line: line, Still: r.heading == 0})
}

// addTangents adds those of the sides whose flow turns at a point between from and to. Where the two flows are
// the same, the switch is only a corner.
func (b *border) addTangents(at, from, to Point, before, after regime) {
	// A rate is zero if it is this small beside its change over the cell.
	const slight = 1e-5
	vanishes := func(f func(Point) float64) bool {
		return math.Abs(f(at)) <= slight*(math.Abs(f(from))+math.Abs(f(to)))
	}
	agree := func(k int) bool {
		gap := func(p Point) float64 { return b.flows[0].rates[k](p) - b.flows[1].rates[k](p) }
		return math.Abs(gap(from))+math.Abs(gap(to)) <= slight*(math.Abs(b.flows[0].rates[k](from))+math.Abs(b.flows[0].rates[k](to)))
	}
	for side, flow := range b.flows {
		// A push that jumps, as at another switch, has no zero.
		if before.rises[side] == after.rises[side] || !vanishes(flow.push) || agree(0) && agree(1) {
			continue
		}
		contact := Invisible
		if vanishes(flow.rates[0]) && vanishes(flow.rates[1]) {
			contact = Resting
		} else if (flow.bend(at) > 0) == (side == 1) {
			contact = Visible
		}
		b.tangents = append(b.tangents, Tangent{at, contact})
	}
}
