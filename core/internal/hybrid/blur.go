package hybrid

import "math"

// noteBlur compares the guards' rates on arrival with those that the step showed.
func (r *Run) noteBlur() {
	r.Instant.Blurred = false
	for i := r.switches; i < len(r.guards); i++ {
		g, track := &r.guards[i], &r.tracks[i]
		if track.denseSlope == 0 {
			continue
		}
		disagrees := math.Abs(track.slope-track.denseSlope) > math.Abs(track.denseSlope)/2
		track.denseSlope = 0
		r.Instant.Blurred = r.Instant.Blurred || disagrees
		if disagrees && !r.isProbe(g.impulse) {
			r.warn("stiff", g.impulse, r.cells[r.time], "“%s” depends on the rate of a very fast variable, which cannot be computed "+
				"accurately. It may fire wrongly; put it on a slow variable.")
		}
	}
}

// HasTangents reports whether the system carries the variational equations.
func (s *System) HasTangents() bool { return s.tangents != nil }
