package hybrid

import "slices"

// passEchoes ends an instant of a run with delays. Its jumps have seen the past from before any break
// that comes back now; the flow goes on with the past from after.
func (p *passage) passEchoes(turned bool) {
	m := p.memory
	for fired := 0; p.report.Outcome.Status == ""; {
		switch {
		case slices.ContainsFunc(p.now.Firings[fired:], p.changesKept):
			m.mark(0)
		case turned || slices.ContainsFunc(p.now.Firings[fired:], func(f Firing) bool { return p.Impulses[f.Impulse].Acts() }):
			m.mark(1)
		}
		if len(p.now.Firings) > fired {
			p.read(&m.point, p.time, p.state)
			m.overlap.hold(&m.record, &m.point)
		}
		fired, turned = len(p.now.Firings), false
		order := m.passEchoes(false)
		if order == noBreak {
			return
		}
		m.mark(order + 1)
		if order > 0 {
			p.field.remeasure()
			continue
		}
		p.afterJump(byEcho)
		p.fireDue()
	}
}

// changesKept reports whether a firing has a jump of a variable that is read with a delay.
func (p *passage) changesKept(f Firing) bool {
	return slices.ContainsFunc(p.impulses[f.Impulse].jumps, func(j jump) bool { return p.keeps(j.variable) })
}

// passStart lets the jumps of an instant see the start values, if those come back at it.
func (p *passage) passStart() {
	if p.memory.passEchoes(true) != noBreak {
		p.afterJump(byEcho)
	}
}
