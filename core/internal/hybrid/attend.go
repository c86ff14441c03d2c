package hybrid

// attend deals with the trial step that a method stopped at.
func (r *Run) attend() Pause {
	c, d := r.cells, r.trial
	r.hastened = false
	r.stopSkimming()
	inKernel := r.stretch.by == nil
	r.stretch.fitted = !inKernel || r.remembers()
	if r.remembers() && r.memory.overlap.reach > 0 {
		r.memory.reconcile(inKernel || c[d.Accepted] != 0)
	}
	if c[d.Accepted] != 0 {
		if r.hastened = inKernel && r.hasten(); r.hastened {
			return r.count(AtInstant)
		}
		r.pace.retryDeparture()
	}
	if c[d.Accepted] != 0 {
		pause := r.passStep()
		if pause != flowing {
			return pause
		}
	}
	if c[d.Next] < r.shortestStep() {
		return r.stall()
	}
	if c[r.countdown] >= 1 {
		return flowing
	}
	ended := r.diagnosis.watchCrawl()
	if ended {
		return AtEnd
	}
	r.pace.coverRounding()
	if inKernel {
		r.pace.watchStiffness()
	}
	return r.count(AtCheckpoint)
}

// passStep goes through an accepted step as far as its first instant.
func (r *Run) passStep() Pause {
	c, d := r.cells, r.trial
	s, found := r.watch.firstCrossing()
	if r.remembers() && !r.memory.keep(s) {
		return r.end(Limit, "At t = %.6g the longest delay spans more steps than the limit of %d, for all delayed variables together.",
			c[d.T], MaxRemembered)
	}
	if r.lucky() && r.endsAtNegativeHazard(s) {
		return AtEnd
	}
	if r.OnStep != nil {
		r.showStep(s, r.watch.reached()...)
	}
	if r.stretch.by != nil {
		r.stretch.by.keep(s)
	}
	switch {
	case found:
		r.pace.watchCrossing()
		c[d.Next] = r.stepAfterCut(s)
		r.stretch.moveTo(s)
		return r.count(r.passage.pass())
	case c[d.T1] == c[d.Stop]:
		r.stretch.moveTo(1)
		return r.count(r.passage.pass())
	}
	return r.pace.followMagnitudes()
}

// showStep shows the last step up to the fraction s, where it has reached the given guards, to whoever watches.
func (r *Run) showStep(s float64, reached ...*guard) {
	if c, d := r.cells, r.trial; r.OnStep != nil && s > 0 {
		r.stretch.reached = append(r.stretch.reached[:0], reached...)
		r.OnStep(Step{stretch: &r.stretch, fraction: s, sharp: r.Sharp, From: c[d.T], To: min(c[d.T]+float64(s*c[d.H]), c[d.T1])})
	}
}

// count books the steps since the last pause.
func (r *Run) count(pause Pause) Pause {
	taken := CheckpointSteps - int(r.cells[r.countdown])
	r.Steps, r.Work = r.Steps+taken, r.Work+taken
	r.cells[r.countdown] = CheckpointSteps
	if r.Work > MaxSteps && r.Outcome.Status == "" {
		r.end(Limit, "The run stopped at t = %.6g, after the limit of %d steps.", r.cells[r.trial.T], MaxSteps)
	}
	return pause
}

// stall deals with a step size that has shrunk to nothing. A tiny Euler hop shows what lies ahead:
// a guard, beyond which the equations need not hold, or else the fault.
func (r *Run) stall() Pause {
	r.stretch.restartAtEnd()
	var here Point
	r.Now(&here)
	fastest := r.diagnosis.hop(here.T)
	passed := r.watch.findPassed()
	if !passed {
		return r.diagnosis.explainStall(&here, fastest)
	}
	r.cells[r.trial.Next] = roomySteps * r.cells[r.trial.H]
	return r.count(r.passage.pass())
}
