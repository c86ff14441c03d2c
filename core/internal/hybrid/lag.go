package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid/agenda"
)

// MaxPending bounds the jumps of one impulse that wait for their lag to pass.
const MaxPending = 100_000

// Pending is a jump that has had its occasion, and is due when its lag has passed.
type Pending struct {
	Due float64
	// timing is the derivative of Due by a perturbation at the run's start or along each column, or nil if it has none.
	timing []float64
}

// Waiting has the pending jumps of each impulse, earliest first. It is nil for a model without lags.
// A list is only ever cut at the front and extended at the back, so copies may share it.
type Waiting [][]Pending

// Count returns the number of all its jumps.
func (w Waiting) Count() (n int) {
	for _, list := range w {
		n += len(list)
	}
	return n
}

func (w Waiting) next() float64 {
	next := math.Inf(1)
	for _, list := range w {
		if len(list) > 0 {
			next = min(next, list[0].Due)
		}
	}
	return next
}

// firstDue returns the first impulse with a jump that is due at t, or -1.
func (w Waiting) firstDue(t float64) int {
	for i, list := range w {
		if len(list) > 0 && list[0].Due <= t+agenda.Rounding(t) {
			return i
		}
	}
	return -1
}

// Waits reports whether an impulse's jumps can be pending. Those of a clock without a condition
// cannot: it simply ticks later.
func (s *System) Waits(impulse int) bool {
	declared := &s.Impulses[impulse]
	return declared.Lag != nil && (declared.Clock == nil || declared.Condition != nil)
}

// resumeLags checks the lags, and takes over the jumps that are pending at the start.
func (p *passage) resumeLags(from Waiting) {
	for i := range p.Impulses {
		if p.Impulses[i].Lag == nil {
			continue
		}
		if lag := p.cells[p.impulses[i].lag]; !(lag >= 0 && finite(lag)) {
			p.report.end(Undefined, "The lag in “%s” is %.6g, but it must be a number that is not negative.", p.Impulses[i].Text, lag)
		}
		if p.waiting == nil {
			p.waiting = make(Waiting, len(p.Impulses))
		}
		p.waiting[i] = nil
		if i < len(from) {
			p.waiting[i] = slices.Clone(from[i])
		}
		for k := range p.waiting[i] {
			p.waiting[i][k].timing = nil
		}
	}
}

// postpone notes the occasion of an impulse, and reports whether its jump has to wait.
func (p *passage) postpone(impulse int) bool {
	p.now.Occasions = append(p.now.Occasions, impulse)
	t := p.cells[p.time]
	due := t + p.cells[p.impulses[impulse].lag]
	switch {
	case due <= t+agenda.Rounding(t):
		return false
	case len(p.waiting[impulse]) >= MaxPending:
		p.report.end(Limit, "At t = %.6g more than the limit of %d jumps of “%s” are waiting for their lag to pass.",
			t, MaxPending, p.Impulses[impulse].Text)
	case p.hasColumns():
		p.waiting[impulse] = append(p.waiting[impulse], Pending{due, slices.Clone(p.carrier.timing)})
	default:
		p.waiting[impulse] = append(p.waiting[impulse], Pending{due, p.linear.timingOf(impulse)})
	}
	return true
}

// landPending applies the jumps whose lag has passed.
func (p *passage) landPending() {
	for p.report.Outcome.Status == "" {
		impulse := p.waiting.firstDue(p.cells[p.time])
		if impulse < 0 {
			return
		}
		timing := p.waiting[impulse][0].timing
		p.waiting[impulse] = p.waiting[impulse][1:]
		if p.lucky() {
			p.luck.draw(impulse, onLanding)
		}
		p.call(p.impulses[impulse].apply)
		if p.hasColumns() {
			copy(p.carrier.timing, timing)
		}
		p.linear.beginLanding(impulse, timing)
		p.jump(impulse)
		p.linear.endLanding(impulse)
	}
}
