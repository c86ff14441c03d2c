package sheet

import (
	"slices"

	"saltus/internal/scene"
)

// Box is a rectangle on a sheet.
type Box struct {
	Left   float64 `json:"left"`
	Top    float64 `json:"top"`
	Right  float64 `json:"right"`
	Bottom float64 `json:"bottom"`
}

// slack keeps a curve that runs along an edge, such as that of an extinct species, in the box.
const slack = 0.25

// Width is the horizontal size.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height is the vertical size.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Grow moves every edge outwards.
func (b Box) Grow(by float64) Box { return Box{b.Left - by, b.Top - by, b.Right + by, b.Bottom + by} }

// Holds reports whether p lies in b.
func (b Box) Holds(p scene.Point) bool {
	return p.X >= b.Left-slack && p.X <= b.Right+slack && p.Y >= b.Top-slack && p.Y <= b.Bottom+slack
}

// Clip returns the pieces of a line that lie in b, without points too close to tell apart. A
// point that is not finite breaks the line.
func (b Box) Clip(line []scene.Point) (pieces [][]scene.Point) {
	const resolution = 0.6
	// The pieces share one allocation, unless the line leaves the box very often.
	piece := make([]scene.Point, 0, len(line)+2)
	for i := 1; i < len(line); i++ {
		from, to, visible := b.clipSegment(line[i-1], line[i])
		if visible && len(piece) == 0 {
			piece = append(piece, from)
		}
		ends := !visible || to != line[i] || i == len(line)-1 || !line[i+1].Finite()
		if visible && (ends || to.Sub(piece[len(piece)-1]).Length() > resolution) {
			piece = append(piece, to)
		}
		if ends && len(piece) > 0 {
			pieces, piece = append(pieces, slices.Clip(piece)), piece[len(piece):]
		}
	}
	return pieces
}

// clipSegment is Liang and Barsky's method.
func (b Box) clipSegment(p, q scene.Point) (from, to scene.Point, visible bool) {
	if b.Holds(p) && b.Holds(q) {
		return p, q, true
	}
	b = b.Grow(slack)
	d := q.Sub(p)
	enter, leave := 0.0, 1.0
	for _, edge := range [...][2]float64{{-d.X, p.X - b.Left}, {d.X, b.Right - p.X}, {-d.Y, p.Y - b.Top}, {d.Y, b.Bottom - p.Y}} {
		switch outwards, room := edge[0], edge[1]; {
		case outwards < 0:
			enter = max(enter, room/outwards)
		case outwards > 0:
			leave = min(leave, room/outwards)
		case room < 0:
			return p, q, false
		}
	}
	if leave < 1 {
		q = p.Add(d.Times(leave))
	}
	return p.Add(d.Times(enter)), q, enter < leave && d.Finite()
}
