package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

// Where the flow pushes into a switch from both sides, it slides along it with the mixture of the
// two sides' rates that keeps it there (Filippov's rule). Several switches at once have one such
// mixture only if their effects add up.

// surface is a switch that the motion slides on.
type surface struct {
	guard int
	// levers has its own, and those of any other switches that are the same surface in other words.
	levers []lever
	// share is the weight of the lower side at the point, and startShare at the start of the step.
	share, startShare float64
	// change is what the lower side adds to each of a sample's values.
	change []float64
}

// lever is a switch's cell, with its values on the two sides. It holds above while the motion slides.
type lever struct {
	guard        int
	cell         kernel.Cell
	above, below float64
}

func (s *surface) setAbove(c kernel.Lane) {
	for _, l := range s.levers {
		c[l.cell] = l.above
	}
}

func (s *surface) setBelow(c kernel.Lane) {
	for _, l := range s.levers {
		c[l.cell] = l.below
	}
}

// sliding is what a run knows about its surfaces.
type sliding struct {
	surfaces []surface
	// upper is the sample with every switch above. pushes[j][k] is how much the lower side of
	// surface k adds to the rate of guard j.
	upper, mixed, solved []float64
	// mixedGradients has, for each guard that depends on the shares, its derivatives by the
	// variables and then by time.
	mixedGradients [][]float64
	pushes         ode.LU
	// At the time exit, the motion leaves the surface with the guard exitGuard.
	exit      float64
	exitGuard int
}

// addPushGradients lets tangents follow sliding motion, if the rates can jump at all.
func (c *compiler) addPushGradients() {
	jumpy := false
	motion := map[node]node{c.graph.Leaf(expr.Time, 0): c.graph.Const(1)}
	for i, v := range c.Model.Variables {
		motion[c.leaves[i]] = c.rates[i]
		expr.Walk(func(n node) { jumpy = jumpy || n.Compares() || n.Op == expr.Floor }, v.Rate)
	}
	along := c.graph.Along(motion)
	c.tangents.pushSlopes = c.program.Routine(c.program.Block(func(a *kernel.Assignments) {
		for _, value := range c.guardValues[:c.switches] {
			push := c.graph.Const(0)
			if jumpy {
				push = along(value)
			}
			c.tangents.pushGradients = append(c.tangents.pushGradients, c.assignGradient(a, push))
		}
	}))
}

// evaluatePoint computes the rates and the guards at the point.
func (r *Run) evaluatePoint() {
	if len(r.surfaces) == 0 {
		r.call(r.evaluate)
		return
	}
	r.mixSides()
}

// remeasure is evaluatePoint, and starts the next step there.
func (r *Run) remeasure() {
	if len(r.surfaces) == 0 {
		r.call(r.measure)
		return
	}
	r.mixSides()
	for attempt := 0; attempt < 4 && r.returnToSurfaces(); attempt++ {
		r.mixSides()
	}
	for k := range r.surfaces {
		r.surfaces[k].startShare = r.surfaces[k].share
	}
	r.differentiateMixedGuards()
	r.call(r.restart)
}

// sample lists the rates at the point, the guards, and with tangents each surface's push gradient.
func (r *Run) sample(values []float64) []float64 {
	c := r.cells
	r.call(r.evaluate)
	values = values[:0]
	for _, cell := range r.stepper.Latest {
		values = append(values, c[cell])
	}
	for i := range r.guards {
		values = append(values, c[r.guards[i].value])
	}
	if r.linear != nil {
		r.call(r.tangents.pushSlopes)
		for _, s := range r.surfaces {
			for _, cell := range r.tangents.pushGradients[s.guard][:len(r.Smooth)] {
				values = append(values, c[cell])
			}
		}
	}
	return values
}

// solveForShares returns the changes of the shares that would cancel the given push on each guard.
// The next call overwrites them.
func (r *Run) solveForShares(push func(k int, g *guard) float64) []float64 {
	r.solved = r.solved[:0]
	for k, s := range r.surfaces {
		r.solved = append(r.solved, -push(k, &r.guards[s.guard]))
	}
	r.pushes.Solve(r.solved)
	return r.solved
}

func (r *Run) push(g *guard, sample []float64) float64 {
	return float64(r.componentFactor(g) * sample[g.component])
}

