package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/ode"
)

// implicit is the goMethod for stiff and sliding motion: Radau's, applied to the field. Its
// components are those of the state.
type implicit struct {
	lane
	sizes     *magnitudes
	field     *field
	stretch   *stretch
	stiffness *stiffness

	radau   *ode.Radau
	control ode.Control
	// passed holds the guards' values at each node, and then the surfaces' shares.
	passed    [ode.RadauStages][]float64
	allPinned bool
	// dormant lists the densities for which the component is the logarithm.
	dormant                       []int
	start, changes, base, shifted []float64
	// keptShare is the fraction of the last step that was left after any cut.
	keptShare float64
	// guess is what the last trial is good for, if the next starts from expected.
	guess    ode.Guess
	expected []float64
}

const (
	// Newton's method cannot do better than a few roundings of a component, nor than many of a
	// logarithm, whose rate is a quotient.
	stateRounding, logRounding = 64 * epsilon, 1e3 * epsilon
	// jacobianShare of a variable's size, the root of epsilon, is the best for a forward difference.
	jacobianShare = 1.5e-8
	// Below leastSize that share would be lost, and the size comes from the rate, or is probedZero.
	leastSize = 1e-250
)

func newImplicit(st *stretch, sizes *magnitudes, stiffness *stiffness) *implicit {
	size := len(st.state)
	m := &implicit{
		lane: st.lane, sizes: sizes, field: st.field, stretch: st, stiffness: stiffness, radau: ode.NewRadau(size),
		changes: make([]float64, size), base: make([]float64, size), shifted: make([]float64, size),
		start: make([]float64, size), expected: make([]float64, size),
	}
	m.allPinned = !slices.ContainsFunc(m.guards, func(g guard) bool { return g.pinned < 0 })
	variables := make([]int, len(m.variables))
	for i := range variables {
		variables[i] = i
	}
	m.radau.Jacobians = []*ode.Jacobian{ode.NewJacobian([][]int{variables})}
	if m.hasColumns() {
		m.shareJacobian(m.radau.Jacobians[0])
	}
	if m.linearizes() {
		columns := make([][]int, len(m.Smooth))
		for column := range columns {
			for row := range columns {
				columns[column] = append(columns[column], m.tangentComponent(row, column))
			}
		}
		m.radau.Jacobians = append(m.radau.Jacobians, ode.NewJacobian(columns))
	}
	return m
}

// Rates implements ode.Equations.
func (m *implicit) Rates(s float64, changes, rates []float64) {
	c, d := m.cells, m.trial
	c[m.time] = c[d.T1]
	if s < 1 {
		c[m.time] = c[d.T] + float64(s*c[d.H])
	}
	start, changes, latest := m.start[:len(m.state)], changes[:len(m.state)], d.Latest[:len(rates)]
	for i, cell := range m.state {
		c[cell] = start[i] + changes[i]
	}
	for _, i := range m.dormant {
		c[m.state[i]] = start[i]
	}
	m.field.evaluatePoint()
	for i, cell := range latest {
		rates[i] = c[cell]
	}
	if len(m.dormant) > 0 {
		m.takeOutGrowth(rates)
	}
}

// Tolerances implements ode.Equations.
func (m *implicit) Tolerances(changes, tolerances []float64) {
	c, d := m.cells, m.trial
	for i, cell := range d.Y1 {
		c[cell] = m.start[i] + changes[i]
	}
	for _, i := range m.dormant {
		c[d.Y1[i]] = c[d.Y[i]]
	}
	m.call(m.tolerate)
	for i, cell := range d.Y1 {
		tolerances[i] = c[m.tolerances[i]] + float64(stateRounding*math.Abs(c[cell]))
	}
	for _, i := range m.dormant {
		tolerances[i] = max(m.tolerance(), logRounding*math.Abs(changes[i]))
	}
}

func (m *implicit) try() {
	c, d := m.cells, m.trial
	d.Begin(c)
	c.Load(m.start, d.Y)
	m.findDormant()
	m.checkGuess()
	if m.guess != ode.Again {
		m.differentiate()
	}
	share := m.radau.Try(m, c[d.H], m.guess)
	if share <= 1 {
		share = max(share, m.leaping(), m.followPassengers(), m.waking())
	}
	d.Conclude(c, share <= 1, m.nextStep(share))
	m.leaveGuess(share)
	if c[d.Accepted] == 0 {
		return
	}
	m.stretch.fitted = true
	for i := range m.state {
		m.trial.SetDense(c, i, m.radau.Shape(i))
	}
	for _, i := range m.dormant {
		m.trial.SetDense(c, i, ode.Polynomial{})
	}
	if m.stiffness.on {
		m.stiffness.book(c[d.H] * m.fastestRate())
	}
	m.stopAtExit()
}

// forget drops all that earlier trials have taught.
func (m *implicit) forget() { m.guess, m.control = ode.Afresh, ode.Control{} }

func (m *implicit) nextStep(share float64) float64 {
	inLayer := m.control.InLayer(share)
	next := m.control.Next(m.cells[m.trial.H], share)
	if !inLayer {
		return next
	}
	if decay := 1 / m.fastestRate(); decay < next {
		return min(next, max(decay, roomySteps*m.shortestStep()))
	}
	return next
}

// leaveGuess notes how a trial with the given error can help the next.
func (m *implicit) leaveGuess(share float64) {
	switch c, d := m.cells, m.trial; {
	case !finite(share) || len(m.dormant) > 0 || m.field.slides():
		m.guess = ode.Afresh
	case share <= 1:
		m.guess = ode.Onward
		c.Load(m.expected, d.Y1)
	default:
		m.guess = ode.Again
		copy(m.expected, m.start)
	}
}

// checkGuess drops the guess if a step was taken back, or a variable has changed its scale.
func (m *implicit) checkGuess() {
	if len(m.dormant) > 0 || !slices.Equal(m.start, m.expected) {
		m.guess = ode.Afresh
	}
}

// differentiate finds the Jacobians by differences, which steer only Newton's method.
func (m *implicit) differentiate() {
	c, d := m.cells, m.trial
	clear(m.changes)
	m.Rates(0, m.changes, m.base)
	state := m.radau.Jacobians[0]
	for k, v := range m.variables {
		size := math.Abs(c[d.Y[k]])
		if floor := c[v.floor]; finite(floor) {
			size += floor / m.tolerance()
		}
		if size < leastSize {
			size = max(math.Abs(m.base[k])*c[d.H], probedZero)
		}
		state.Sizes[k] = size
		m.differentiateBy(state, k, math.Copysign(jacobianShare*size, c[d.Y[k]]))
	}
	if len(m.radau.Jacobians) == 1 {
		return
	}
	// The tangents' rates are linear in them, so at the identity they are their own Jacobian.
	tangents := m.radau.Jacobians[1]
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
	m.field.evaluatePoint()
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
		row[k] = (m.shifted[i] - m.base[i]) / by
		if !finite(row[k]) {
			row[k] = 0
		}
	}
}

// fastestRate estimates the largest eigenvalue at the start of the last implicit step.
func (m *implicit) fastestRate() float64 {
	rate := m.radau.Jacobians[0].Radius()
	for _, i := range m.dormant {
		rate = max(rate, math.Abs(m.base[i]))
	}
	return rate
}

func (m *implicit) persistence(i int) float64 {
	return min(m.cells[m.trial.H], 1/math.Abs(m.radau.Jacobians[0].Entries[i][i]))
}
