package hybrid

import (
	"math"

	"saltus/core/internal/ode"
)

// pace does what a method's own error control cannot: it takes back steps that had no tolerance to
// go by, follows the variables' sizes, and chooses between the methods.
type pace struct {
	lane
	sizes   *magnitudes
	field   *field
	stretch *stretch
	watch   *watch
	report  *report

	stiffness stiffness
	// allowed is work space for the tolerances.
	allowed []float64
}

const (
	// roomySteps, in shortest steps, leave room for several refusals before a stall.
	roomySteps = 1e3
	// A departure that overshoots is tried again overshootCut times as short. Its size counts for at
	// most mostOvershoot times what its first slope would give.
	overshootCut, mostOvershoot = 10, 1e3
)

func (p *pace) reset() {
	p.stiffness, p.cells[p.narrow.refused] = stiffness{needed: leastEvidence}, 0
}

// retryDeparture takes back a step in which a variable first left zero. That step had no error
// control for it, but has shown its scale.
func (p *pace) retryDeparture() {
	c, d, retry := p.cells, p.trial, false
	departs := func(i int) bool { return c[p.variables[i].high] == 0 && math.Abs(c[d.Y1[i]]) > 0 }
	for i := range p.variables {
		if departs(i) && c[d.H] > roomySteps*p.shortestStep() && p.overshoots(i) {
			c[d.Accepted], c[d.Next] = 0, c[d.H]/overshootCut
			return
		}
	}
	for i := range p.variables {
		if size := math.Abs(c[d.Y1[i]]); departs(i) {
			// An unstable step overshoots, and then the first slope is the better guide.
			if first := math.Abs(c[d.Slope[i]]) * c[d.H]; first > 0 {
				size = min(size, mostOvershoot*first)
			}
			// A density cannot leave zero, unless its own past feeds it.
			p.sizes.of[i].density, retry = p.sizes.density(i) && p.keeps(i), true
			p.sizes.setExponent(i, 0)
			p.sizes.setLimits(i, size)
		}
	}
	if retry {
		c[d.Accepted], c[d.Next] = 0, max(c[d.H], p.shortestStep())
		p.coverRounding()
	}
}

// overshoots reports whether the last step was too long to be stable for variable i, which was at zero.
func (p *pace) overshoots(i int) bool {
	c, d := p.cells, p.trial
	p.moveToStart()
	c[p.state[i]] = c[d.Y1[i]]
	p.field.evaluatePoint()
	return p.stretch.by == nil && math.Abs(c[d.Latest[i]]-c[d.Slope[i]])*c[d.H] > ode.ExplicitReach*math.Abs(c[d.Y1[i]])
}

// coverRounding raises the floors to the rounding of the rates. A rate that is a difference of
// nearly equal terms could otherwise never be integrated to the tolerance.
func (p *pace) coverRounding() {
	c := p.cells
	p.moveToStart()
	p.call(p.survey)
	for i := range p.variables {
		m := &p.sizes.of[i]
		if rounding := valueNoise * c[p.variables[i].rateSize] * p.stretch.persistence(i); m.peak > 0 && !m.density && rounding < hugeValue {
			m.rounding = rounding
			p.sizes.setLimits(i, m.peak)
		}
	}
}

// followMagnitudes deals with variables that left their limits during a step without an instant.
func (p *pace) followMagnitudes() Pause {
	c, d := p.cells, p.trial
	for i := range p.variables {
		v, size := &p.variables[i], math.Abs(c[d.Y1[i]])
		switch {
		case size > hugeValue:
			return p.report.blowUp(i, c[d.T1])
		case size >= c[v.low] && size <= c[v.high]:
		case p.sizes.density(i):
			p.stretch.moveTo(1)
			p.sizes.normalize()
			p.field.remeasure()
			return flowing
		default:
			p.sizes.setLimits(i, size)
		}
	}
	return flowing
}
