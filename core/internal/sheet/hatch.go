package sheet

import (
	"slices"

	"saltus/internal/scene"
)

// Hatch shades with diagonals what lies in box of a polygon of any shape.
func (s *Sheet) Hatch(box Box, color scene.Color, corners []scene.Point) {
	const spacing = 5
	var crossings []float64
	for sum := box.Left + box.Top; sum < box.Right+box.Bottom; sum += spacing {
		crossings = crossings[:0]
		for i, p := range corners {
			q := corners[(i+1)%len(corners)]
			if a, b := p.X+p.Y-sum, q.X+q.Y-sum; (a < 0) != (b < 0) && p.Finite() && q.Finite() {
				crossings = append(crossings, p.Towards(q, a/(a-b)).X)
			}
		}
		slices.Sort(crossings)
		for i := 1; i < len(crossings); i += 2 {
			from, to := crossings[i-1], crossings[i]
			for _, piece := range box.Clip([]scene.Point{{X: from, Y: sum - from}, {X: to, Y: sum - to}}) {
				s.Line(Stroke{Color: color, Width: 0.8}, piece...)
			}
		}
	}
}

// Encloses reports whether p lies in a polygon.
func Encloses(corners []scene.Point, p scene.Point) (inside bool) {
	for i, a := range corners {
		if b := corners[(i+1)%len(corners)]; (a.Y < p.Y) != (b.Y < p.Y) && a.Towards(b, (p.Y-a.Y)/(b.Y-a.Y)).X < p.X {
			inside = !inside
		}
	}
	return inside
}
