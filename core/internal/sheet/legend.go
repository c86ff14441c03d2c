package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Legend explains a mosaic: a colour bar if it has a ramp, and a line for each entry.
type Legend struct {
	Ramp Ramp
	// Scale spans the ramp. Where it holds 0 and Centred is set, that is the middle of the ramp.
	Scale   Axis
	Centred bool
	Entries []Entry
}

// Entry is a swatch with its meaning.
type Entry struct {
	Tile
	Text scene.Text
}

// Level places a value on the ramp.
func (l *Legend) Level(v float64) float64 {
	share := l.Scale.Share(v)
	switch {
	case !l.Centred:
	case v < 0:
		share = 0.5 - 0.5*v/l.Scale.Min
	default:
		share = 0.5 + 0.5*v/l.Scale.Max
	}
	if share > 0 {
		return min(share, 1)
	}
	return 0
}

// Sizes in a legend.
const swatchWidth, swatchHeight, leading, barRoom = 22, 14, 21, 40

func (e Entry) width() float64 { return swatchWidth + 7 + 0.94*e.Text.Width(NoteSize) + 14 }

// PanelWithLegend fills the sheet with a panel and its legend: beside it if there is room, and
// otherwise under it.
func (s *Sheet) PanelWithLegend(x, y Axis, l *Legend) Panel {
	// The panel keeps its size while entries come and go, unless one is very long.
	width, height := 132.0, float64(leading*len(l.Entries))
	for _, entry := range l.Entries {
		width = max(width, 44*math.Ceil(entry.width()/44))
	}
	if l.Ramp != nil {
		height += 100
	}
	if s.Width-width >= 440 && height < s.Height-above {
		panel := s.PanelsIn(Box{Right: s.Width - width, Bottom: s.Height}, x, y)[0]
		left, top := panel.Right+18, panel.Top
		if l.Ramp != nil {
			bottom := max(panel.Bottom-float64(leading*len(l.Entries))-8*float64(min(len(l.Entries), 1)), top+90)
			s.colorBar(Box{left, top, left + swatchHeight, bottom}, l)
			top = bottom + 15
		}
		for i, entry := range l.Entries {
			s.entry(scene.Point{X: left, Y: top + float64(leading*i)}, entry)
		}
		return panel
	}
	margin := float64(leastLeft)
	if s.Width < 400 {
		margin = 2
	}
	places, next := make([]scene.Point, len(l.Entries)), scene.Point{X: margin}
	if l.Ramp != nil {
		next.Y = barRoom
	}
	for i, entry := range l.Entries {
		if next.X > margin && next.X+entry.width() > s.Width+10 {
			next = scene.Point{X: margin, Y: next.Y + leading}
		}
		places[i], next = next, next.Shift(math.Round(entry.width()), 0)
	}
	top := max(s.Height-max(next.Y+leading, 2*leading), s.Height/2)
	panel := s.PanelsIn(Box{Right: s.Width, Bottom: top - 4}, x, y)[0]
	if l.Ramp != nil {
		s.colorBar(Box{panel.Left, top, panel.Right, top + 10}, l)
	}
	for i, entry := range l.Entries {
		s.entry(places[i].Shift(0, top), entry)
	}
	return panel
}

func (s *Sheet) entry(corner scene.Point, e Entry) {
	box := Box{corner.X, corner.Y, corner.X + swatchWidth, corner.Y + swatchHeight}
	s.Fill(e.Color, box.corners()...)
	s.texture(box, e.Pattern, func(scene.Point) (Pattern, scene.Color) { return e.Pattern, e.Color })
	s.Outline(box)
	s.Text(e.Text, corner.Shift(swatchWidth+7, swatchHeight-2.5), scene.Start, NoteSize, s.Theme.Ink)
}

// colorBar runs along the longer side of its box.
func (s *Sheet) colorBar(box Box, l *Legend) {
	const steps = 128
	upright := box.Height() > box.Width()
	image := scene.Image{Width: steps}
	for i := range steps {
		image.Palette = append(image.Palette, l.Ramp.At(l.Level(l.Scale.Value((float64(i)+0.5)/steps))))
		if image.Pixels = append(image.Pixels, byte(i)); upright {
			image.Width, image.Pixels[i] = 1, byte(steps-1-i)
		}
	}
	corners := box.corners()
	s.Shapes = append(s.Shapes, scene.Shape{Kind: scene.Raster, Points: []scene.Point{corners[0], corners[2]}, Image: image})
	s.Outline(box)
	for _, tick := range l.Scale.Ticks(max(box.Height()/44, box.Width()/64)) {
		if share := l.Scale.Share(tick.Value); upright {
			foot := corners[2].Towards(corners[1], share)
			s.Rule(s.Theme.Muted, foot, foot.Shift(4, 0))
			s.Text(tick.Label, foot.Shift(8, 4), scene.Start, TickSize, s.Theme.Muted)
		} else {
			foot := corners[3].Towards(corners[2], share)
			s.Rule(s.Theme.Muted, foot, foot.Shift(0, 4))
			foot.X = min(foot.X, s.Width-tick.Label.Width(TickSize)/2-1)
			s.Text(tick.Label, foot.Shift(0, 17), scene.Middle, TickSize, s.Theme.Muted)
		}
	}
}
