package orbit

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Covers reports whether an orbit at the given value lies on a branch.
func (f *Family) Covers(b *Branch, o *Orbit, value float64) bool {
	last := b.Nodes[len(b.Nodes)-1]
	if last.Order() != o.Order() || last.Absent != o.Absent || last.Section != o.Section {
		return false
	}
	for i := 1; i < len(b.Nodes); i++ {
		a, c := b.Nodes[i-1].station, b.Nodes[i].station
		slack := math.Abs(a.value-c.value) + 0.02*f.unit()
		if value > min(a.value, c.value)-slack && value < max(a.value, c.value)+slack && f.between(a, c, o.shot, value) {
			return true
		}
	}
	return false
}

// between reports whether an orbit lies along the chord from a to b, counted from any of its points.
func (f *Family) between(a, b *station, s *shot, value float64) bool {
	if a.hasWaypoints() {
		// The section and the parameter may both stand still here, while the period does not.
		if first, last := a.period(), b.period(); math.Abs(s.period()-(first+last)/2) > math.Abs(last-first) {
			return false
		}
		a = &station{shot: a.joined(), value: a.value}
	}
	chord := f.offset(a, b.shot, b.value, 0)
	length := a.length(chord)
	for shift := range s.returns {
		offset := f.offset(a, s, value, shift)
		along := min(max(a.dot(offset, chord)/(length*length), 0), 1)
		floats.AddScaled(offset, -along, chord)
		if a.length(offset) < 0.06*length+1e-5 && a.sameModes(a.point(0), s.point(shift)) {
			return true
		}
	}
	return false
}
