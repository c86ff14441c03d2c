package trace

import (
	"math"

	"saltus/internal/scene"
)

// crowdedStretches is the number of stretches of a path above which its repeats are left out.
const crowdedStretches = 2000

// Overdraw remembers lines to the nearest pixel, so that a cycle which is run a million times costs
// no more to show than its picture needs. The nil value lets every line be drawn.
type Overdraw map[[3][2]int32]struct{}

// Fresh reports whether no line with the same ends and middle has been seen.
func (o Overdraw) Fresh(line []scene.Point) bool {
	if o == nil {
		return true
	}
	var key [3][2]int32
	for i, p := range [...]scene.Point{line[0], line[len(line)/2], line[len(line)-1]} {
		key[i] = [2]int32{int32(math.Floor(p.X)), int32(math.Floor(p.Y))}
	}
	if _, seen := o[key]; seen {
		return false
	}
	o[key] = struct{}{}
	return true
}
