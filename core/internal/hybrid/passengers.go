package hybrid

import (
	"math"

	"saltus/core/internal/ode"
	"saltus/core/internal/root"
)

// An implicit trial integrates only the state. What else must be resolved, or may cut the step short,
// is read off at its nodes.

// resolution is how well a step must resolve the wiggles of a guard or of a share.
const resolution = 1e-5

// followPassengers gives the guards their dense output and their ends. It returns how badly they
// and the surfaces' shares are resolved, where 1 is just good enough.
func (m *implicit) followPassengers() (worst float64) {
	c := m.cells
	if len(m.guards) == 0 {
		return 0
	}
	for k, s := range ode.RadauNodes {
		// A pinned guard has its variable's dense output, and needs only its end.
		if s < 1 && m.allPinned && !m.field.slides() {
			continue
		}
		m.Rates(s, m.radau.Changes[k], m.shifted)
		m.passed[k] = m.passed[k][:0]
		for i := range m.guards {
			m.passed[k] = append(m.passed[k], c[m.guards[i].value])
		}
		for _, surface := range m.field.surfaces {
			m.passed[k] = append(m.passed[k], surface.share)
		}
	}
	for i := range m.guards {
		g := &m.guards[i]
		c[g.end], c[g.endNoise], c[g.turns], c[g.doubt] = c[g.value], c[g.noise], 1, 1
		switch {
		case m.field.slidesOn(i):
			c[g.doubt] = 0
		case g.kind == threshold && math.IsNaN(c[g.end]):
			return math.Inf(1)
		case g.pinned < 0:
			shape, reach := m.passenger(i, c[g.start])
			m.trial.SetDense(c, g.component, shape)
			allowed := float64(resolution*reach) + float64(grazingReach*m.tolerance()/valueNoise*c[g.noise])
			if share := wiggle(shape) / allowed; share > worst {
				worst = share
			}
		}
	}
	for k, surface := range m.field.surfaces {
		shape, _ := m.passenger(len(m.guards)+k, surface.startShare)
		worst = max(worst, wiggle(shape)/resolution)
	}
	return worst
}

// passenger returns the polynomial through one of passed, and its largest size.
func (m *implicit) passenger(index int, start float64) (shape ode.Polynomial, reach float64) {
	var changes [ode.RadauStages]float64
	for k, values := range m.passed {
		changes[k], reach = values[index]-start, max(reach, math.Abs(values[index]))
	}
	shape = ode.Through(changes)
	shape[0] = start
	return shape, max(reach, math.Abs(start))
}

// wiggle is the size of a polynomial's highest Chebyshev term.
func wiggle(shape ode.Polynomial) float64 {
	return math.Abs(shape[ode.RadauStages]) / (1 << (2*ode.RadauStages - 1))
}

// stopAtExit cuts the accepted step short where a surface first stops holding the motion. The
// rates are continuous there, so it is no instant.
func (m *implicit) stopAtExit() {
	c, d := m.cells, m.trial
	m.keptShare = 1
	for k := range m.field.surfaces {
		s, found := m.exitFrom(k)
		if found && s <= m.keptShare {
			m.keptShare, m.field.exitGuard = s, m.field.surfaces[k].guard
			m.field.exit = c[d.T] + float64(s*c[d.H])
		}
	}
	if m.keptShare == 1 {
		return
	}
	m.stretch.probeAt(m.keptShare)
	d.Shorten(c, m.keptShare)
	for i := range m.guards {
		c[m.guards[i].end], c[m.guards[i].endNoise] = c[m.guards[i].value], c[m.guards[i].noise]
	}
}

// exitHalvings place an exit to the rounding of a fraction.
const exitHalvings = 50

// exitFrom finds the first fraction of the step at which surface k no longer holds.
func (m *implicit) exitFrom(k int) (s float64, found bool) {
	holdsAt := func(s float64) bool {
		m.stretch.probeAt(s)
		return m.field.surfaces[k].holds()
	}
	shape, _ := m.passenger(len(m.guards)+k, m.field.surfaces[k].startShare)
	a := 0.0
	for _, b := range append(shape.Turns(nil), 1) {
		if holdsAt(b) {
			a = b
			continue
		}
		return root.Bisect(a, b, exitHalvings, func(s float64) bool { return !holdsAt(s) }).B, true
	}
	return 1, false
}

// leaping is infinite if the implicit trial leaps a feature, and else 0. The slopes are those of the
// polynomial through a feature's values, since the rates of stiff variables are mostly error.
func (m *implicit) leaping() float64 {
	c, n := m.cells, &m.narrow
	if m.switches > 0 && m.outgrows() {
		return math.Inf(1)
	}
	if len(n.features) == 0 {
		return 0
	}
	values := make([][ode.RadauStages]float64, len(n.features))
	for k, s := range ode.RadauNodes {
		m.Rates(s, m.radau.Changes[k], m.shifted)
		m.call(n.gauge)
		for i := range n.features {
			values[i][k] = c[n.features[i].value]
		}
	}
	m.moveToStart()
	m.call(n.gauge)
	for i, changes := range values {
		f := &n.features[i]
		c[f.start], c[f.value] = c[f.value], changes[ode.RadauStages-1]
		for k := range changes {
			changes[k] -= c[f.start]
		}
		shape := ode.Through(changes)
		c[f.fall], c[f.rise] = shape[1], shape[1]
		for _, s := range ode.RadauNodes {
			_, slope := shape.At(s)
			c[f.fall], c[f.rise] = min(c[f.fall], slope), max(c[f.rise], slope)
		}
	}
	m.call(n.judge)
	if c[n.leapt] != 0 {
		return math.Inf(1)
	}
	return 0
}

// outgrows reports whether the implicit trial takes a variable far beyond its size so far. That
// happens past the end of a narrow window, and leaves the part before it lost in rounding.
func (m *implicit) outgrows() bool {
	// Growth by this factor costs the earlier part four digits.
	const mostGrowth = 1e4
	for i, change := range m.radau.Changes[ode.RadauStages-1][:len(m.variables)] {
		if size := m.sizes.scale(i); size > 0 && math.Abs(change) > mostGrowth*size {
			return m.cells[m.trial.H] > leapSteps*m.shortestStep()
		}
	}
	return false
}
