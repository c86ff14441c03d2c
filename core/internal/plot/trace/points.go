package trace

import (
	"iter"
	"math"

	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// DrawPoints draws a dot for each generation, but once only where many fall on one place.
func (j Pen) DrawPoints(box sheet.Box, color scene.Color, radius float64, points iter.Seq[scene.Point]) {
	drawn := map[[2]int32]bool{}
	var fresh []scene.Point
	for p := range points {
		if cell := [2]int32{int32(p.X / radius * 2), int32(p.Y / radius * 2)}; box.Holds(p) && !drawn[cell] {
			drawn[cell], fresh = true, append(fresh, p)
		}
	}
	j.Marks(box, scene.Dots, color, radius, fresh...)
}

// DotRadius suits so many points scattered over a plane.
func DotRadius(count int) float64 { return min(max(7/math.Pow(float64(count), 0.25), 0.7), 2.8) }
