package hybrid

import "saltus/core/internal/hybrid/agenda"

// hasten passes the instant in the last step by an express routine, and reports whether it could.
func (r *Run) hasten() bool {
	c, e := r.cells, &r.express
	impulse := r.likelyImpulse()
	if impulse < 0 || r.impulses[impulse].express == nil {
		return false
	}
	compiled := &r.impulses[impulse]
	if r.OnStep != nil && !r.rehearse(compiled) {
		return false
	}
	r.call(compiled.express)
	if c[e.passed] == 0 {
		return false
	}
	r.bookHastenedSteps()

	now := &r.Instant
	// Calls are dear in WebAssembly, and the last instant has mostly left room for one firing.
	if len(now.Firings) != 1 {
		now.Firings = now.Firings[:0]
		now.addFiring(impulse, len(r.variables))
	}
	firing := &now.Firings[0]
	firing.Impulse = impulse
	for i, cell := range e.before {
		now.Arrival.Mantissa[i], now.Arrival.Exponent[i] = c[cell], 0
		firing.Before[i], firing.After[i] = c[cell], c[r.state[i]]
	}
	now.Arrival.T, now.Cause, now.Blurred = c[r.time], compiled.guard, false
	if now.Cause == NoGuard {
		r.passage.agenda.Pass(impulse, 1)
		r.passage.aim()
	} else {
		r.watch.tracks[now.Cause].hurried = 0
	}
	return true
}

// likelyImpulse returns the first whose threshold the last step may have crossed, or else the one clock that has stopped it, or -1.
func (r *Run) likelyImpulse() int {
	c := r.cells
	for i := r.switches; i < len(r.guards); i++ {
		if c[r.guards[i].doubt] != 0 {
			return r.guards[i].impulse
		}
	}
	if t := c[r.trial.T1]; t == c[r.trial.Stop] && t < r.passage.until-agenda.Rounding(t) {
		return r.passage.agenda.Sole(t)
	}
	return -1
}

// rehearse shows the last step while it is still there, if an express routine is going to pass its instant.
// The step must end just as it would unwatched.
func (r *Run) rehearse(compiled *impulse) bool {
	c, e := r.cells, &r.express
	c[e.rehearse] = 1
	r.call(compiled.express)
	if c[e.rehearse] = 0; c[e.clean] == 0 {
		return false
	}
	if compiled.guard == NoGuard {
		r.showStep(1)
	} else {
		r.stretch.fitted = true
		r.showStep(c[r.trial.Fraction], &r.guards[compiled.guard])
	}
	return true
}
