package plane

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
)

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

func (b *border) regimeAt(at Point, step stride) regime {
	// Filippov's flow stands still if it is this small beside the two that it mixes.
	const cancelled = 1e-7
	below, above := b.flows[0].push(at), b.flows[1].push(at)
	r := regime{rises: [2]bool{below > 0, above > 0}}
	if !r.slides() {
		return r
	}
	lower, upper := b.flows[0].rates[step.axis](at)*above/(above-below), b.flows[1].rates[step.axis](at)*below/(below-above)
	if rate := lower + upper; math.Abs(rate) > cancelled*(math.Abs(lower)+math.Abs(upper)) {
		r.heading = math.Copysign(1, rate*step.sign)
	}
	return r
}

// onto moves a point of a step sideways onto the switch, by a secant.
func (b *border) onto(at Point, step stride) Point {
	const probe = 1e-4
	across, moved, here := 1-step.axis, at, b.distance(at)
	moved[across] += probe * step.cell[across]
	if cells := probe * here / (b.distance(moved) - here); math.Abs(cells) < 1 {
		at[across] -= cells * step.cell[across]
	}
	return at
}

// walk cuts a curve where the regime changes.
func (b *border) walk(curve []Point, grid Grid) {
	// These halvings of a cell place a change far within the digits that are shown.
	const cuts = 24
	// A curve through a node crosses two edges there, with no direction in between.
	const noStep = 1e-6
	curve = slices.CompactFunc(curve, func(p, q Point) bool {
		step := strideOf(p, q, grid)
		return math.Abs(p[step.axis]-q[step.axis]) < noStep*step.cell[step.axis]
	})
	var line []Point
	var now regime
	for i := 1; i < len(curve); i++ {
		from, to := curve[i-1], curve[i]
		step := strideOf(from, to, grid)
		if i == 1 {
			line, now = []Point{from}, b.regimeAt(from, step)
		}
		var cut func(low, high float64, first, last regime, left int)
		cut = func(low, high float64, first, last regime, left int) {
			if first == last {
				return
			}
			middle := (low + high) / 2
			at := b.onto(between(from, to, middle), step)
			if left > 0 {
				here := b.regimeAt(at, step)
				cut(low, middle, first, here, left-1)
				cut(middle, high, here, last, left-1)
				return
			}
			b.addSegment(append(line, at), first)
			b.addTangents(at, from, to, first, last)
			line = []Point{at}
		}
		next := b.regimeAt(to, step)
		cut(0, 1, now, next, cuts)
		line, now = append(line, to), next
	}
	b.addSegment(line, now)
}

// stride is a step of a curve from one side of a cell to another.
type stride struct {
	// cell has the sides of the cell. The step goes furthest along axis, in the direction of sign.
	cell Point
	axis int
	sign float64
}

func strideOf(from, to Point, grid Grid) (s stride) {
	for k, nodes := range grid {
		next, _ := slices.BinarySearch(nodes, (from[k]+to[k])/2)
		next = min(max(next, 1), len(nodes)-1)
		s.cell[k] = nodes[next] - nodes[next-1]
	}
	if math.Abs(to[1]-from[1])/s.cell[1] > math.Abs(to[0]-from[0])/s.cell[0] {
		s.axis = 1
	}
	s.sign = math.Copysign(1, to[s.axis]-from[s.axis])
	return s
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
