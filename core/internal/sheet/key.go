package sheet

import (
	"cmp"
	"math"
	"slices"

	"saltus/internal/scene"
)

// Badge is a small shape strung on a curve, which tells it from others without colour. Dashes
// cannot, since they mean a jump or an unstable orbit.
type Badge int

// The page draws the same shapes, in web/style/compare.css.
var badges = [...][]scene.Point{
	nil,
	{{X: -3.4, Y: -3.4}, {X: 3.4, Y: -3.4}, {X: 3.4, Y: 3.4}, {X: -3.4, Y: 3.4}},
	{{Y: -5}, {X: 4.2}, {Y: 5}, {X: -4.2}},
	{{Y: -5}, {X: 4.7, Y: 3.4}, {X: -4.7, Y: 3.4}},
}

// Badge draws an open badge at p. Badge 0 is no shape.
func (s *Sheet) Badge(badge Badge, color scene.Color, p scene.Point) {
	if badge == 0 {
		return
	}
	scaled := func(size float64) (corners []scene.Point) {
		for _, corner := range badges[badge] {
			corners = append(corners, p.Add(corner.Times(size)))
		}
		return corners
	}
	s.Fill(color, scaled(1.15)...)
	s.Fill(s.Theme.Paper, scaled(0.62)...)
	s.occupy(p, 4)
}

// Badges strings badges evenly along the pieces of a curve, but never close to one another.
func (s *Sheet) Badges(badge Badge, color scene.Color, pieces [][]scene.Point) {
	const spacing, apart, most = 90, 46, 14
	total := 0.0
	for _, piece := range pieces {
		total += length(piece)
	}
	step := total / min(max(math.Round(total/spacing), 1), most)
	// Each badge has its own phase, so that curves which coincide show all of theirs.
	next := step * (0.1 + 0.22*float64(badge))
	var placed []scene.Point
	for _, piece := range pieces {
		size := length(piece)
		for ; next < size; next += step {
			p, _ := along(piece, next/size)
			if !slices.ContainsFunc(placed, func(q scene.Point) bool { return q.Sub(p).Length() < apart }) {
				placed = append(placed, p)
				s.Badge(badge, color, p)
			}
		}
		next -= size
	}
}

// Key names a curve in a legend.
type Key struct {
	Badge Badge
	Color scene.Color
	Text  scene.Text
	// Width, unless it is 0, and Dash are those of its stroke.
	Width, Dash float64
}

// Sizes in a legend of curves.
const sample, sampleGap, betweenKeys = 26, 7, 16

// Keys sets a legend of curves along the foot of the sheet, and returns its height.
func (s *Sheet) Keys(keys []Key) float64 {
	margin := float64(leastLeft)
	if s.Width < 400 {
		margin = 2
	}
	places, texts, next := make([]scene.Point, len(keys)), make([]scene.Text, len(keys)), scene.Point{X: margin}
	for i, key := range keys {
		texts[i] = Shortened(key.Text, s.Width-margin-sample-sampleGap)
		width := sample + sampleGap + texts[i].Width(NoteSize)
		if next.X > margin && next.X+width > s.Width {
			next = scene.Point{X: margin, Y: next.Y + leading - 3}
		}
		places[i], next = next, next.Shift(math.Round(width)+betweenKeys, 0)
	}
	height := next.Y + leading
	for i, key := range keys {
		key.Text = texts[i]
		s.key(key, places[i].Shift(0, s.Height-height+12))
	}
	return height
}

// KeysOnTop sets a legend of curves at the right of the first title's line, and reports whether it
// fits beside the width that is taken. Otherwise it sets nothing.
func (s *Sheet) KeysOnTop(keys []Key, taken float64) bool {
	lefts := make([]float64, len(keys))
	left := s.Width - right + betweenKeys
	for i, key := range slices.Backward(keys) {
		left -= math.Round(sample+sampleGap+key.Text.Width(NoteSize)) + betweenKeys
		lefts[i] = left
	}
	for i := 0; i < len(keys) && left >= taken; i++ {
		s.key(keys[i], scene.Point{X: lefts[i], Y: above - 12})
	}
	return left >= taken
}

func (s *Sheet) key(key Key, left scene.Point) {
	s.Line(Stroke{Color: key.Color, Width: cmp.Or(key.Width, 1.9), Dash: key.Dash}, left, left.Shift(sample, 0))
	s.Badge(key.Badge, key.Color, left.Shift(sample/2, 0))
	s.Text(key.Text, left.Shift(sample+sampleGap, 4), scene.Start, NoteSize, s.Theme.Ink)
}

// Shortened cuts text of NoteSize to a width, and ends it with an ellipsis if it had to.
func Shortened(text scene.Text, width float64) scene.Text {
	if text.Width(NoteSize) <= width {
		return text
	}
	text = slices.Clone(text)
	for len(text) > 0 && text.Width(NoteSize) > width-NoteSize {
		last := &text[len(text)-1]
		if runes := []rune(last.Text); len(runes) > 1 {
			last.Text = string(runes[:len(runes)-1])
		} else {
			text = text[:len(text)-1]
		}
	}
	return append(text, scene.Span{Text: "…"})
}
