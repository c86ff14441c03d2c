package hybrid

import "math"

// attend deals with the trial step that the kernel stopped at.
func (r *Run) attend() Pause {
	c, d := r.cells, r.stepper
	if r.fitted = r.steppedImplicitly; c[d.Accepted] != 0 && !r.steppedImplicitly && r.hasten() {
		return r.count(AtInstant)
	}
	if c[d.Accepted] != 0 && !r.retryDeparture() {
		if pause := r.passStep(); pause != flowing {
			return pause
		}
	}
	if c[d.Next] < r.shortestStep() {
		return r.stall()
	}
	if c[r.countdown] >= 1 {
		return flowing
	}
	if r.crawlsTo0Over0() {
		return AtEnd
	}
	r.coverRounding()
	if !r.steppedImplicitly {
		r.watchStiffness()
	}
	return r.count(AtCheckpoint)
}

// passStep goes through an accepted step as far as its first instant.
func (r *Run) passStep() Pause {
	c, d := r.cells, r.stepper
	s, found := r.firstCrossing()
	r.showStep(s)
	if r.steppedImplicitly {
		r.implicit.grow(s)
	}
	switch {
	case found:
		r.watchCrossing()
		r.cutStep(s)
		r.moveTo(s)
		return r.count(r.passInstant())
	case c[d.T1] == c[d.Stop]:
		r.moveTo(1)
		return r.count(r.passInstant())
	}
	return r.followMagnitudes()
}

// showStep shows the last step up to the fraction s to whoever watches.
func (r *Run) showStep(s float64) {
	if c, d := r.cells, r.stepper; r.OnStep != nil && s > 0 {
		r.OnStep(Step{run: r, fraction: s, From: c[d.T], To: min(c[d.T]+float64(s*c[d.H]), c[d.T1])})
	}
}

// After a step that is cut at the fraction s, the next is at most cutReach × s as long, but not
// less than leastCutShare.
const cutReach, leastCutShare = 64, 0.25

// cutStep plans the next step. The rest of this one is thrown away, so it gives no reason to try a
// longer one.
func (r *Run) cutStep(s float64) {
	c, d := r.cells, r.stepper
	c[d.Next] = max(min(c[d.Next], c[d.H]*min(1, max(leastCutShare, cutReach*s))), 100*r.shortestStep())
}

// count books the steps since the last pause.
func (r *Run) count(pause Pause) Pause {
	taken := CheckpointSteps - int(r.cells[r.countdown])
	r.Steps, r.Work = r.Steps+taken, r.Work+taken
	r.cells[r.countdown] = CheckpointSteps
	if r.Work > MaxSteps && r.Outcome.Status == "" {
		r.end(Limit, "The run stopped at t = %.6g, after the limit of %d steps.", r.cells[r.stepper.T], MaxSteps)
	}
	return pause
}

// moveTo puts the point at the fraction s of the last step.
func (r *Run) moveTo(s float64) {
	c, d := r.cells, r.stepper
	if s < 1 {
		r.probeAt(s)
		return
	}
	c[r.time] = c[d.T1]
	for i, cell := range r.state {
		c[cell] = c[d.Y1[i]]
	}
}

// moveToStart puts the point where the next trial starts.
func (r *Run) moveToStart() {
	c, d := r.cells, r.stepper
	c[r.time] = c[d.T]
	for i, cell := range r.state {
		c[cell] = c[d.Y[i]]
	}
}

func (r *Run) needDense() {
	if !r.fitted {
		r.fitted = true
		r.call(r.fit)
	}
}

// probeAt evaluates the point and the guards on the dense output.
func (r *Run) probeAt(s float64) {
	r.needDense()
	r.cells[r.stepper.Fraction] = s
	if r.call(r.probe); r.Slides() {
		r.mixSides()
	}
}

func (r *Run) shortestStep() float64 {
	return max(r.cells[r.minStep], timeNoise*math.Abs(r.cells[r.stepper.T1]))
}

// chooseFirstStep errs on the small side, since steps grow quickly.
func (r *Run) chooseFirstStep() {
	c, d := r.cells, r.stepper
	timescale, informed := 1.0, false
	for i := range r.variables {
		if ratio := math.Abs(c[d.Y[i]] / c[d.Slope[i]]); ratio > 0 && ratio < math.Inf(1) {
			timescale, informed = min(timescale, ratio), true
		}
	}
	if !informed {
		timescale = 1e-4
	}
	if span := r.until - c[d.T]; span > 0 {
		timescale = min(timescale, span)
	}
	c[r.minStep], c[d.T1] = max(timeNoise*timescale, 1e-300), c[d.T]
	c[d.Next] = max(0.02*timescale, 1e3*r.shortestStep())
}

// Step is a stretch of flow that the solver has just passed. It is valid during Run.OnStep.
type Step struct {
	From, To float64
	run      *Run
	fraction float64
}

// At writes the state at the fraction s of the stretch, and returns the time there.
func (step Step) At(s float64, state []float64) float64 {
	r := step.run
	r.moveTo(s * step.fraction)
	r.values(state)
	return r.cells[r.time]
}

// values writes the variables at the point.
func (r *Run) values(state []float64) {
	for i, exponent := range r.exponents {
		state[i] = r.cells[r.state[i]]
		if exponent != 0 {
			state[i] = math.Ldexp(state[i], exponent)
		}
	}
}
