package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Ink follows how much of the paper still shows at each device pixel of a box, as lines of one
// colour are laid over each other.
type Ink struct {
	box           Box
	ratio         float64
	width, height int
	// hidden runs from 0 for bare paper to math.MaxUint8.
	hidden []uint8
}

// NewInk returns one for a box with no lines yet.
func (s *Sheet) NewInk(box Box) *Ink {
	ratio := max(s.Ratio, 1)
	width, height := int((box.Width()+2)*ratio)+1, int((box.Height()+2)*ratio)+1
	return &Ink{box, ratio, width, height, make([]uint8, width*height)}
}

// Shows reports whether a line would change the picture, and if so takes it as drawn. A pixel is full
// after a few lines, so no more lines show than a few for each pixel.
func (k *Ink) Shows(stroke Stroke, line []scene.Point) bool {
	// With as much again from its neighbours' lines, a full pixel leaves 2% of the paper.
	const full = 220
	shows := false
	k.walk(stroke, line, func(pixel *uint8) bool {
		shows = *pixel < full
		return !shows
	})
	if shows {
		// A line shares its ink with the neighbours of a pixel, so it counts for half.
		cover := 0.5 * min(stroke.Width*k.ratio, 1) * float64(stroke.Color.A) / math.MaxUint8
		k.walk(stroke, line, func(pixel *uint8) bool {
			*pixel += uint8(math.Ceil(cover * float64(math.MaxUint8-*pixel)))
			return true
		})
	}
	return shows
}

// walk visits the pixel under each device pixel's length of a line, but not in the gaps of dashes.
func (k *Ink) walk(stroke Stroke, line []scene.Point, visit func(pixel *uint8) (more bool)) {
	corner := scene.Point{X: k.box.Left - 1, Y: k.box.Top - 1}
	dash := stroke.Dash * k.ratio
	// next is how far into a segment the next visit is, and phase how far into a dash and its gap.
	next, phase := 0.0, 0.0
	for i := 1; i < len(line); i++ {
		from, to, visible := k.box.clipSegment(line[i-1], line[i])
		if !visible {
			continue
		}
		from, chord := from.Sub(corner).Times(k.ratio), to.Sub(from).Times(k.ratio)
		length, heading := chord.Length(), chord.Unit()
		for ; next <= length; next, phase = next+1, phase+1 {
			if phase >= 2*dash {
				phase -= 2 * dash
			}
			x, y := int(from.X+next*heading.X), int(from.Y+next*heading.Y)
			gap := dash > 0 && phase > dash
			if !gap && uint(x) < uint(k.width) && uint(y) < uint(k.height) && !visit(&k.hidden[y*k.width+x]) {
				return
			}
		}
		next -= length
	}
}
