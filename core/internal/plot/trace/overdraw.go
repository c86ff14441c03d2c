package trace

import (
	"math"

	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// crowdedStretches is the number of stretches of a path above which those that add nothing are left out.
const crowdedStretches = 2000

// Overdraw remembers lines to the nearest pixel, so that a cycle which is run a million times costs
// no more to show than its picture needs.
type Overdraw map[uint64]struct{}

// Fresh reports whether no line with the same ends and middle has been seen lately.
func (o Overdraw) Fresh(first, middle, last scene.Point) bool {
	// The multiplier is 2⁶⁴ over the golden ratio, as in Knuth's hashing.
	const mostRemembered, multiplier = 1 << 16, 0x9e3779b97f4a7c15
	var key uint64
	for _, p := range [...]scene.Point{first, middle, last} {
		key = (key ^ key>>32 ^ uint64(uint32(int64(math.Floor(p.X))))<<32 ^ uint64(uint32(int64(math.Floor(p.Y))))) * multiplier
	}
	if _, seen := o[key]; seen {
		return false
	}
	if len(o) >= mostRemembered {
		clear(o)
	}
	o[key] = struct{}{}
	return true
}

// crowd sifts the lines of one stroke along a crowded path. The nil value lets every line be drawn.
type crowd struct {
	seen  Overdraw
	ink   *sheet.Ink
	drawn int
}

// fresh is Overdraw.Fresh for the samples from first up to but not end.
func (c *crowd) fresh(line Line, first, end int) bool {
	return c == nil || c.seen.Fresh(line(first), line(first+(end-first)/2), line(end-1))
}

// shows leaves out a line that lies on earlier ones all along, as in chaos most do, once there are many.
func (c *crowd) shows(stroke sheet.Stroke, points []scene.Point) bool {
	if c == nil {
		return true
	}
	c.drawn++
	return c.ink.Shows(stroke, points) || c.drawn <= crowdedStretches
}
