package hybrid

import (
	"math"

	"saltus/core/internal/ode"
)

const (
	// An explicit step covers about explicitReach over the largest eigenvalue.
	explicitReach = 6
	// An implicit step takes as long as implicitCost explicit ones: the median of BenchmarkImplicitCost.
	implicitCost = 15
	// The implicit method is left after wastedSteps in a row that fewSteps explicit ones would match.
	wastedSteps, fewSteps = 12, 5
	// It is tried after leastEvidence checkpoints that look stiff, and after twice as many each time
	// that it has not paid off. At mostEvidence such tries cost 1% of the steps between them, and a
	// longer wait would only delay one that pays.
	leastEvidence, mostEvidence = 6, 100 * wastedSteps * implicitCost / CheckpointSteps
)

// stiffness decides between the two methods.
type stiffness struct {
	on                       bool
	evidence, needed, wasted int
	// saved is the balance since the method was turned on, in explicit steps.
	saved float64
}

// book notes an implicit step whose size times the largest eigenvalue is reach.
func (s *stiffness) book(reach float64) {
	if !s.on {
		return
	}
	s.saved += reach/explicitReach - implicitCost
	if s.wasted++; reach > fewSteps*explicitReach {
		s.wasted = 0
	}
	if s.wasted < wastedSteps {
		return
	}
	needed := leastEvidence
	if s.saved < 0 {
		needed = min(2*s.needed, mostEvidence)
	}
	*s = stiffness{needed: needed}
}

// watchStiffness looks at the explicit step that ended at a checkpoint.
func (r *Run) watchStiffness() {
	c, s := r.cells, &r.stiffness
	r.call(r.tolerate)
	c.Load(r.allowed, r.tolerances)
	if r.heldBackByFeatures() || r.stepper.Stiffness(c, r.allowed) > explicitReach/2 || r.heldBackByDormant() {
		s.evidence++
	} else {
		s.evidence /= 2
	}
	if s.evidence >= s.needed {
		s.on = true
		c[r.stepper.Next] *= 4
	}
}

// overshoots reports whether the last step was too long to be stable for variable i, which was at zero.
func (r *Run) overshoots(i int) bool {
	c, d := r.cells, r.stepper
	r.moveToStart()
	c[r.state[i]] = c[d.Y1[i]]
	r.evaluatePoint()
	return !r.steppedImplicitly && math.Abs(c[d.Latest[i]]-c[d.Slope[i]])*c[d.H] > explicitReach*math.Abs(c[d.Y1[i]])
}

// watchCrossing looks at a step in which a threshold is crossed. The error of a stiff variable is
// magnified in its rate, and a guard on that may be crossed so often that no checkpoint comes.
func (r *Run) watchCrossing() {
	const shortFlight = 8
	for i := r.switches; i < len(r.guards); i++ {
		g, track := &r.guards[i], &r.tracks[i]
		switch {
		case track.heading == 0 || g.pinned >= 0:
		case r.steppedImplicitly && r.stiffness.on:
			var shape ode.Polynomial
			r.loadShape(g, &shape)
			_, slope := shape.At(track.root)
			track.denseSlope = slope / r.cells[r.stepper.H]
		case !r.steppedImplicitly && r.cells[r.countdown] > CheckpointSteps-shortFlight:
			r.watchStiffness()
		}
	}
}

// fastestRate estimates the largest eigenvalue at the start of the last implicit step.
func (m *implicit) fastestRate() float64 {
	rate := m.method.Jacobians[0].Radius()
	for _, i := range m.dormant {
		rate = max(rate, math.Abs(m.base[i]))
	}
	return rate
}

// memory is the time over which a rounding error in the rate of variable i adds up.
func (r *Run) memory(i int) float64 {
	h := r.cells[r.stepper.H]
	if r.steppedImplicitly {
		return min(h, 1/math.Abs(r.implicit.method.Jacobians[0].Entries[i][i]))
	}
	return h
}
