package hybrid

// hasten passes the instant in the last step by an express routine, and reports whether it could.
func (r *Run) hasten() bool {
	c, e := r.cells, &r.express
	index := r.switches
	for index < len(r.guards) && c[r.guards[index].doubt] == 0 {
		index++
	}
	if index == len(r.guards) || r.guards[index].express == nil {
		return false
	}
	g := &r.guards[index]
	if r.OnStep != nil {
		// The step must be shown while it is still there, and end just as it would unwatched.
		c[e.rehearse] = 1
		r.call(g.express)
		if c[e.rehearse] = 0; c[e.clean] == 0 {
			return false
		}
		r.stretch.fitted = true
		r.showStep(c[r.trial.Fraction], g)
	}
	r.call(g.express)
	if c[e.passed] == 0 {
		return false
	}
	r.bookHastenedSteps()

	now := &r.Instant
	// Calls are dear in WebAssembly, and the last instant has mostly left room for one firing.
	if len(now.Firings) != 1 {
		now.Firings = now.Firings[:0]
		now.addFiring(g.impulse, len(r.variables))
	}
	firing := &now.Firings[0]
	firing.Impulse = g.impulse
	for i, cell := range e.before {
		now.Arrival.Mantissa[i], now.Arrival.Exponent[i] = c[cell], 0
		firing.Before[i], firing.After[i] = c[cell], c[r.state[i]]
	}
	now.Arrival.T, now.Cause, now.Blurred, r.watch.tracks[index].hurried = c[r.time], index, false, 0
	return true
}
