package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid/agenda"
)

// passage applies the rules for an instant (docs/language.md): it finds all that is due at the point,
// fires it in order, and restarts the flow. It keeps the agenda, and so decides where steps stop.
type passage struct {
	lane
	sizes     *magnitudes
	field     *field
	watch     *watch
	modes     *modes
	linear    *linearization
	diagnosis *diagnosis
	report    *report
	// carrier is nil without columns.
	carrier *carrier

	// now is where it describes the instant.
	now *Instant
	// agenda has the clocks, each owned by its impulse, and until is the end of the run.
	agenda agenda.Agenda
	until  float64
	turns  []turn
	// waiting has the jumps that wait for their lag.
	waiting Waiting
	// ticks and times are work space for the agenda.
	ticks []int
	times []float64
}

// turn is an impulse's part in the present instant: due while it waits to fire, and fired once it
// has had its turn.
type turn struct{ due, fired bool }

// pass applies whatever is due at the point, and restarts the flow from there.
func (p *passage) pass() Pause {
	c, now := p.cells, p.now
	p.arrive()
	p.read(&now.Arrival, p.time, p.state)
	now.Firings = now.Firings[:0]
	now.Blurred = p.watch.blurred()
	piledUp := p.watch.accumulates()
	if piledUp {
		return p.report.end(Zeno, "Impulses or switches pile up at t = %.9g: infinitely many would happen before then, so the run stops there.", c[p.time])
	}
	p.linear.enterInstant(now.Cause)
	if p.hasColumns() {
		p.carrier.enter(p.turns)
	}
	turned := p.remembers() && slices.ContainsFunc(p.watch.tracks[:p.switches], func(t track) bool { return t.heading != 0 })
	decided := p.switches == 0 || p.flipSwitches()
	if !decided {
		return p.undecided()
	}
	if p.hasColumns() {
		p.carrier.switched()
	}
	if p.remembers() {
		now.past = p.memory.record
		p.passStart()
	}
	p.fireDue()
	if p.remembers() {
		p.passEchoes(turned)
	}
	if p.report.Outcome.Status == "" {
		p.depart()
	}
	switch {
	case len(now.Firings) == 0 && p.report.Outcome.Status != "":
		return AtEnd
	case now.Cause == NoGuard && len(now.Firings) == 0 && c[p.time] >= p.until:
		return p.finish()
	}
	return AtInstant
}

// arrive finds all that happens at the point up to rounding, and removes that rounding.
func (p *passage) arrive() {
	c, d, now := p.cells, p.trial, p.now
	if stop := c[d.Stop]; stop-c[p.time] <= p.instantWidth() {
		c[p.time] = stop
	}
	now.Cause = NoGuard
	for i := range p.guards {
		if p.watch.tracks[i].heading != 0 {
			p.pin(&p.guards[i])
		}
	}
	p.field.remeasure()
	for i := range p.turns {
		p.turns[i].fired = false
	}
	p.ticks = p.agenda.Take(c[p.time], p.ticks[:0])
	for _, impulse := range p.ticks {
		p.turns[impulse].due = true
	}
	timed := len(p.ticks) > 0
	if p.lucky() && p.takeHazard() {
		timed = true
	}
	if p.waiting != nil {
		now.Occasions, now.Waiting = now.Occasions[:0], append(now.Waiting[:0], p.waiting...)
		timed = timed || p.waiting.firstDue(c[p.time]) >= 0
	}
	for i := range p.guards {
		g, track := &p.guards[i], &p.watch.tracks[i]
		track.value, track.slope = c[g.value], p.slope(g)
		if track.heading == 0 {
			p.watch.coincide(g, track)
		}
		if track.heading == 0 {
			continue
		}
		if g.kind == threshold {
			p.cross(g, track.heading)
		}
		// A threshold is the cause in preference to a switch, and the first declared to the rest.
		if !timed && g.acts(track.heading) && now.Cause < p.switches {
			now.Cause = i
		}
	}
}

// flipSwitches turns the switches that the flow is crossing, and reports whether it can go on.
// A threshold that this carries past zero counts as crossed by the flow.
func (p *passage) flipSwitches() bool {
	decided := p.modes.flip()
	if !decided {
		return false
	}
	c := p.cells
	for i := p.switches; i < len(p.guards); i++ {
		g, track := &p.guards[i], &p.watch.tracks[i]
		if side := sign(c[g.value]); c[g.value] != track.value && track.heading == 0 && side != c[g.side] {
			if side == 0 {
				side = -c[g.side]
			}
			p.cross(g, side)
		}
	}
	return true
}

// cross records that the flow has carried a threshold's guard to the given side.
func (p *passage) cross(g *guard, side float64) {
	p.cells[g.side] = side
	if g.acts(side) {
		p.turns[g.impulse].due = true
	}
}

// fireDue goes through a map's generation, the jumps whose lag has passed, and then the rest.
func (p *passage) fireDue() {
	if i := p.generation(); i >= 0 && p.turns[i].due {
		p.fire(i)
	}
	if p.waiting != nil {
		p.landPending()
	}
	for i := p.nextDue(); i >= 0 && p.report.Outcome.Status == ""; i = p.nextDue() {
		p.fire(i)
	}
}

func (p *passage) nextDue() int {
	for i := range p.turns {
		if k := &p.turns[i]; k.due && !k.fired {
			return i
		}
	}
	return -1
}

// depart records on which side of each threshold the flow leaves, so that leaving is no crossing.
func (p *passage) depart() {
	c := p.cells
	for i := p.switches; i < len(p.guards); i++ {
		g, track := &p.guards[i], &p.watch.tracks[i]
		slope := p.slope(g)
		touching := track.heading != 0 || p.onSurface(g)
		if touching && slope != track.slope {
			// A jump that leaves the flow tangent to a threshold grazes it too.
			p.report.noteClearance(math.Abs(slope) * c[p.trial.Next] * valueNoise / c[g.noise])
		}
		if touching && slope != 0 && (c[g.side] == 0 || sign(slope) != sign(track.slope)) {
			c[g.side] = sign(slope)
		} else if (p.turns[g.impulse].fired || p.field.slides()) && touching && g.direction != 0 && slope == 0 {
			c[g.side] = g.direction
		}
	}
	for i := range p.turns {
		p.turns[i].due = false
	}
	shifted := p.sizes.normalize()
	if shifted {
		p.field.remeasure()
	}
	p.linear.leaveInstant()
	if p.hasColumns() {
		p.carrier.leave()
	}
	if p.lucky() {
		p.departAtRandom()
	}
	p.aim()
}

func (p *passage) finish() Pause { return p.report.end(OK, "The run reached t = %.6g.", p.until) }

func (p *passage) undecided() Pause {
	return p.report.end(Sliding, "At t = %.6g the flow pushes into several switching surfaces at once, "+
		"and Filippov's rule does not decide how it would slide along them.", p.cells[p.time])
}
