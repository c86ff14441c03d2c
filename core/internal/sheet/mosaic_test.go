package sheet

import (
	"math"
	"slices"
	"testing"

	"saltus/internal/scene"
)

func TestMosaicFollowsADiscAndHatchesOnlyIt(t *testing.T) {
	const radius, nodes = 0.6, 41
	m := &Mosaic{Tiles: []Tile{{Color: rgb(0xffffff)}, {Color: rgb(0xff8800), Pattern: Rising, Name: "in"}}}
	for i := range nodes {
		m.Xs = append(m.Xs, 2*float64(i)/(nodes-1)-1)
	}
	m.Ys = m.Xs
	// The disc lies off the middle, so that a flipped axis would show.
	distance := func(x, y float64) float64 { return math.Hypot(x-0.2, y-0.3) }
	for node := range nodes * nodes {
		if m.Kinds = append(m.Kinds, 0); distance(m.Xs[node%nodes], m.Ys[node/nodes]) < radius {
			m.Kinds[node] = 1
		}
	}
	axis, cell := Axis{Min: -1, Max: 1}, 2.0/(nodes-1)
	sheet, panel := NewSheet(300, 300, 1, &Light), Panel{Box{Right: 300, Bottom: 300}, axis, axis}
	sheet.Mosaic(panel, m)

	image := sheet.Shapes[0].Image
	for i, pixel := range image.Pixels {
		off := distance(panel.Values(scene.Point{X: float64(i % image.Width), Y: float64(i / image.Width)})) - radius
		if inked := image.Palette[pixel] == m.Tiles[1].Color; math.Abs(off) > cell && inked != (off < 0) {
			t.Fatalf("pixel %d, %v from the rim, has the wrong colour", i, off)
		}
	}
	hatches := slices.DeleteFunc(slices.Clone(sheet.Shapes), func(s scene.Shape) bool { return s.Kind != scene.Line || s.Color.A == math.MaxUint8 })
	for _, hatch := range hatches {
		if distance(panel.Values(hatch.Points[0])) > radius+cell || distance(panel.Values(hatch.Points[1])) > radius+cell {
			t.Errorf("a hatch leaves the disc: %v", hatch.Points)
		}
	}
	name := slices.IndexFunc(sheet.Shapes, func(s scene.Shape) bool { return s.Text.String() == "in" })
	if len(hatches) < 20 || name < 0 || distance(panel.Values(sheet.Shapes[name].Points[0])) > radius/2 {
		t.Errorf("%d hatches, and the name is missing or off the middle", len(hatches))
	}
}
