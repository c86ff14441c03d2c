package hybrid

import "gonum.org/v1/gonum/floats"

// A perturbation moves an occasion, and so the jump that follows it after a lag. By then the state no
// longer tells how far, so the pending jump carries that derivative, and adds a kick to the tangents.

// timingOf returns the derivative of the time of an impulse's occasion at this instant, by a
// perturbation at the run's start.
func (l *linearization) timingOf(impulse int) []float64 {
	if l == nil {
		return nil
	}
	timing := make([]float64, len(l.Smooth))
	for k, delay := range l.delay {
		floats.AddScaled(timing, delay+l.lags[impulse][k], l.Flow.RawRowView(k))
	}
	return timing
}

// beginLanding lets perturbed trajectories flow on to the time of their own pending jump.
func (l *linearization) beginLanding(impulse int, timing []float64) {
	if l == nil {
		return
	}
	// An occasion at this very instant has nothing to do with it.
	l.lags[impulse], l.spare = l.spare, l.lags[impulse]
	if l.timing = timing; timing != nil {
		l.Kicked = true
		l.flowOverTiming(1)
	}
}

func (l *linearization) endLanding(impulse int) {
	if l == nil {
		return
	}
	l.lags[impulse], l.spare = l.spare, l.lags[impulse]
	if l.timing != nil {
		l.flowOverTiming(-1)
	}
	l.timing = nil
}

func (l *linearization) flowOverTiming(direction float64) {
	for row, v := range l.Smooth {
		floats.AddScaled(l.Kick.RawRowView(row), direction*l.rate(v), l.timing)
	}
}
