package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Pattern is a set of textures, which mark a region whatever its colour.
type Pattern uint8

// The textures.
const (
	Rising Pattern = 1 << iota
	Falling
	Level
	Dotted
)

// texture draws the patterns in box. look gives those at a point, and the colour under them.
func (s *Sheet) texture(box Box, patterns Pattern, look func(scene.Point) (Pattern, scene.Color)) {
	const spacing = 7
	inkAt := func(pattern Pattern, p scene.Point) scene.Color {
		if p.X < box.Left || p.Y < box.Top || p.X > box.Right || p.Y > box.Bottom {
			return scene.Color{}
		}
		if here, ground := look(p); here&pattern != 0 {
			return inkOn(ground)
		}
		return scene.Color{}
	}
	for _, lines := range [...]struct {
		pattern Pattern
		slope   float64
	}{{Rising, -1}, {Falling, 1}, {Level, 0}} {
		if patterns&lines.pattern == 0 {
			continue
		}
		rise := lines.slope * box.Width()
		for y := math.Floor(box.Top-max(rise, 0)) + 2.5; y < box.Bottom-min(rise, 0); y += spacing - 1 + 2*math.Abs(lines.slope) {
			var from scene.Point
			var ink scene.Color
			for x := 0.0; x <= box.Width()+1; x++ {
				p := scene.Point{X: box.Left + x, Y: y + lines.slope*x}
				if here := inkAt(lines.pattern, p); here != ink {
					if to := p.Shift(-1, -lines.slope); ink.A > 0 && to != from {
						s.Line(Stroke{Color: Translucent(ink, 0.3), Width: 0.8}, from, to)
					}
					from, ink = p, here
				}
			}
		}
	}
	for row := 0; patterns&Dotted != 0 && float64(row)*spacing/2 < box.Height(); row++ {
		for p := (scene.Point{X: box.Left + 2 + float64(row%2)*spacing/2, Y: box.Top + 2 + float64(row)*spacing/2}); p.X < box.Right; p.X += spacing {
			if ink := inkAt(Dotted, p); ink.A > 0 {
				s.dot(Translucent(ink, 0.55), p)
			}
		}
	}
}

// dot adds to the last shape if it can, since a stipple has thousands.
func (s *Sheet) dot(color scene.Color, p scene.Point) {
	const radius = 0.8
	if last := len(s.Shapes) - 1; last < 0 || s.Shapes[last].Kind != scene.Dots || s.Shapes[last].Color != color || s.Shapes[last].Size != radius {
		s.Shapes = append(s.Shapes, scene.Shape{Kind: scene.Dots, Color: color, Size: radius})
	}
	shape := &s.Shapes[len(s.Shapes)-1]
	shape.Points = append(shape.Points, p)
}

// inkOn returns near-black or white, whichever shows on a ground.
func inkOn(ground scene.Color) scene.Color {
	if 3*int(ground.R)+6*int(ground.G)+int(ground.B) > 1300 {
		return Light.Ink
	}
	return Light.Paper
}
