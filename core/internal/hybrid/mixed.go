package hybrid

import "math"

// A guard may itself depend on a switch that the motion slides on, as one on a rate does. It then
// changes with the shares too, which no compiled derivative knows. Central differences supply them.

// differenceShare of a variable's size balances rounding against curvature.
const differenceShare = 5e-6

// The size of time is at least leastTimeShare of its value, so that a difference shows above rounding.
const leastTimeShare = 1e-4

func (f *field) dependsOnShares(guard int) bool {
	for _, s := range f.surfaces {
		if s.change[len(f.trial.Latest)+guard] != 0 && !f.slidesOn(guard) {
			return true
		}
	}
	return false
}

// differentiateMixedGuards corrects such guards' rates at the point, after mixSides.
func (f *field) differentiateMixedGuards() {
	c, n := f.cells, len(f.variables)
	if f.mixedGradients == nil {
		f.mixedGradients = make([][]float64, len(f.guards))
	}
	needed := false
	for i := range f.guards {
		f.mixedGradients[i] = nil
		if f.dependsOnShares(i) {
			f.mixedGradients[i], needed = make([]float64, n+1), true
		}
	}
	if !needed {
		return
	}
	// A variable that is passing through zero takes its size from how far it moves in a typical time.
	rates, largest, fastest := make([]float64, n), 0.0, 0.0
	for k := range rates {
		rates[k] = math.Abs(c[f.trial.Latest[k]])
		largest, fastest = max(largest, math.Abs(c[f.state[k]])), max(fastest, rates[k])
	}
	typical := largest / fastest
	if typical == 0 || !finite(typical) {
		typical = 1
	}
	for k := range n + 1 {
		cell, size := f.time, max(typical, leastTimeShare*math.Abs(c[f.time]))
		if k < n {
			cell, size = f.state[k], math.Abs(c[f.state[k]])+f.sizes.scale(k)+float64(rates[k]*typical)
		}
		centre, step := c[cell], differenceShare*size
		for _, side := range []float64{step, -step} {
			c[cell] = centre + side
			f.mixSides()
			for i, gradient := range f.mixedGradients {
				if change := c[f.guards[i].value] / (2 * side); gradient != nil && finite(change) {
					gradient[k] += change
				}
			}
		}
		c[cell] = centre
	}
	f.mixSides()
	for i, gradient := range f.mixedGradients {
		if gradient == nil {
			continue
		}
		rate := gradient[n]
		for k := range n {
			rate += float64(gradient[k] * c[f.trial.Latest[k]])
		}
		c[f.trial.Latest[f.guards[i].component]] = rate
	}
}

// measureGradients leaves each guard's derivatives in the tangents' cells, after remeasure.
func (f *field) measureGradients() {
	f.call(f.tangents.slopes)
	for i := 0; f.slides() && i < len(f.mixedGradients); i++ {
		gradient, cells := f.mixedGradients[i], f.tangents.gradients[i]
		if gradient == nil {
			continue
		}
		for row, v := range f.Smooth {
			f.cells[cells[row]] = math.Ldexp(gradient[v], -f.exponents[v])
		}
		f.cells[cells[len(f.Smooth)]] = gradient[len(f.variables)]
	}
}
