package hybrid

import "math"

// fire applies one impulse, if its condition holds.
func (p *passage) fire(index int) {
	c, compiled := p.cells, &p.impulses[index]
	p.turns[index].fired = true
	if p.lucky() {
		p.occasion(index)
	}
	if p.hasColumns() {
		p.carrier.occasion(index)
	}
	p.call(compiled.apply)
	if c[compiled.allowed] == 0 || p.noisy() && p.repeats(index) || p.waiting != nil && p.Waits(index) && p.postpone(index) {
		return
	}
	p.jump(index)
}

// jump applies the values that an impulse has just computed.
func (p *passage) jump(index int) {
	c, compiled := p.cells, &p.impulses[index]
	for i := range compiled.jumps {
		if j := &compiled.jumps[i]; !(math.Abs(c[j.plain]) <= hugeValue) {
			p.diagnosis.failJump(index, j)
			return
		}
	}
	p.linear.flowOverLag(index, 1)
	if p.hasColumns() {
		p.carrier.beforeJump(index)
	}
	firing := p.now.addFiring(index, p.shown)
	p.values(firing.Before)
	for i := range compiled.jumps {
		j := &compiled.jumps[i]
		value := c[j.plain]
		if shift := c[j.shift]; shift < 0 && p.sizes.density(j.variable) && c[j.scaled] != 0 {
			value = c[j.scaled]
			p.sizes.setExponent(j.variable, p.exponents[j.variable]+int(shift))
		} else if p.exponents[j.variable] != 0 {
			// A term that is not proportional to the tiny density makes the scaled value huge. So does a
			// huge factor, but then the plain value may have been lost with the scale.
			if scaled := c[j.scaled]; scaled != 0 && (math.Abs(scaled) < 1<<(scaleBits/2) || value == 0 && finite(scaled)) {
				value = scaled
			} else {
				p.sizes.setExponent(j.variable, 0)
			}
		}
		c[p.state[j.variable]] = value
	}
	p.values(firing.After)
	if len(compiled.jumps) > 0 {
		p.linear.jump(index)
		if p.hasColumns() {
			p.carrier.jump(index)
		}
		p.afterJump(index)
	}
	if p.hasColumns() {
		p.carrier.afterJump(index)
	}
	p.linear.flowOverLag(index, -1)
	if declared := &p.Impulses[index]; declared.Stops && p.report.Outcome.Status == "" {
		p.report.end(Stopped, "The run stopped at t = %.9g, by “%s”.", c[p.time], declared.Text)
	}
}

// afterJump sees where a jump has put the state, relative to each guard.
func (p *passage) afterJump(impulse int) {
	c := p.cells
	for i := range p.guards {
		p.watch.tracks[i].beforeJump = c[p.guards[i].value]
		if i < p.switches {
			p.watch.tracks[i].heading = 0
		}
	}
	p.field.surfaces = p.field.surfaces[:0]
	p.sizes.normalize()
	p.field.remeasure()
	decided := p.switches == 0 || p.modes.settle(true)
	if !decided {
		p.undecided()
		return
	}
	for i := p.switches; i < len(p.guards); i++ {
		g, track := &p.guards[i], &p.watch.tracks[i]
		if c[g.value] == track.beforeJump {
			continue
		}
		from := c[g.side]
		c[g.side] = sign(c[g.value])
		if p.onSurface(g) {
			c[g.side] = 0
		}
		track.heading = 0
		switch {
		case g.impulse == impulse:
		case impulse >= 0 && impulse == p.generation() && !p.Impulses[g.impulse].Threshold.Closed, impulse == byEcho && g.doubtsRise:
			p.carry(g, from)
		case p.lucky() && impulse >= 0 && p.Impulses[impulse].Hazard != nil && g.discrete && !p.Impulses[g.impulse].Threshold.Closed:
			p.carry(g, from)
		default:
			p.land(g, from, "a jump skips the threshold of “%s”, which fires only when the flow crosses it.")
		}
	}
}

// byEcho stands for the impulse where a jump has come back through a delay.
const byEcho = -1

// carry deals with a threshold's guard that has been moved from the given side as if by the flow.
func (p *passage) carry(g *guard, from float64) {
	if from != 0 && p.cells[g.side] != from {
		p.cross(g, -from)
	}
}

// land deals with a threshold's guard that has come to its side by other means than the flow:
// by a jump from the given side, or at the start if that is 0.
func (p *passage) land(g *guard, from float64, skipped string) {
	side, on := p.cells[g.side], p.onSurface(g)
	switch {
	case p.Impulses[g.impulse].Threshold.Closed:
		if on || side == g.direction {
			p.turns[g.impulse].due = true
		}
	case p.turns[g.impulse].due:
	case from == 0 && !on && side == g.direction, from != 0 && side != from && g.acts(-from):
		p.report.warn("skipped", g, skipped)
	}
}
