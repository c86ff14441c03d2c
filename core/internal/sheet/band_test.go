package sheet

import (
	"math"
	"testing"
)

func TestABandIsCutToItsPanel(t *testing.T) {
	s := NewSheet(100, 100, 1, &Light)
	panel := Panel{Box{Right: 100, Bottom: 100}, Axis{Max: 1}, Axis{Max: 1}}
	// Between y = 0 and y = 2x it covers three quarters of the unit square.
	s.Band(panel, Light.Ink, []float64{-1, 0, 2, 3}, []float64{0, 0, 0, math.NaN()}, []float64{0, 0, 4, 1})
	outline, area := s.Shapes[0].Points, 0.0
	for i, p := range outline {
		q := outline[(i+1)%len(outline)]
		if area += (p.X*q.Y - p.Y*q.X) / 2; !panel.Holds(p) {
			t.Errorf("%v is outside", p)
		}
	}
	if len(s.Shapes) != 1 || math.Abs(math.Abs(area)-7500) > 1e-9 {
		t.Errorf("got %d shapes, and an area of %v", len(s.Shapes), area)
	}
}
