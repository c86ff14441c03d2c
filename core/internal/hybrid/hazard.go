package hybrid

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
	"saltus/core/internal/ode"
)

// A random impulse fires when the integral of its hazard reaches an exponential draw from a stream of
// its own (Anderson 2007). Where the hazard holds still between instants, that time is computed. Where it
// flows, the integral less the draw is one more variable, the exposure, with a threshold at zero. No
// caller sees that variable.

type hazard struct {
	impulse int
	// exposure is its variable, or -1.
	exposure int
	// value is the hazard, and margin how far below zero rounding or the solver's error may take it.
	value, margin kernel.Cell
}

// hazardClock is a hazard's state in a run. The last three fields serve one without an exposure.
type hazardClock struct {
	stream chance.Stream
	drawn  uint64
	// At its present rate it is due at the time due. While that rate is 0, left is what remains of its draw.
	rate, due, left float64
}

func (c *compiler) addExposures() {
	m, g, flowing := *c.Model, c.graph, uint64(0)
	m.Variables, m.Impulses = slices.Clone(m.Variables), slices.Clone(m.Impulses)
	for i, v := range m.Variables {
		if v.Rate != nil {
			flowing |= 1 << i
		}
	}
	c.random.hazardOf = slices.Repeat([]int{-1}, len(c.Impulses))
	for i := range m.Impulses {
		impulse := &m.Impulses[i]
		if impulse.Hazard == nil {
			continue
		}
		h := hazard{impulse: i, exposure: -1, value: c.program.Cell(), margin: c.program.Cell()}
		if impulse.Hazard.Uses&(expr.UsesTime|expr.UsesPast) != 0 || expr.Variables(impulse.Hazard)&flowing != 0 {
			h.exposure = len(m.Variables)
			m.Variables = append(m.Variables, model.Variable{Name: fmt.Sprintf("the count of “%s”", impulse.Text), Rate: impulse.Hazard})
			impulse.Threshold = &model.Threshold{Left: g.Leaf(expr.Var, h.exposure), Right: g.Const(0), Direction: model.Rises}
		}
		c.random.hazardOf[i], c.random.hazards = len(c.random.hazards), append(c.random.hazards, h)
	}
	c.Model, c.Impulses = &m, append(slices.Clip(m.Impulses), c.Impulses[len(m.Impulses):]...)
}

// addHazards comes after the impulses.
func (c *compiler) addHazards(guards guardBlocks) {
	rates := c.program.Block(func(a *kernel.Assignments) {
		for _, h := range c.random.hazards {
			value := c.adopt(c.Impulses[h.impulse].Hazard)
			a.Set(h.value, c.place(value))
			// A variable that has only been 0 has no tolerance yet.
			doubt := c.clearlyBeyond(value)
			doubt = doubt.Below(math.MaxFloat64).Select(doubt, c.graph.Const(0))
			a.Set(h.margin, c.place(c.size(value)).Times(valueNoise).Add(doubt))
		}
	})
	c.random.rate = c.program.Routine(rates)
	if c.isChain() {
		c.addLeaps(rates, guards)
	}
}

// mayRunBackward is not zero if some exposure may have fallen during the last trial.
func (c *compiler) mayRunBackward() node {
	doubt := c.graph.Const(0)
	for _, h := range c.random.hazards {
		if h.exposure >= 0 {
			low, _ := ode.SlopeRange(c.method, h.exposure)
			doubt = doubt.Add(low.Below(0))
		}
	}
	return doubt
}

// beginHazards returns the start values of the exposures.
func (l *luck) beginHazards(streams chance.Stream) (exposures []float64) {
	for i, h := range l.random.hazards {
		l.clocks[i] = hazardClock{stream: streams.Part(h.impulse)}
		if l.renew(i) {
			exposures = append(exposures, -l.clocks[i].left)
		}
	}
	return exposures
}

// renew makes a hazard's next draw, and reports whether that has changed the point.
func (l *luck) renew(i int) bool {
	clock, exposure := &l.clocks[i], l.random.hazards[i].exposure
	clock.rate, clock.due, clock.left = 0, math.Inf(1), clock.stream.Exponential(clock.drawn)
	clock.drawn++
	if exposure >= 0 {
		l.cells[l.state[exposure]] = -clock.left
	}
	return exposure >= 0
}

