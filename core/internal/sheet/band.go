package sheet

import (
	"math"
	"slices"

	"saltus/internal/scene"
)

// Band fills what lies in a panel between two curves over rising xs. A value that is NaN breaks it.
func (s *Sheet) Band(p Panel, color scene.Color, xs, lows, highs []float64) {
	var upper, lower []scene.Point
	flush := func() {
		if len(upper) > 1 {
			slices.Reverse(lower)
			s.Shapes = append(s.Shapes, scene.Shape{Kind: scene.Band, Color: color, Points: append(upper, lower...)})
		}
		upper, lower = nil, nil
	}
	place := func(x, y float64) scene.Point {
		if p.Y.Log {
			y = max(y, math.SmallestNonzeroFloat64)
		}
		return p.At(x, y)
	}
	for i := 1; i < len(xs); i++ {
		ends := [2][2]scene.Point{{place(xs[i-1], highs[i-1]), place(xs[i], highs[i])}, {place(xs[i-1], lows[i-1]), place(xs[i], lows[i])}}
		if !ends[0][0].Add(ends[0][1]).Add(ends[1][0]).Add(ends[1][1]).Finite() {
			flush()
			continue
		}
		for _, share := range p.cuts(ends) {
			if share > 0 || upper == nil {
				upper, lower = append(upper, p.clamp(ends[0][0].Towards(ends[0][1], share))), append(lower, p.clamp(ends[1][0].Towards(ends[1][1], share)))
			}
		}
	}
	flush()
}

// cuts lists the shares of the way along two segments, one above the other, at which they begin, end or cross an
// edge of b, as far as they lie between its sides.
func (b Box) cuts(segments [2][2]scene.Point) []float64 {
	from, to, left, right := 0.0, 1.0, segments[0][0].X, segments[0][1].X
	if right < b.Left || left > b.Right {
		return nil
	}
	if right > left {
		from, to = max((b.Left-left)/(right-left), 0), min((b.Right-left)/(right-left), 1)
	}
	shares := []float64{from, to}
	for _, segment := range segments {
		for _, edge := range [...]float64{b.Top, b.Bottom} {
			if share := (edge - segment[0].Y) / (segment[1].Y - segment[0].Y); share > from && share < to {
				shares = append(shares, share)
			}
		}
	}
	slices.Sort(shares)
	return shares
}

func (b Box) clamp(p scene.Point) scene.Point {
	return scene.Point{X: min(max(p.X, b.Left), b.Right), Y: min(max(p.Y, b.Top), b.Bottom)}
}
