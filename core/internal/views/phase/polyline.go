package phase

import (
	"math"

	"saltus/internal/scene"
)

// pointerReach is how near to a curve the pointer reads it, in pixels.
const pointerReach = 8.0

func lengthOf(line []scene.Point) (sum float64) {
	for i := 1; i < len(line); i++ {
		sum += line[i].Sub(line[i-1]).Length()
	}
	return sum
}

// cutAt parts a line at the first of its points that is beyond a length.
func cutAt(line []scene.Point, length float64) (head, rest []scene.Point) {
	for i := 1; i < len(line); i++ {
		if length <= 0 {
			return line[:i], line[i-1:]
		}
		length -= line[i].Sub(line[i-1]).Length()
	}
	return line, nil
}

// cutAtAngle parts a line where its bends have used up an angle.
func cutAtAngle(line []scene.Point, angle *float64) (head, rest []scene.Point) {
	for i := 1; i < len(line); i++ {
		if *angle <= 0 {
			return line[:i], line[i-1:]
		}
		if i > 1 {
			// For a small bend the chord is the angle.
			*angle -= line[i].Sub(line[i-1]).Unit().Sub(line[i-1].Sub(line[i-2]).Unit()).Length()
		}
	}
	return line, nil
}

// pointAlong returns the point at a positive length along a line, and the heading there.
func pointAlong(line []scene.Point, length float64) (at, heading scene.Point) {
	head, _ := cutAt(line, length)
	end := head[len(head)-1]
	heading = end.Sub(head[len(head)-2]).Unit()
	return end.Sub(heading.Times(lengthOf(head) - length)), heading
}

func distanceFrom(at scene.Point, lines [][]scene.Point) float64 {
	least := math.Inf(1)
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			chord, off := line[i].Sub(line[i-1]), at.Sub(line[i-1])
			along := min(max(off.X*chord.Unit().X+off.Y*chord.Unit().Y, 0), chord.Length())
			least = min(least, off.Sub(chord.Unit().Times(along)).Length())
		}
	}
	return least
}
