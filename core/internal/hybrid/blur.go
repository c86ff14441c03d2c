package hybrid

import "math"

// Striding reports whether the implicit method has taken over, whose steps nothing but change limits.
func (r *Run) Striding() bool { return r.stiffness.on && r.stiffness.saved > 0 }

// HeldBack reports whether stiffness seems to keep the steps short, which it soon will not.
func (r *Run) HeldBack() bool { return r.stiffness.evidence > 0 && r.stiffness.saved == 0 }

// FirstIsSlaved reports whether the first variable has relaxed so much faster than the last step
// that its rate is mostly error.
func (r *Run) FirstIsSlaved() bool {
	const slavedReach = 3000
	return r.stiffness.on && r.stiffness.saved != 0 && -r.implicit.method.Jacobians[0].Entries[0][0]*r.cells[r.stepper.H] > slavedReach
}

// noteBlur compares the guards' rates on arrival with those that the step showed.
func (r *Run) noteBlur() {
	r.Instant.Blurred = false
	for i := r.switches; i < len(r.guards); i++ {
		g, track := &r.guards[i], &r.tracks[i]
		if track.denseSlope == 0 {
			continue
		}
		maxima, disagrees := r.isProbe(g.impulse), math.Abs(track.slope-track.denseSlope) > math.Abs(track.denseSlope)/2
		track.denseSlope = 0
		r.Instant.Blurred = r.Instant.Blurred || disagrees || maxima && r.FirstIsSlaved()
		if disagrees && !maxima {
			r.warn("stiff", g.impulse, r.cells[r.time], "“%s” depends on the rate of a very fast variable, which cannot be computed "+
				"accurately. It may fire wrongly; put it on a slow variable.")
		}
	}
}
