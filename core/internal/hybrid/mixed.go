package hybrid

import "math"

// A guard may itself depend on a switch that the motion slides on, as one on a rate does. It then
// changes with the shares too, which no compiled derivative knows. Central differences supply them.

// differenceShare of a variable's size balances rounding against curvature.
const differenceShare = 5e-6

func (r *Run) dependsOnShares(guard int) bool {
	for _, s := range r.surfaces {
		if s.change[len(r.stepper.Latest)+guard] != 0 && !r.slidesOn(guard) {
			return true
		}
	}
	return false
}

// differentiateMixedGuards corrects such guards' rates at the point, after mixSides.
func (r *Run) differentiateMixedGuards() {
	c, n := r.cells, len(r.variables)
	if r.mixedGradients == nil {
		r.mixedGradients = make([][]float64, len(r.guards))
	}
	needed := false
	for i := range r.guards {
		if r.mixedGradients[i] = nil; r.dependsOnShares(i) {
			r.mixedGradients[i], needed = make([]float64, n+1), true
		}
	}
	if !needed {
		return
	}
	// A variable that is passing through zero takes its size from how far it moves in a typical time.
	rates, largest, fastest := make([]float64, n), 0.0, 0.0
	for k := range rates {
		rates[k] = math.Abs(c[r.stepper.Latest[k]])
		largest, fastest = max(largest, math.Abs(c[r.state[k]])), max(fastest, rates[k])
	}
	typical := largest / fastest
	if typical == 0 || !finite(typical) {
		typical = 1
	}
	for k := range n + 1 {
		cell, size := r.time, max(typical, 1e-4*math.Abs(c[r.time]))
		if k < n {
			cell, size = r.state[k], math.Abs(c[r.state[k]])+r.Scale(k)+float64(rates[k]*typical)
		}
		centre, step := c[cell], differenceShare*size
		for _, side := range []float64{step, -step} {
			c[cell] = centre + side
			r.mixSides()
			for i, gradient := range r.mixedGradients {
				if change := c[r.guards[i].value] / (2 * side); gradient != nil && finite(change) {
					gradient[k] += change
				}
			}
		}
		c[cell] = centre
	}
	r.mixSides()
	for i, gradient := range r.mixedGradients {
		if gradient == nil {
			continue
		}
		rate := gradient[n]
		for k := range n {
			rate += float64(gradient[k] * c[r.stepper.Latest[k]])
		}
		c[r.stepper.Latest[r.guards[i].component]] = rate
	}
}

// measureGradients leaves each guard's derivatives in the tangents' cells, after remeasure.
func (r *Run) measureGradients() {
	r.call(r.tangents.slopes)
	for i := 0; r.Slides() && i < len(r.mixedGradients); i++ {
		gradient, cells := r.mixedGradients[i], r.tangents.gradients[i]
		if gradient == nil {
			continue
		}
		for row, v := range r.Smooth {
			r.cells[cells[row]] = math.Ldexp(gradient[v], -r.exponents[v])
		}
		r.cells[cells[len(r.Smooth)]] = gradient[len(r.variables)]
	}
}
