package locus

import "math"

// Box has the low and the high end of each parameter. Distances in it are shares of its sides.
type Box [2][2]float64

func (b Box) offset(from, to [2]float64) (x, y float64) {
	return (to[0] - from[0]) / (b[0][1] - b[0][0]), (to[1] - from[1]) / (b[1][1] - b[1][0])
}

func (b Box) apart(p, q [2]float64) float64 { return math.Hypot(b.offset(p, q)) }

// aside is the distance of a place from a segment.
func (b Box) aside(p, from, to [2]float64) float64 {
	x, y := b.offset(from, p)
	dx, dy := b.offset(from, to)
	share := 0.0
	if dx != 0 || dy != 0 {
		share = min(max((x*dx+y*dy)/(dx*dx+dy*dy), 0), 1)
	}
	return math.Hypot(x-share*dx, y-share*dy)
}

// inset is the distance of a place from the nearest edge.
func (b Box) inset(p [2]float64) float64 {
	x, y := b.offset([2]float64{b[0][0], b[1][0]}, p)
	return min(x, 1-x, y, 1-y)
}
