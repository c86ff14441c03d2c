package hybrid

import "math"

// open passes the instant at the start of a run.
func (p *passage) open(entry *Entry) Pause {
	c := p.cells
	for i, v := range p.Model.Variables {
		if !finite(c[p.state[i]]) {
			return p.report.end(Undefined, "The start value of %s is undefined.", v.Name)
		}
	}
	decided := p.modes.settle(true)
	if !decided {
		return p.undecided()
	}
	crossing := entry != nil && entry.Cause != NoGuard
	placed := !crossing || p.linear == nil || p.project(entry)
	if !placed {
		return p.report.end(Undefined, "There is no point of the section here.")
	}
	if entry != nil {
		p.field.backUpOntoSurface(entry.Cause)
		p.modes.backUp()
	}
	p.chooseFirstStep()
	for i := p.switches; i < len(p.guards); i++ {
		g := &p.guards[i]
		// One that is on its surface is taken to be arriving.
		c[g.side] = sign(c[g.value])
		if p.onSurface(g) {
			c[g.side] = -sign(p.slope(g))
			if c[g.side] == 0 {
				c[g.side] = -g.direction
			}
		}
		if entry == nil {
			p.land(g, 0, "the motion starts beyond the threshold of “%s”, which fires only when the flow crosses it.")
		}
	}
	if crossing {
		g := &p.guards[entry.Cause]
		heading := sign(p.slope(g))
		if heading == 0 || !g.acts(heading) {
			return p.report.end(Undefined, "The flow does not cross the section in its direction here.")
		}
		p.watch.tracks[entry.Cause].heading = heading
	}
	if generation := p.generation(); generation >= 0 && entry == nil {
		// The start values of a map are those of the generation at that time.
		p.agenda.Skip(generation, c[p.time])
	}
	p.aim()
	return p.pass()
}

// mostProjections is far more than Newton's method needs from a start near the surface.
const mostProjections = 30

// project moves the point onto a guard's surface by Newton's method.
func (p *passage) project(entry *Entry) bool {
	c, g, gradient := p.cells, &p.guards[entry.Cause], p.linear.Gradient
	for range mostProjections {
		p.field.measureGradients()
		c.Load(gradient, p.tangents.gradients[entry.Cause])
		if entry.Pivot < 0 {
			entry.Pivot = p.sizes.steepest(gradient)
		}
		if p.onSurface(g) {
			return true
		}
		step := c[g.value] / gradient[entry.Pivot]
		if !finite(step) {
			return false
		}
		if entry.Pivot == len(p.Smooth) {
			c[p.time] -= step
		} else {
			v := p.Smooth[entry.Pivot]
			c[p.state[v]] -= math.Ldexp(step, -p.exponents[v])
		}
		p.pin(g)
		p.sizes.normalize()
		p.field.remeasure()
		p.modes.settle(true)
	}
	return false
}

// The first step is firstShare of the time in which a variable would change by its size, which is
// taken to be blindTimescale where none tells.
const firstShare, blindTimescale = 0.02, 1e-4

// chooseFirstStep errs on the small side, since steps grow quickly.
func (p *passage) chooseFirstStep() {
	c, d := p.cells, p.trial
	timescale, informed := 1.0, false
	for i := range p.variables {
		if ratio := math.Abs(c[d.Y[i]] / c[d.Slope[i]]); ratio > 0 && ratio < math.Inf(1) {
			timescale, informed = min(timescale, ratio), true
		}
	}
	if !informed {
		timescale = blindTimescale
	}
	if span := p.until - c[d.T]; span > 0 {
		timescale = min(timescale, span)
	}
	c[p.minStep], c[d.T1] = max(timeNoise*timescale, tiny), c[d.T]
	c[d.Next] = max(firstShare*timescale, roomySteps*p.shortestStep())
}
