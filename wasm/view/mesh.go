//go:build js

package main

import (
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"saltus/internal/scene"
)

// mesh is shapes as triangles, each with a rim one pixel wide that fades out. That is ten times
// as fast as the antialiasing of Ebiten's vector package. Their texture is a dash and a gap, so
// a dashed line needs no more triangles than a solid one.
type mesh struct {
	vertices []ebiten.Vertex
	indices  []uint32
	// points, disc and rim are scratch space.
	points, disc, rim []scene.Point
}

// unseen is how far a line may move without showing it, in device pixels.
const unseen = 0.1

func (m *mesh) add(plot *plot, shape scene.Shape) {
	m.points = m.points[:0]
	for _, p := range shape.Points {
		m.points = append(m.points, plot.place(p))
	}
	size := shape.Size * plot.ratio
	switch shape.Kind {
	case scene.Line:
		m.stroke(scene.Thin(m.points, unseen), &nib{color: shape.Color, width: size, dash: shape.Dash * plot.ratio})
	case scene.Polygon:
		m.fill(m.points, shape.Color)
	case scene.Band:
		m.band(m.points, shape.Color)
	case scene.Dots:
		m.discs(size, shape.Color)
	case scene.Rings:
		m.discs(size+scene.RingWidth*plot.ratio/2, shape.Color)
		m.discs(size-scene.RingWidth*plot.ratio/2, plot.paper)
	default:
	}
}

// pen returns a vertex of a colour, still without a place.
func pen(c scene.Color, opacity float64) ebiten.Vertex {
	return ebiten.Vertex{
		SrcX: 0.5, SrcY: 0.5,
		ColorR: float32(c.R) / 255, ColorG: float32(c.G) / 255, ColorB: float32(c.B) / 255, ColorA: float32(opacity) * float32(c.A) / 255,
	}
}

func (m *mesh) vertex(p scene.Point, pen *ebiten.Vertex) {
	pen.DstX, pen.DstY = float32(p.X), float32(p.Y)
	m.vertices = append(m.vertices, *pen)
}

// quad joins the vertices a and a+1 to b and b+1.
func (m *mesh) quad(a, b uint32) { m.indices = append(m.indices, a, a+1, b, a+1, b+1, b) }

// mitre returns the offset that is one pixel from both sides of a corner, shortened where that is
// sharp. in and out are the headings of the sides.
func mitre(in, out scene.Point) scene.Point {
	straightness := 1 + in.X*out.X + in.Y*out.Y
	if straightness < 0.6 {
		straightness = 0.6
	}
	return in.Add(out).Normal().Times(1 / straightness)
}

// stroke draws a line in pieces, since one ribbon would be pinched where it turns back on itself.
func (m *mesh) stroke(points []scene.Point, n *nib) {
	first := 0
	for i := 1; i < len(points)-1; i++ {
		if in, out := points[i].Sub(points[i-1]), points[i+1].Sub(points[i]); in.X*out.X+in.Y*out.Y < 0 {
			m.ribbon(points[first:i+1], n)
			first = i
		}
	}
	m.ribbon(points[first:], n)
}

// nib is how a line is drawn, and how many dashes and gaps it has passed.
type nib struct {
	color               scene.Color
	width, dash, passed float64
}

// ribbon gives a line no wider than a pixel one spine, and a wider one two.
func (m *mesh) ribbon(points []scene.Point, n *nib) {
	core, rim, ink, across := (n.width-1)/2, pen(n.color, 0), pen(n.color, 1), uint32(4)
	if n.width <= 1 {
		core, ink, across = 0, pen(n.color, n.width), 3
	}
	var in, out scene.Point
	for i, p := range points {
		if in, out = out, (scene.Point{}); i+1 < len(points) {
			out = points[i+1].Sub(p).Unit()
		}
		if n.dash > 0 {
			n.passed += p.Sub(points[max(i-1, 0)]).Length() / n.dash
			rim.SrcX, ink.SrcX = float32(n.passed), float32(n.passed)
		}
		side, first := mitre(in, out), uint32(len(m.vertices))
		m.vertex(p.Add(side.Times(core+1)), &rim)
		if m.vertex(p.Add(side.Times(core)), &ink); core > 0 {
			m.vertex(p.Sub(side.Times(core)), &ink)
		}
		m.vertex(p.Sub(side.Times(core+1)), &rim)
		for k := first; i > 0 && k < first+across-1; k++ {
			m.quad(k-across, k)
		}
	}
}

func (m *mesh) fill(corners []scene.Point, c scene.Color) {
	n, area := len(corners), 0.0
	for i, p := range corners {
		q := corners[(i+1)%n]
		area += p.X*q.Y - p.Y*q.X
	}
	first, rim, ink := uint32(len(m.vertices)), pen(c, 0), pen(c, 1)
	out := corners[0].Sub(corners[n-1]).Unit()
	for i, p := range corners {
		in := out
		out = corners[(i+1)%n].Sub(p).Unit()
		inwards := mitre(in, out).Times(math.Copysign(0.5, area))
		m.vertex(p.Add(inwards), &ink)
		m.vertex(p.Sub(inwards), &rim)
		this, next := first+uint32(2*i), first+uint32(2*((i+1)%n))
		m.quad(this, next)
		m.indices = append(m.indices, first, this, next)
	}
}

func (m *mesh) band(outline []scene.Point, c scene.Color) {
	rim, ink := pen(c, 0), pen(c, 1)
	for i, top := range outline[:len(outline)/2] {
		bottom, first := outline[len(outline)-1-i], uint32(len(m.vertices))
		fade := min((bottom.Y-top.Y)/2, 0.5)
		m.vertex(top.Shift(0, -fade), &rim)
		m.vertex(top.Shift(0, fade), &ink)
		m.vertex(bottom.Shift(0, -fade), &ink)
		m.vertex(bottom.Shift(0, fade), &rim)
		for k := first; i > 0 && k < first+3; k++ {
			m.quad(k-4, k)
		}
	}
}

func (m *mesh) discs(radius float64, c scene.Color) {
	sides := 4 + 2*math.Ceil(radius)
	m.rim = m.rim[:0]
	for i := 0.0; i < sides; i++ {
		sin, cos := math.Sincos(2 * math.Pi * i / sides)
		m.rim = append(m.rim, scene.Point{X: radius * cos, Y: radius * sin})
	}
	for _, centre := range m.points {
		m.disc = m.disc[:0]
		for _, offset := range m.rim {
			m.disc = append(m.disc, centre.Add(offset))
		}
		m.fill(m.disc, c)
	}
}
