// Package scene is a finished drawing: shapes in CSS pixels, already clipped and coloured, so
// that the canvas and SVG show the same picture without knowing what it means.
package scene

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Scene is a list of shapes, painted in order.
type Scene struct {
	Width, Height float64
	// Paper is the colour behind the scene. It fills open marks and the halos of labels.
	Paper  Color
	Shapes []Shape
}

// Words lists the labels that are no mere numbers, each once. U+FFFC stands for their symbols and scripts.
func (s *Scene) Words() (labels []string) {
	for i := range s.Shapes {
		var label []byte
		for _, span := range s.Shapes[i].Text {
			if span.Style != Roman {
				span.Text = "\ufffc"
			}
			label = append(label, span.Text...)
		}
		worded := func(r rune) bool { return unicode.IsLetter(r) || r == '=' }
		if text := string(label); strings.ContainsFunc(text, worded) && !slices.Contains(labels, text) {
			labels = append(labels, text)
		}
	}
	return labels
}

// Color is sRGB with straight alpha.
type Color = color.NRGBA

// Kind says how a Shape's fields are read.
type Kind uint8

// The kinds of shape.
const (
	// Line joins Points with a stroke Size wide, in dashes Dash long unless that is 0.
	Line Kind = iota
	// Polygon fills Points, all of which must be in sight of the first.
	Polygon
	// Dots are filled discs of radius Size at Points.
	Dots
	// Rings are open discs of radius Size at Points.
	Rings
	// Label sets Text, Size high, with its baseline at Points[0].
	Label
	// Raster stretches Image from corner Points[0] to corner Points[1].
	Raster
	// Band fills Points, whose first half runs from left to right, and whose second half runs back beneath it.
	Band
)

// RingWidth is the width of the stroke of Rings.
const RingWidth = 1.4

// Shape is one thing to paint.
type Shape struct {
	Kind       Kind
	Color      Color
	Size, Dash float64
	Points     []Point
	Text       Text
	Anchor     Anchor
	Image      Image
	// Halo is the colour behind a label, if that is not the paper.
	Halo Color
}

// Anchor says which part of a label lies at its point.
type Anchor uint8

// The value is the number of half widths by which the label moves left.
const (
	Start Anchor = iota
	Middle
	End
)

// Image is rows of indices into Palette, from the top.
type Image struct {
	Width   int
	Pixels  []byte
	Palette []Color
}

// Height is the number of rows.
func (m Image) Height() int { return len(m.Pixels) / max(m.Width, 1) }

// Point is a place or a displacement, with Y downwards.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns k p.
func (p Point) Times(k float64) Point { return Point{k * p.X, k * p.Y} }

// Shift returns p moved right by dx and down by dy.
func (p Point) Shift(dx, dy float64) Point { return Point{p.X + dx, p.Y + dy} }

// Towards returns the point that is the given share of the way from p to q.
func (p Point) Towards(q Point, share float64) Point { return p.Add(q.Sub(p).Times(share)) }

// Length returns |p|.
func (p Point) Length() float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

// Unit returns p with length 1, or about 0 if p is 0.
func (p Point) Unit() Point { return p.Times(1 / (p.Length() + 1e-300)) }

// Normal returns p turned by a right angle.
func (p Point) Normal() Point { return Point{-p.Y, p.X} }

// Finite reports whether p can be drawn.
func (p Point) Finite() bool { return math.Abs(p.X)+math.Abs(p.Y) <= math.MaxFloat64 }
