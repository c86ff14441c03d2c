package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// A peak that is narrow beside the range of an integral can hide between all its samples. So the
// range is first cut into pieces, none of which leaps a feature of the integrand.

// pieceResolution reaches to where an exponential underflows, since a tail may be all there is.
var pieceResolution = expr.Resolution{Swing: 150, Tail: 770}

const (
	// maxPieces ends the work on an integrand whose features have no end, as sin(1/x) has.
	maxPieces = 10_000
	// A piece is at least thinnest, relative to its place, so that its samples differ from its ends.
	thinnest = 1e-12
	// At zero, shortest takes its place. It is still far from underflow.
	shortest = 1e-300
	// Bounds on a piece's length that differ by more than lopsided are not just halved.
	lopsided = 4
	// A feature's slope is sampled at the ends of slopeParts equal parts of a piece.
	slopeParts = 4
)

// screening is the truth that the piece between two cells leaps a feature of an integrand.
type screening struct {
	piece [2]Cell
	leaps node
}

// lowerIntegral writes the functions in an integral as primitives, and first notes its features,
// which that would hide.
func (p *Program) lowerIntegral(n node, lower func(node) node) node {
	piece := [2]Cell{p.Cell(), p.Cell()}
	leaps := lower(pieceLeaps(&p.Graph, n.Args[0], n.Args[1], p.Read(piece[0]), p.Read(piece[1])))
	lowered := p.Graph.Rebuild(n, lower)
	p.screenings[lowered] = screening{piece, leaps}
	return lowered
}

func pieceLeaps(g *expr.Graph, body, bound, from, to node) node {
	width := to.Sub(from)
	at := func(place node) func(node) node { return g.Substitute(map[node]node{bound: place}) }
	samples := []func(node) node{at(from), at(to)}
	for k := 1.0; k < slopeParts; k++ {
		samples = append(samples, at(from.Add(width.Times(k/slopeParts))))
	}
	// An inner integral is taken to have the features that its integrand has at its limits.
	roots := []node{body}
	expr.Walk(func(n node) {
		if n.Op == expr.Integral && n.Has(bound) {
			for _, limit := range n.Args[2:] {
				roots = append(roots, g.Substitute(map[node]node{n.Args[1]: limit})(n.Args[0]))
			}
		}
	}, body)
	finite := func(n node) node { return n.Abs().Below(math.Inf(1)) }
	leaps, slope := g.Const(0), g.Partial(bound)
	for _, f := range expr.Features(func(n node) bool { return n.Has(bound) }, roots...) {
		course := expr.Course{Start: samples[0](f.Value), End: samples[1](f.Value), Fall: g.Const(math.Inf(1)), Rise: g.Const(math.Inf(-1))}
		for _, sample := range samples {
			change := sample(slope(f.Value)).Mul(width)
			course.Fall, course.Rise = course.Fall.Min(change), course.Rise.Max(change)
		}
		// Nothing bounds a value that is infinite at one end, as a logarithm may be.
		unbounded := finite(course.Start).Equal(finite(course.End)).Not()
		leaps = leaps.Or(samples[0](f.Live).And(f.Kind.Leaps(course, pieceResolution).Or(unbounded)))
	}
	return leaps
}

// partition returns the ends of the pieces in order, after from, or nil if they are too many.
func (m *Machine) partition(in *integral, cells Lane, from, to float64) (ends []float64) {
	for len(ends) < maxPieces && m.samples > 0 {
		from = m.farthest(in, cells, from, to)
		if !(math.Abs(to-from) > thinnest*math.Abs(to)) {
			return append(ends, to)
		}
		ends = append(ends, from)
	}
	return nil
}

// farthest returns the end of the longest piece from from toward to. A switch is met to rounding.
func (m *Machine) farthest(in *integral, cells Lane, from, to float64) float64 {
	leaps := func(end float64) bool {
		m.samples--
		cells[in.piece[0]], cells[in.piece[1]] = from, end
		m.interpret(in.screen, cells)
		return cells[in.leaps] != 0
	}
	if !leaps(to) {
		return to
	}
	near := from + math.Copysign(max(thinnest*math.Abs(from), shortest), to-from)
	if math.Abs(near-from) >= math.Abs(to-from) {
		return to
	}
	for {
		middle := float64(near/2) + float64(to/2)
		if short, long := math.Abs(near-from), math.Abs(to-from); long > lopsided*short {
			// The geometric mean finds the piece's order of magnitude first.
			middle = from + math.Copysign(math.Sqrt(short)*math.Sqrt(long), to-from)
		}
		switch {
		case middle == near || middle == to || notFinite(middle):
			return near
		case leaps(middle):
			to = middle
		default:
			near = middle
		}
	}
}

func notFinite(x float64) bool { return !(math.Abs(x) < math.Inf(1)) }
