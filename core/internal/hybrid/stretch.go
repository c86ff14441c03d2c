package hybrid

import (
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

// goMethod is a method that runs in Go, as an ode.Method does in the kernel. Both leave their steps
// in the ode.Trial, so the rules for impulses need not know which took one.
type goMethod interface {
	// try takes one trial from a restart. If that is accepted it has dense output, and each guard has
	// its end, endNoise, turns and doubt.
	try()
	// keep is told what fraction of an accepted trial stands, before the point moves there.
	keep(s float64)
	// persistence is the time over which an error in the rate of variable i adds up in the last trial.
	persistence(i int) float64
}

// stretch is the last step, along which it moves the point.
type stretch struct {
	lane
	field *field
	// by is the method that took it, while it is attended to. It is nil for the kernel's.
	by goMethod
	// fitted is set once it has dense output.
	fitted bool
	// reached has the guards on which the part that is being shown ends.
	reached []*guard
	// kept is where Step.Jacobian saves the cells that it borrows.
	kept []float64
}

// restartAtEnd begins the next step at the end of the last, if that was accepted.
func (st *stretch) restartAtEnd() {
	if st.cells[st.trial.Accepted] != 0 {
		st.moveTo(1)
		st.field.remeasure()
	}
}

// persistence is the time over which a rounding error in the rate of variable i adds up.
func (st *stretch) persistence(i int) float64 {
	if st.by != nil {
		return st.by.persistence(i)
	}
	return st.cells[st.trial.H]
}

// moveTo puts the point at the fraction s of the last step.
func (st *stretch) moveTo(s float64) {
	c, d := st.cells, st.trial
	if s < 1 {
		st.probeAt(s)
		return
	}
	c[st.time] = c[d.T1]
	for i, cell := range st.state {
		c[cell] = c[d.Y1[i]]
	}
}

func (st *stretch) needDense() {
	if !st.fitted {
		st.fitted = true
		st.call(st.fit)
	}
}

// probeAt evaluates the point and the guards on the dense output.
func (st *stretch) probeAt(s float64) {
	st.needDense()
	st.cells[st.trial.Fraction] = s
	if st.remembers() {
		st.memory.recallAt(st.cells[st.trial.T] + float64(s*st.cells[st.trial.H]))
	}
	st.call(st.probe)
	if st.field.slides() {
		st.field.mixSides()
	}
}

func (st *stretch) loadShape(g *guard, shape *ode.Polynomial) {
	st.needDense()
	shape[0] = st.cells[g.start]
	factor := st.componentFactor(g)
	for k, cell := range st.trial.Dense[g.component] {
		shape[k+1] = factor * st.cells[cell]
	}
}

// Step is a stretch of flow that the solver has just passed. It is valid during Run.OnStep.
type Step struct {
	From, To float64
	stretch  *stretch
	fraction float64
	sharp    bool
}

// At writes the state at the fraction s of the stretch, and returns the time there.
func (step Step) At(s float64, state []float64) float64 {
	st := step.stretch
	st.moveTo(s * step.fraction)
	// It ends where the instant begins, and not a rounding error beyond a threshold.
	for k := 0; s == 1 && k < len(st.reached); k++ {
		st.pin(st.reached[k])
	}
	st.values(state)
	if st.noisy() && s > 0 && s < 1 {
		st.luck.roughen(step, state)
	}
	return st.cells[st.time]
}

// Span is the stretch's length, without the rounding of its ends.
func (step Step) Span() float64 { return step.fraction * step.stretch.cells[step.stretch.trial.H] }

// Jacobian writes the derivative of the smooth variables' rates by them, row after row, at the
// fraction s of the stretch. It needs a system with tangents.
func (step Step) Jacobian(s float64, entries []float64) {
	st := step.stretch
	c, t, latest := st.cells, st.tangents, st.trial.Latest
	st.moveTo(s * step.fraction)
	st.kept = st.kept[:0]
	for _, cells := range [...][]kernel.Cell{latest, t.drift, t.base} {
		for _, cell := range cells {
			st.kept = append(st.kept, c[cell])
		}
	}
	// The tangents' rates are linear in them, so at the identity they are the Jacobian.
	for row, v := range st.Smooth {
		for _, cell := range t.matrix[row] {
			c[cell] = 0
		}
		c[t.matrix[row][row]], c[t.drift[row]], c[t.base[row]] = 1, 1, c[st.variables[v].scale]
	}
	st.field.evaluatePoint()
	c.Load(entries, latest[st.tangentComponent(0, 0):][:len(entries)])
	c.Store(latest, st.kept)
	c.Store(t.drift, st.kept[len(latest):])
	c.Store(t.base, st.kept[len(latest)+len(t.drift):])
}
