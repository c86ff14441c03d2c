package hybrid

import (
	"math"

	"saltus/core/internal/ode"
)

// Stiff and sliding motion is followed by an implicit method, in Go. Each trial fills in the same
// cells as one of the kernel's, so the rules for impulses need not know which method took it.

// implicit is a run's work space for that. Its components are those of the state.
type implicit struct {
	*Run
	method *ode.Radau
	// passed holds the guards' values at each node, and then the surfaces' shares.
	passed [ode.RadauStages][]float64
	// dormant lists the densities for which the component is the logarithm.
	dormant                []int
	changes, base, shifted []float64
	// keptShare is the fraction of the last step that was left after any cut.
	keptShare float64
}

func (r *Run) newImplicit() *implicit {
	n, size := len(r.variables), len(r.state)
	m := &implicit{
		Run: r, method: ode.NewRadau(size),
		changes: make([]float64, size), base: make([]float64, size), shifted: make([]float64, size),
	}
	variables := make([]int, n)
	for i := range variables {
		variables[i] = i
	}
	m.method.Jacobians = []*ode.Jacobian{ode.NewJacobian([][]int{variables})}
	if r.linear != nil {
		columns := make([][]int, len(r.Smooth))
		for column := range columns {
			for row := range columns {
				columns[column] = append(columns[column], r.tangentComponent(row, column))
			}
		}
		m.method.Jacobians = append(m.method.Jacobians, ode.NewJacobian(columns))
	}
	return m
}

// flowImplicitly advances to the next pause, or until the kernel can take over again.
func (r *Run) flowImplicitly() Pause {
	if r.implicit == nil {
		r.implicit = r.newImplicit()
	}
	for {
		if r.cells[r.stepper.Accepted] != 0 {
			r.moveTo(1)
			r.remeasure()
		}
		r.leaveSurfaceIfDue()
		if !r.stiffness.on && len(r.surfaces) == 0 {
			return flowing
		}
		r.implicit.try()
		r.cells[r.countdown]--
		r.Work += implicitCost
		r.steppedImplicitly = true
		pause := r.attend()
		if r.steppedImplicitly = false; pause != flowing {
			return pause
		}
	}
}

// Rates implements ode.Equations.
func (m *implicit) Rates(s float64, changes, rates []float64) {
	c, d := m.cells, m.stepper
	if c[m.time] = c[d.T1]; s < 1 {
		c[m.time] = c[d.T] + float64(s*c[d.H])
	}
	for i, cell := range m.state {
		c[cell] = c[d.Y[i]] + changes[i]
	}
	for _, i := range m.dormant {
		c[m.state[i]] = c[d.Y[i]]
	}
	m.evaluatePoint()
	c.Load(rates, d.Latest[:len(rates)])
	m.takeOutGrowth(rates)
}

// Tolerances implements ode.Equations.
func (m *implicit) Tolerances(changes, tolerances []float64) {
	c, d := m.cells, m.stepper
	for i, cell := range d.Y1 {
		c[cell] = c[d.Y[i]] + changes[i]
	}
	for _, i := range m.dormant {
		c[d.Y1[i]] = c[d.Y[i]]
	}
	m.call(m.tolerate)
	for i, cell := range d.Y1 {
		tolerances[i] = c[m.tolerances[i]] + float64(64*epsilon*math.Abs(c[cell]))
	}
	for _, i := range m.dormant {
		tolerances[i] = max(m.setting.Rtol, 1e3*epsilon*math.Abs(changes[i]))
	}
}

