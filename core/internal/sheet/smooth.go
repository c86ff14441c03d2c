package sheet

import (
	"math"
	"slices"

	"saltus/internal/scene"
)

// Smooth adds points to a curve sampled at rising times, wherever its corners would show in b.
// Each gap is filled by a cubic through four neighbouring samples: the four that bend least, so
// that a true corner does not make its neighbours ripple (Harten's ENO interpolation).
func (b Box) Smooth(times []float64, points []scene.Point) []scene.Point {
	return b.AppendSmooth(nil, times, points)
}

// AppendSmooth is Smooth, but appends its points to a list.
func (b Box) AppendSmooth(smooth []scene.Point, times []float64, points []scene.Point) []scene.Point {
	const shortest, deepest = 4, 40
	if len(points) < 4 {
		return append(smooth, points...)
	}
	smooth = append(slices.Grow(smooth, len(points)), points[0])
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		if chord := to.Sub(from).Length(); chord > shortest && b.Grow(chord).Holds(from) {
			if c, ok := calmestCubic(times, points, i); ok {
				smooth = b.refine(smooth, &c, times[i-1], times[i], from, to, deepest)
			}
		}
		smooth = append(smooth, to)
	}
	return smooth
}

// cubic is a polynomial in Newton's form.
type cubic struct {
	times       [4]float64
	differences [4]scene.Point
}

// calmestCubic chooses among the cubics that pass through the samples i-1 and i.
func calmestCubic(times []float64, points []scene.Point, i int) (best cubic, ok bool) {
	least := math.Inf(1)
	for first := max(i-3, 0); first < i && first+4 <= len(points); first++ {
		c := cubic{[4]float64(times[first:]), [4]scene.Point(points[first:])}
		for order := 1; order < 4; order++ {
			for k := 3; k >= order; k-- {
				c.differences[k] = c.differences[k].Sub(c.differences[k-1]).Times(1 / (c.times[k] - c.times[k-order]))
			}
		}
		if bend := c.differences[3].Length(); bend < least {
			best, least, ok = c, bend, true
		}
	}
	return best, ok
}

func (c *cubic) at(t float64) scene.Point {
	p := c.differences[3]
	for k := 2; k >= 0; k-- {
		p = p.Times(t - c.times[k]).Add(c.differences[k])
	}
	return p
}

// refine appends the points strictly between from and to, halving only what comes near b.
func (b Box) refine(line []scene.Point, c *cubic, early, late float64, from, to scene.Point, depth int) []scene.Point {
	const unseen = 0.1
	t, chord := (early+late)/2, to.Sub(from)
	middle := c.at(t)
	off, normal := middle.Sub(from), chord.Unit().Normal()
	sag := math.Abs(off.X*normal.X + off.Y*normal.Y)
	if _, _, near := b.Grow(2*sag).clipSegment(from, to); depth == 0 || !(sag > unseen) || !near {
		return line
	}
	line = append(b.refine(line, c, early, t, from, middle, depth-1), middle)
	return b.refine(line, c, t, late, middle, to, depth-1)
}
