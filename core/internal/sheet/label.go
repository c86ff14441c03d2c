package sheet

import (
	"cmp"
	"math"
	"slices"

	"saltus/internal/scene"
)

// cell is the side of the squares in which a sheet notes what it has drawn.
const cell = 6

// labelWeight is how much worse it is to hide a label than a curve.
const labelWeight = 50

// Label sets text beside one of the curves, inside box, where it hides least. Other things being
// equal it keeps near the top.
func (s *Sheet) Label(box Box, curves [][]scene.Point, text scene.Text, color scene.Color) {
	low := func(p, corner scene.Point) float64 { return 3*p.Y/s.Height - p.X/s.Width/10 - corner.X/s.Width/10 }
	if place, cost := s.placeBeside(box, curves, text, low); !math.IsInf(cost, 1) {
		s.setLabel(place, text, color)
	}
}

// Tag is Label, but keeps near the middle of the longest curve, since curves meet at their ends.
// It reports false, and sets nothing, if every place would cover another label.
func (s *Sheet) Tag(box Box, curves [][]scene.Point, text scene.Text, color scene.Color) bool {
	if len(curves) == 0 {
		return false
	}
	middle, _ := along(slices.MaxFunc(curves, func(a, b []scene.Point) int { return cmp.Compare(length(a), length(b)) }), 0.5)
	place, cost := s.placeBeside(box, curves, text, func(p, _ scene.Point) float64 { return p.Sub(middle).Length() / s.Width })
	free := cost < labelWeight
	if free {
		s.setLabel(place, text, color)
	}
	return free
}

// placeBeside returns where text hides least. dislike adds to the cost of a corner beside the point p.
func (s *Sheet) placeBeside(box Box, curves [][]scene.Point, text scene.Text, dislike func(p, corner scene.Point) float64) (best Box, least float64) {
	const places, gap, shortest = 24, 5, 24
	half := scene.Point{X: text.Width(NoteSize) / 2, Y: NoteSize / 2}
	least = math.Inf(1)
	for _, curve := range curves {
		whole := length(curve)
		for i := 0.5; i < places && whole > shortest; i++ {
			p, heading := after(curve, i/places*whole)
			normal := heading.Normal()
			reach := gap + math.Abs(normal.X)*half.X + math.Abs(normal.Y)*half.Y
			for _, side := range [...]float64{reach, -reach} {
				corner := p.Add(normal.Times(side)).Sub(half)
				place := Box{corner.X, corner.Y, corner.X + 2*half.X, corner.Y + 2*half.Y}
				if !box.Holds(corner) || !box.Holds(scene.Point{X: place.Right, Y: place.Bottom}) {
					continue
				}
				cost := dislike(p, corner)
				place.eachCell(func(p scene.Point) { cost += float64(s.crowdAt(p)) })
				if cost < least {
					best, least = place, cost
				}
			}
		}
	}
	return best, least
}

// Note sets text next to a point, inside box, where it hides least. It reports false, and sets
// nothing, if every place would cover another label.
func (s *Sheet) Note(box Box, p scene.Point, text scene.Text, color scene.Color) bool {
	const gap = 7
	half := scene.Point{X: text.Width(NoteSize) / 2, Y: NoteSize / 2}
	best, least := Box{}, math.Inf(1)
	for i, side := range [...]scene.Point{{X: 1, Y: -1}, {X: -1, Y: -1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1}, {X: -1}, {Y: 1}} {
		corner := p.Add(side.Unit().Times(gap)).Shift((side.X-1)*half.X, (side.Y-1)*half.Y)
		place := Box{corner.X, corner.Y, corner.X + 2*half.X, corner.Y + 2*half.Y}
		if !box.Holds(corner) || !box.Holds(scene.Point{X: place.Right, Y: place.Bottom}) {
			continue
		}
		cost := float64(i) / 10
		place.eachCell(func(p scene.Point) {
			if cost += float64(s.crowdAt(p)); s.Labelled(p) {
				cost = math.Inf(1)
			}
		})
		if cost < least {
			best, least = place, cost
		}
	}
	if !math.IsInf(least, 1) {
		s.setLabel(best, text, color)
	}
	return !math.IsInf(least, 1)
}

func (s *Sheet) setLabel(place Box, text scene.Text, color scene.Color) {
	s.Text(text, scene.Point{X: place.Left + place.Width()/2, Y: place.Bottom - 0.22*NoteSize}, scene.Middle, NoteSize, s.Theme.legible(color))
	if label := &s.Shapes[len(s.Shapes)-1]; s.ground != nil {
		if _, ground := s.ground(label.Points[0].Shift(0, -NoteSize/4)); ground.A > 0 {
			label.Halo, label.Color = ground, legibleOn(ground, color, inkOn(ground))
		}
	}
	place.Grow(cell / 2).eachCell(func(p scene.Point) { s.occupy(p, labelWeight) })
}

// Labelled reports whether p lies under a label that Label has placed.
func (s *Sheet) Labelled(p scene.Point) bool { return s.crowd[s.cellAt(p)] == labelWeight }

func (b Box) eachCell(visit func(scene.Point)) {
	for y := b.Top; y <= b.Bottom; y += cell {
		for x := b.Left; x <= b.Right; x += cell {
			visit(scene.Point{X: x, Y: y})
		}
	}
}

func (s *Sheet) cellAt(p scene.Point) int {
	return min(max(int(p.Y/cell)*(int(s.Width/cell)+1)+int(p.X/cell), 0), len(s.crowd)-1)
}

func (s *Sheet) crowdAt(p scene.Point) uint8 {
	for _, line := range s.unnoted {
		s.occupyLine(line)
	}
	s.unnoted = s.unnoted[:0]
	return s.crowd[s.cellAt(p)]
}

func (s *Sheet) occupy(p scene.Point, weight uint8) {
	if i := s.cellAt(p); s.crowd[i] < weight {
		s.crowd[i] = weight
	}
}

func (s *Sheet) occupyLine(line []scene.Point) {
	for i := 1; i < len(line); i++ {
		step := cell / line[i].Sub(line[i-1]).Length()
		for share := 0.0; share < 1; share += step {
			s.occupy(line[i-1].Towards(line[i], share), 1)
		}
	}
}