func (r *Run) mixSides() {
	c, latest := r.cells, r.stepper.Latest
	for _, s := range r.surfaces {
		s.setAbove(c)
	}
	for k := range r.surfaces {
		s := &r.surfaces[k]
		s.setBelow(c)
		s.change = r.sample(s.change)
		s.setAbove(c)
	}
	r.upper = r.sample(r.upper)
	r.pushes.Reset(len(r.surfaces))
	for k, s := range r.surfaces {
		for i, value := range r.upper {
			s.change[i] -= value
		}
		for j, other := range r.surfaces {
			r.pushes.Rows[j][k] = r.push(&r.guards[other.guard], s.change)
		}
	}
	r.pushes.Factor()
	r.mixed = append(r.mixed[:0], r.upper...)
	for k, share := range r.solveForShares(func(_ int, g *guard) float64 { return r.push(g, r.upper) }) {
		r.surfaces[k].share = share
		for i, change := range r.surfaces[k].change {
			r.mixed[i] += float64(share * change)
		}
	}
	c.Store(latest, r.mixed)
	for i := range r.guards {
		g, value := &r.guards[i], r.mixed[len(latest)+i]
		switch upper := r.upper[len(latest)+i]; {
		case r.slidesOn(i):
			c[latest[g.component]] = 0
		case value != upper && math.Abs(value) <= c[g.noise]+float64(valueNoise*math.Abs(upper)):
			// A guard on the rate of what stands still.
			c[g.value] = 0
		default:
			c[g.value] = value
		}
	}
	if r.linear != nil {
		r.mixTangents()
	}
}

// mixTangents adds to the tangents' rates that a perturbation changes the shares too.
func (r *Run) mixTangents() {
	c, t, latest, n := r.cells, r.tangents, r.stepper.Latest, len(r.Smooth)
	gradients := r.mixed[len(latest)+len(r.guards):]
	for by, v := range r.Smooth {
		for k, slope := range r.solveForShares(func(k int, _ *guard) float64 { return gradients[k*n+by] }) {
			change := r.surfaces[k].change
			c[latest[len(r.state)-1]] += float64(slope * math.Ldexp(change[v], r.exponents[v]))
			for row, moved := range r.Smooth {
				effect := change[moved] * c[t.base[row]] * slope * c[t.drift[by]]
				for column, cell := range t.matrix[by] {
					c[latest[r.tangentComponent(row, column)]] += float64(effect * c[cell])
				}
			}
		}
	}
}

// returnToSurfaces undoes the drift from the surfaces, and reports whether there was any.
func (r *Run) returnToSurfaces() bool {
	c := r.cells
	if !slices.ContainsFunc(r.surfaces, func(s surface) bool { g := &r.guards[s.guard]; return math.Abs(c[g.value]) > c[g.noise]/8 }) {
		return false
	}
	for k, time := range r.solveForShares(func(_ int, g *guard) float64 { return c[g.value] }) {
		// Where the two sides hardly differ across the surface, the way back would be long, and wrong.
		for i, v := range r.variables {
			if !(math.Abs(time*r.surfaces[k].change[i]) <= 1e3*(float64(r.setting.Rtol*math.Abs(c[v.mantissa]))+c[v.floor])) {
				return false
			}
		}
		for i := range r.variables {
			c[r.state[i]] += float64(time * r.surfaces[k].change[i])
		}
	}
	for _, s := range r.surfaces {
		r.pin(&r.guards[s.guard])
	}
	return true
}

// effectsAdd reports whether turning all surfaces' switches does the sum of what each does.
func (r *Run) effectsAdd() bool {
	if len(r.surfaces) < 2 {
		return true
	}
	for _, s := range r.surfaces {
		s.setBelow(r.cells)
	}
	lower := r.sample(nil)
	for _, s := range r.surfaces {
		s.setAbove(r.cells)
	}
	r.mixSides()
	for i := range r.variables {
		rest, size := lower[i]-r.upper[i], math.Abs(r.upper[i])
		for _, s := range r.surfaces {
			rest, size = rest-s.change[i], size+math.Abs(s.change[i])
		}
		if !(math.Abs(rest) <= 1e-10*size) {
			return false
		}
	}
	return true
}
