package sheet

import (
	"math"
	"slices"

	"saltus/internal/scene"
)

// Sizes of type.
const (
	TickSize  = 12.5
	NoteSize  = 13.5
	TitleSize = 14.5
)

// Sheet is a scene being drawn.
type Sheet struct {
	scene.Scene
	Theme *Theme
	// Ratio is the number of device pixels in a CSS pixel.
	Ratio float64
	// crowd says how much a label would hide in each cell of the sheet. Curves wait in unnoted until a
	// label asks, since most pictures have none.
	crowd   []uint8
	unnoted [][]scene.Point
	arrows  []scene.Point
	// ground gives the colour of the mosaic at a point, if there is one.
	ground func(scene.Point) (Pattern, scene.Color)
}

// Stroke is a way of drawing a line.
type Stroke struct {
	Color       scene.Color
	Width, Dash float64
}

// NewSheet returns an empty sheet.
func NewSheet(width, height, ratio float64, theme *Theme) *Sheet {
	return &Sheet{
		Scene: scene.Scene{Width: width, Height: height, Paper: theme.Paper}, Theme: theme, Ratio: ratio,
		crowd: make([]uint8, (int(width/cell)+1)*(int(height/cell)+1)),
	}
}

// add doubles a full list of shapes, which leaves much less garbage than append does.
func (s *Sheet) add(shape scene.Shape) {
	if len(s.Shapes) == cap(s.Shapes) {
		s.Shapes = slices.Grow(s.Shapes, len(s.Shapes))
	}
	s.Shapes = append(s.Shapes, shape)
}

// Line joins points, without clipping.
func (s *Sheet) Line(stroke Stroke, points ...scene.Point) {
	s.add(scene.Shape{Kind: scene.Line, Color: stroke.Color, Size: stroke.Width, Dash: stroke.Dash, Points: points})
}

// Rule draws a horizontal or vertical hairline on whole device pixels.
func (s *Sheet) Rule(color scene.Color, from, to scene.Point) {
	pixels := max(math.Floor(s.Ratio), 1)
	snap := func(v float64) float64 { return (math.Round(v*s.Ratio-pixels/2) + pixels/2) / s.Ratio }
	s.Line(Stroke{Color: color, Width: pixels / s.Ratio}, scene.Point{X: snap(from.X), Y: snap(from.Y)}, scene.Point{X: snap(to.X), Y: snap(to.Y)})
}

// Curve draws what lies in box of the line through points, and returns those pieces.
func (s *Sheet) Curve(box Box, stroke Stroke, points ...scene.Point) [][]scene.Point {
	pieces := box.Clip(points)
	for _, piece := range pieces {
		s.Line(stroke, piece...)
	}
	s.unnoted = append(s.unnoted, pieces...)
	return pieces
}

// Fill draws a polygon, all of whose corners are in sight of the first.
func (s *Sheet) Fill(color scene.Color, corners ...scene.Point) {
	s.add(scene.Shape{Kind: scene.Polygon, Color: color, Points: corners})
}

// Marks draws scene.Dots or scene.Rings at those of the points that lie in box.
func (s *Sheet) Marks(box Box, kind scene.Kind, color scene.Color, radius float64, points ...scene.Point) {
	marks := scene.Shape{Kind: kind, Color: color, Size: radius}
	for _, p := range points {
		if box.Holds(p) {
			marks.Points = append(marks.Points, p)
			s.occupy(p, 4)
		}
	}
	if marks.Points != nil {
		s.add(marks)
	}
}

// Text sets text with its baseline at p.
func (s *Sheet) Text(text scene.Text, p scene.Point, anchor scene.Anchor, size float64, color scene.Color) {
	s.add(scene.Shape{Kind: scene.Label, Color: color, Size: size, Points: []scene.Point{p}, Text: text, Anchor: anchor})
}

// Arrowhead draws a head of the given length, centred on p and pointing along a unit vector.
func (s *Sheet) Arrowhead(color scene.Color, p, heading scene.Point, length float64) {
	along, across := heading.Times(length/2), heading.Normal().Times(0.36*length)
	back := p.Sub(along)
	s.Fill(color, p.Add(along), back.Add(across), p.Sub(along.Times(0.55)), back.Sub(across))
}

// Arrow shows the direction of a curve at a share of its length, unless the curve is short or
// has another arrow near by.
func (s *Sheet) Arrow(color scene.Color, curve []scene.Point, share, size float64) {
	const shortest, spacing, most = 36, 44, 40
	if len(s.arrows) >= most || length(curve) < shortest {
		return
	}
	p, heading := along(curve, share)
	for _, other := range s.arrows {
		if other.Sub(p).Length() < spacing {
			return
		}
	}
	s.arrows = append(s.arrows, p)
	s.Arrowhead(color, p, heading, size)
}

func length(curve []scene.Point) (sum float64) {
	for i := 1; i < len(curve); i++ {
		sum += curve[i].Sub(curve[i-1]).Length()
	}
	return sum
}

// along returns the point at a share of the curve's length, and the heading there.
func along(curve []scene.Point, share float64) (p, heading scene.Point) {
	return after(curve, share*length(curve))
}

// after is along for a length in pixels.
func after(curve []scene.Point, left float64) (p, heading scene.Point) {
	for i := 1; i < len(curve); i++ {
		step := curve[i].Sub(curve[i-1])
		size := step.Length()
		if left <= size {
			return curve[i-1].Add(step.Unit().Times(left)), step.Unit()
		}
		left, heading = left-size, step
	}
	return curve[len(curve)-1], heading.Unit()
}
