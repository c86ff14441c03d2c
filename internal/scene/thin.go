package scene

// Thin leaves out, in place, the points without which a line moves by no more than about the tolerance.
// It keeps the ends, and every point at which the line turns back.
func Thin(line []Point, tolerance float64) []Point {
	if len(line) < 3 {
		return line
	}
	kept := line[:1]
	// A segment from the last point kept passes near all that were left out if it heads between left and right.
	var left, right Point
	last, reach := line[0], 0.0
	for _, p := range line[1:] {
		way := p.Sub(kept[len(kept)-1])
		length := way.Length()
		if reach > 0 && !(length >= reach && turn(left, way) >= 0 && turn(way, right) >= 0) {
			kept, way, reach = append(kept, last), p.Sub(last), 0
			length = way.Length()
		}
		if length > 0 {
			side := way.Normal().Times(tolerance / length)
			if bound := way.Sub(side); reach == 0 || turn(left, bound) > 0 {
				left = bound
			}
			if bound := way.Add(side); reach == 0 || turn(bound, right) > 0 {
				right = bound
			}
		}
		last, reach = p, length
	}
	return append(kept, last)
}

// turn is positive if q lies to the side of p that its Normal does.
func turn(p, q Point) float64 { return p.X*q.Y - p.Y*q.X }
