//go:build js

package main

import (
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"saltus/internal/scene"
)

// mesh is shapes as triangles, each with a rim one pixel wide that fades out. That is ten times
// as fast as the antialiasing of Ebiten's vector package.
type mesh struct {
	vertices []ebiten.Vertex
	indices  []uint32
	// points and dash are scratch space.
	points, dash []scene.Point
}

func (m *mesh) add(plot *plot, shape scene.Shape) {
	m.points = m.points[:0]
	for _, p := range shape.Points {
		m.points = append(m.points, plot.place(p))
	}
	size := shape.Size * plot.ratio
	switch shape.Kind {
	case scene.Line:
		if shape.Dash > 0 {
			m.dashes(m.points, size, shape.Dash*plot.ratio, shape.Color)
		} else {
			m.stroke(m.points, size, shape.Color)
		}
	case scene.Polygon:
		m.fill(m.points, shape.Color)
	case scene.Dots:
		m.discs(size, shape.Color)
	case scene.Rings:
		m.discs(size+scene.RingWidth*plot.ratio/2, shape.Color)
		m.discs(size-scene.RingWidth*plot.ratio/2, plot.scene.Paper)
	default:
	}
}

func (m *mesh) vertex(p scene.Point, c scene.Color, opacity float64) {
	m.vertices = append(m.vertices, ebiten.Vertex{
		DstX: float32(p.X), DstY: float32(p.Y), SrcX: 1.5, SrcY: 1.5,
		ColorR: float32(c.R) / 255, ColorG: float32(c.G) / 255, ColorB: float32(c.B) / 255, ColorA: float32(opacity) * float32(c.A) / 255,
	})
}

// quad joins the vertices a and a+1 to b and b+1.
func (m *mesh) quad(a, b uint32) { m.indices = append(m.indices, a, a+1, b, a+1, b+1, b) }

// mitre returns the offset at p that is one pixel from both its sides, shortened at sharp corners.
func mitre(before, p, after scene.Point) scene.Point {
	in, out := p.Sub(before).Unit(), after.Sub(p).Unit()
	return in.Add(out).Normal().Times(1 / max(1+in.X*out.X+in.Y*out.Y, 0.6))
}

// stroke draws a line in pieces, since one ribbon would be pinched where it turns back on itself.
func (m *mesh) stroke(points []scene.Point, width float64, c scene.Color) {
	first := 0
	for i := 1; i < len(points)-1; i++ {
		if in, out := points[i].Sub(points[i-1]), points[i+1].Sub(points[i]); in.X*out.X+in.Y*out.Y < 0 {
			m.ribbon(points[first:i+1], width, c)
			first = i
		}
	}
	m.ribbon(points[first:], width, c)
}

func (m *mesh) ribbon(points []scene.Point, width float64, c scene.Color) {
	core, opacity := max(width-1, 0)/2, min(width, 1)
	for i, p := range points {
		side, first := mitre(points[max(i-1, 0)], p, points[min(i+1, len(points)-1)]), uint32(len(m.vertices))
		m.vertex(p.Add(side.Times(core+1)), c, 0)
		m.vertex(p.Add(side.Times(core)), c, opacity)
		m.vertex(p.Sub(side.Times(core)), c, opacity)
		m.vertex(p.Sub(side.Times(core+1)), c, 0)
		for k := first; i > 0 && k < first+3; k++ {
			m.quad(k-4, k)
		}
	}
}

func (m *mesh) dashes(points []scene.Point, width, length float64, c scene.Color) {
	m.dash = append(m.dash[:0], points[0])
	inked, left := true, length
	for i, to := range points[1:] {
		from := points[i]
		heading, remaining := to.Sub(from).Unit(), to.Sub(from).Length()
		for ; remaining > left; inked, left = !inked, length {
			from, remaining = from.Add(heading.Times(left)), remaining-left
			if inked {
				m.stroke(append(m.dash, from), width, c)
			}
			m.dash = append(m.dash[:0], from)
		}
		m.dash, left = append(m.dash, to), left-remaining
	}
	if inked {
		m.stroke(m.dash, width, c)
	}
}

func (m *mesh) fill(corners []scene.Point, c scene.Color) {
	n, area := len(corners), 0.0
	for i, p := range corners {
		q := corners[(i+1)%n]
		area += p.X*q.Y - p.Y*q.X
	}
	first := uint32(len(m.vertices))
	for i, p := range corners {
		inwards := mitre(corners[(i+n-1)%n], p, corners[(i+1)%n]).Times(math.Copysign(0.5, area))
		m.vertex(p.Add(inwards), c, 1)
		m.vertex(p.Sub(inwards), c, 0)
		this, next := first+uint32(2*i), first+uint32(2*((i+1)%n))
		m.quad(this, next)
		m.indices = append(m.indices, first, this, next)
	}
}

func (m *mesh) discs(radius float64, c scene.Color) {
	sides := 6 + 2*math.Ceil(radius)
	for _, centre := range m.points {
		m.dash = m.dash[:0]
		for i := 0.0; i < sides; i++ {
			sin, cos := math.Sincos(2 * math.Pi * i / sides)
			m.dash = append(m.dash, centre.Shift(radius*cos, radius*sin))
		}
		m.fill(m.dash, c)
	}
}