func (m *implicit) try() {
	c, d := m.cells, m.stepper
	c[d.T1] = min(c[d.T]+c[d.Next], c[d.Stop])
	c[d.H] = c[d.T1] - c[d.T]
	m.findDormant()
	m.differentiate()
	share := m.method.Try(m, c[d.H])
	if share <= 1 {
		share = max(share, m.leaping(), m.followPassengers(), m.waking())
	}
	next := c[d.H] * ode.Growth(share)
	if !(share <= 1) {
		c[d.Accepted], c[d.Next] = 0, next
		return
	}
	if c[d.T1] == c[d.Stop] {
		next = max(next, c[d.Next])
	}
	c[d.Accepted], c[d.Next], m.fitted = 1, next, true
	for i := range m.state {
		m.setDense(i, m.method.Shape(i))
	}
	for _, i := range m.dormant {
		m.setDense(i, ode.Polynomial{})
	}
	m.stiffness.book(c[d.H] * m.fastestRate())
	m.stopAtExit()
}

func (m *implicit) setDense(component int, shape ode.Polynomial) {
	m.cells.Store(m.stepper.Dense[component], shape[1:])
}

// differentiate finds the Jacobians by differences, which steer only Newton's method.
func (m *implicit) differentiate() {
	c, d := m.cells, m.stepper
	clear(m.changes)
	m.Rates(0, m.changes, m.base)
	state := m.method.Jacobians[0]
	for k, v := range m.variables {
		size := math.Abs(c[d.Y[k]])
		if floor := c[v.floor]; finite(floor) {
			size += floor / m.setting.Rtol
		}
		if size < 1e-250 {
			size = max(math.Abs(m.base[k])*c[d.H], 1e-100)
		}
		state.Sizes[k] = size
		m.differentiateBy(state, k, math.Copysign(1.5e-8*size, c[d.Y[k]]))
	}
	if len(m.method.Jacobians) == 1 {
		return
	}
	// The tangents' rates are linear in them, so at the identity they are their own Jacobian.
	tangents := m.method.Jacobians[1]
	for row, v := range m.Smooth {
		tangents.Sizes[row] = state.Sizes[v]
		for column := range m.Smooth {
			c[m.tangents.matrix[row][column]] = 0
		}
		c[m.tangents.matrix[row][row]] = 1
	}
	for i := range m.variables {
		c[m.state[i]] = c[d.Y[i]]
	}
	m.evaluatePoint()
	c.Load(m.shifted, d.Latest[:len(m.shifted)])
	m.takeOutGrowth(m.shifted)
	for row, entries := range tangents.Entries {
		copy(entries, m.shifted[m.tangentComponent(row, 0):])
	}
}

func (m *implicit) differentiateBy(j *ode.Jacobian, k int, by float64) {
	m.changes[k] = by
	m.Rates(0, m.changes, m.shifted)
	m.changes[k] = 0
	for i, row := range j.Entries {
		if row[k] = (m.shifted[i] - m.base[i]) / by; !finite(row[k]) {
			row[k] = 0
		}
	}
}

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
		m.Rates(s, m.method.Changes[k], m.shifted)
		m.passed[k] = m.passed[k][:0]
		for i := range m.guards {
			m.passed[k] = append(m.passed[k], c[m.guards[i].value])
		}
		for _, surface := range m.surfaces {
			m.passed[k] = append(m.passed[k], surface.share)
		}
	}
	for i := range m.guards {
		g := &m.guards[i]
		c[g.end], c[g.endNoise], c[g.turns], c[g.doubt] = c[g.value], c[g.noise], 1, 1
		shape, reach := m.passenger(i, c[g.start])
		switch {
		case m.slidesOn(i):
			c[g.doubt] = 0
		case g.kind == threshold && math.IsNaN(c[g.end]):
			return math.Inf(1)
		case g.pinned < 0:
			m.setDense(g.component, shape)
			allowed := float64(resolution*reach) + float64(10*m.setting.Rtol/valueNoise*c[g.noise])
			if share := wiggle(shape) / allowed; share > worst {
				worst = share
			}
		}
	}
	for k, surface := range m.surfaces {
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
func wiggle(shape ode.Polynomial) float64 { return math.Abs(shape[ode.RadauStages]) / 512 }