// soonest returns the hazard that is due first at the present rates, or -1, and its time.
func (l *luck) soonest() (first int, due float64) {
	first, due = -1, math.Inf(1)
	for i := range l.clocks {
		if l.clocks[i].due < due {
			first, due = i, l.clocks[i].due
		}
	}
	return first, due
}

// takeHazard makes a random impulse due if its time has come. Of two within rounding, one waits, since
// the other may put an end to its hazard.
func (p *passage) takeHazard() bool {
	t := p.cells[p.time]
	first, due := p.luck.soonest()
	if due > t+agenda.Rounding(t) {
		return false
	}
	p.turns[p.random.hazards[first].impulse].due = true
	return true
}

// reschedule follows the hazards' values at the point.
func (l *luck) reschedule(dg *diagnosis) {
	c := l.cells
	t := c[l.time]
	rounding := agenda.Rounding(t)
	for i := range l.clocks {
		h, clock := &l.random.hazards[i], &l.clocks[i]
		rate := c[h.value]
		switch {
		case !(rate >= -c[h.margin] && rate*rounding < 1):
			dg.failHazard(h)
			return
		case h.exposure >= 0:
			// Even a draw that is lost in rounding lies ahead.
			c[l.guards[l.GuardOf(h.impulse)].side] = -1
		case rate != clock.rate:
			if clock.rate > 0 {
				clock.left = float64((clock.due - t) * clock.rate)
			}
			clock.rate, clock.due = rate, math.Inf(1)
			if rate > 0 {
				clock.due = t + clock.left/rate
			}
		}
		if earliest := t + float64(2*rounding); clock.due < earliest {
			clock.due = earliest
		}
	}
}

// findNegative returns a hazard that is negative within the fraction s of the last step, or nil, and the
// fraction at which it becomes so. It leaves the hazards' values from where that one is clearly negative.
func (l *luck) findNegative(st *stretch, s float64) (*hazard, float64) {
	for i := range l.random.hazards {
		h := &l.random.hazards[i]
		if h.exposure < 0 {
			continue
		}
		st.needDense()
		slope := &l.shape
		for k, cell := range l.trial.Dense[h.exposure] {
			slope[k] = float64(float64(k+1) * l.cells[cell])
		}
		l.slopes = append(slope.Turns(l.slopes[:0]), 1)
		from := 0.0
		for _, to := range l.slopes {
			if to = min(to, s); slope.Value(to) < 0 && l.negativeAt(st, h, to) {
				if atFrom := slope.Value(from); atFrom > 0 {
					from = slope.Root(from, to, atFrom, slope.Value(to))
				}
				return h, from
			}
			from = to
		}
	}
	return nil, 0
}

func (l *luck) negativeAt(st *stretch, h *hazard, s float64) bool {
	st.probeAt(s)
	l.call(l.random.rate)
	return l.cells[h.value] < -l.cells[h.margin]
}

// endsAtNegativeHazard ends the run if a hazard turns negative within the fraction s of the last step.
func (r *Run) endsAtNegativeHazard(s float64) bool {
	h, at := r.luck.findNegative(&r.stretch, s)
	if h == nil {
		return false
	}
	r.showStep(at)
	r.stretch.moveTo(at)
	r.field.remeasure()
	r.end(Undefined, "At t = %.6g %s turns negative.%s", r.cells[r.time], r.nameOf(h), floorAdvice)
	return true
}

const floorAdvice = " A rate of events cannot be; write max(0, …) if it is meant to stop at zero."

func (s *System) nameOf(h *hazard) string {
	return fmt.Sprintf("the rate in “%s”", s.Impulses[h.impulse].Text)
}

// failHazard ends a run in which a hazard is negative, undefined or huge at the point.
func (dg *diagnosis) failHazard(h *hazard) {
	t, rate := dg.cells[dg.time], dg.cells[h.value]
	culprit := dg.blame([]node{dg.Impulses[h.impulse].Hazard}, 0)
	switch {
	case culprit != "":
		dg.report.end(Undefined, "At t = %.6g, in “%s”, %s.", t, dg.Impulses[h.impulse].Text, culprit)
	case rate < 0:
		dg.report.end(Undefined, "At t = %.6g %s is %.6g, which is negative.%s", t, dg.nameOf(h), rate, floorAdvice)
	default:
		dg.report.end(Zeno, "Impulses pile up at t = %.9g: %s grows without bound.", t, dg.nameOf(h))
	}
}
