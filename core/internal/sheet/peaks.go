package sheet

import (
	"slices"

	"saltus/internal/scene"
)

// Peak is a marked maximum of a curve, with its name.
type Peak struct {
	scene.Point
	Text scene.Text
}

// NamePeaks sets each name above or beside its peak, in the order given. It leaves out a name
// that would touch the curve, another peak's mark or an earlier name, or leave the box.
func (s *Sheet) NamePeaks(box Box, curve []scene.Point, peaks []Peak, color scene.Color) {
	const gap, markRadius = 6, 3
	var taken []Box
	for _, p := range peaks {
		taken = append(taken, Box{p.X, p.Y, p.X, p.Y}.Grow(markRadius))
	}
	for _, p := range peaks {
		width := p.Text.Width(NoteSize)
		for _, shift := range [...]scene.Point{{X: -width / 2, Y: -gap}, {X: gap, Y: -1}, {X: -gap - width, Y: -1}, {X: gap, Y: NoteSize / 2}} {
			foot := p.Add(shift)
			place := Box{foot.X, foot.Y - NoteSize, foot.X + width, foot.Y}
			room := place.Grow(2)
			inside := box.Holds(scene.Point{X: place.Left, Y: place.Top}) && box.Holds(scene.Point{X: place.Right, Y: place.Bottom})
			if inside && !slices.ContainsFunc(taken, room.meets) && len(room.Clip(curve)) == 0 {
				s.setLabel(place, p.Text, color)
				taken = append(taken, room)
				break
			}
		}
	}
}

func (b Box) meets(other Box) bool {
	return b.Left < other.Right && other.Left < b.Right && b.Top < other.Bottom && other.Top < b.Bottom
}
