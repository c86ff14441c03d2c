package hybrid

import (
	"math"
	"slices"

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

// field is the vector field in force: that of the switches' present sides, mixed on each surface
// that the motion slides on. All evaluation of rates and guards in Go goes through it.
type field struct {
	lane
	sizes *magnitudes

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

const (
	// The drift from a surface is undone by at most mostReturns of Newton's steps, none of which may
	// move a variable by more than longestReturn tolerances.
	mostReturns, longestReturn = 4, 1e3
	// Effects add up if what is left is below additiveShare of them, which allows for cancellation.
	additiveShare = 1e-10
)

func (f *field) reset() { f.surfaces, f.exit = f.surfaces[:0], math.NaN() }

// evaluatePoint computes the rates and the guards at the point.
func (f *field) evaluatePoint() {
	f.recall()
	if len(f.surfaces) == 0 {
		f.call(f.evaluate)
		return
	}
	f.mixSides()
}

// remeasure is evaluatePoint, and starts the next step there.
func (f *field) remeasure() {
	f.recall()
	if len(f.surfaces) == 0 {
		f.call(f.measure)
		return
	}
	f.mixSides()
	for range mostReturns {
		moved := f.returnToSurfaces()
		if !moved {
			break
		}
		f.mixSides()
	}
	for k := range f.surfaces {
		f.surfaces[k].startShare = f.surfaces[k].share
	}
	f.differentiateMixedGuards()
	f.call(f.restart)
}

// sample lists the rates at the point, the guards, and with tangents each surface's push gradient.
func (f *field) sample(values []float64) []float64 {
	c := f.cells
	f.call(f.evaluate)
	values = values[:0]
	for _, cell := range f.trial.Latest {
		values = append(values, c[cell])
	}
	for i := range f.guards {
		values = append(values, c[f.guards[i].value])
	}
	if f.hasColumns() {
		return f.samplePushes(values)
	}
	if f.linearizes() {
		f.call(f.tangents.pushSlopes)
		for _, s := range f.surfaces {
			for _, cell := range f.tangents.pushGradients[s.guard][:len(f.Smooth)] {
				values = append(values, c[cell])
			}
		}
	}
	return values
}

// solveForShares returns the changes of the shares that would cancel the given push on each guard.
// The next call overwrites them.
func (f *field) solveForShares(push func(k int, g *guard) float64) []float64 {
	f.solved = f.solved[:0]
	for k, s := range f.surfaces {
		f.solved = append(f.solved, -push(k, &f.guards[s.guard]))
	}
	f.pushes.Solve(f.solved)
	return f.solved
}

func (f *field) push(g *guard, sample []float64) float64 {
	return float64(f.componentFactor(g) * sample[g.component])
}

func (f *field) mixSides() {
	c, latest := f.cells, f.trial.Latest
	f.recall()
	for _, s := range f.surfaces {
		s.setAbove(c)
	}
	for k := range f.surfaces {
		s := &f.surfaces[k]
		s.setBelow(c)
		s.change = f.sample(s.change)
		s.setAbove(c)
	}
	f.upper = f.sample(f.upper)
	f.pushes.Reset(len(f.surfaces))
	for k, s := range f.surfaces {
		for i, value := range f.upper {
			s.change[i] -= value
		}
		for j, other := range f.surfaces {
			f.pushes.Rows[j][k] = f.push(&f.guards[other.guard], s.change)
		}
	}
	f.pushes.Factor()
	f.mixed = append(f.mixed[:0], f.upper...)
	for k, share := range f.solveForShares(func(_ int, g *guard) float64 { return f.push(g, f.upper) }) {
		f.surfaces[k].share = share
		for i, change := range f.surfaces[k].change {
			f.mixed[i] += float64(share * change)
		}
	}
	c.Store(latest, f.mixed)
	for i := range f.guards {
		g, value := &f.guards[i], f.mixed[len(latest)+i]
		switch upper := f.upper[len(latest)+i]; {
		case f.slidesOn(i):
			c[latest[g.component]] = 0
		case value != upper && math.Abs(value) <= c[g.noise]+float64(valueNoise*math.Abs(upper)):
			// A guard on the rate of what stands still.
			c[g.value] = 0
		default:
			c[g.value] = value
		}
	}
	if f.linearizes() {
		f.mixTangents()
	}
	if f.hasColumns() {
		f.mixColumns()
	}
}

// mixTangents adds to the tangents' rates that a perturbation changes the shares too.
func (f *field) mixTangents() {
	c, t, latest, n := f.cells, f.tangents, f.trial.Latest, len(f.Smooth)
	gradients := f.mixed[len(latest)+len(f.guards):]
	for by, v := range f.Smooth {
		for k, slope := range f.solveForShares(func(k int, _ *guard) float64 { return gradients[k*n+by] }) {
			change := f.surfaces[k].change
			c[latest[len(f.state)-1]] += float64(slope * math.Ldexp(change[v], f.exponents[v]))
			for row, moved := range f.Smooth {
				effect := change[moved] * c[t.base[row]] * slope * c[t.drift[by]]
				for column, cell := range t.matrix[by] {
					c[latest[f.tangentComponent(row, column)]] += float64(effect * c[cell])
				}
			}
		}
	}
}

// returnToSurfaces undoes the drift from the surfaces, and reports whether there was any.
func (f *field) returnToSurfaces() bool {
	c := f.cells
	drifted := func(s surface) bool {
		g := &f.guards[s.guard]
		return math.Abs(c[g.value]) > c[g.noise]/wellWithin
	}
	if !slices.ContainsFunc(f.surfaces, drifted) {
		return false
	}
	for k, time := range f.solveForShares(func(_ int, g *guard) float64 { return c[g.value] }) {
		// Where the two sides hardly differ across the surface, the way back would be long, and wrong.
		for i, v := range f.variables {
			if !(math.Abs(time*f.surfaces[k].change[i]) <= longestReturn*(float64(f.tolerance()*math.Abs(c[v.mantissa]))+c[v.floor])) {
				return false
			}
		}
		for i := range f.variables {
			c[f.state[i]] += float64(time * f.surfaces[k].change[i])
		}
	}
	for _, s := range f.surfaces {
		f.pin(&f.guards[s.guard])
	}
	return true
}

// effectsAdd reports whether turning all surfaces' switches does the sum of what each does.
func (f *field) effectsAdd() bool {
	if len(f.surfaces) < 2 {
		return true
	}
	for _, s := range f.surfaces {
		s.setBelow(f.cells)
	}
	lower := f.sample(nil)
	for _, s := range f.surfaces {
		s.setAbove(f.cells)
	}
	f.mixSides()
	for i := range f.variables {
		rest, size := lower[i]-f.upper[i], math.Abs(f.upper[i])
		for _, s := range f.surfaces {
			rest, size = rest-s.change[i], size+math.Abs(s.change[i])
		}
		if !(math.Abs(rest) <= additiveShare*size) {
			return false
		}
	}
	return true
}
