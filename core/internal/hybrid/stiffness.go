package hybrid

import "math"

const (
	// The implicit method is tried after leastEvidence checkpoints that look stiff, or after more
	// where it has not paid off before.
	leastEvidence, mostEvidence = 6, 5024
	// An explicit step covers about explicitReach over the largest eigenvalue. An implicit one costs
	// as much as implicitCost of them.
	explicitReach, implicitCost = 6, 10
	// The implicit method is left after wastedSteps in a row that a few explicit steps would match.
	wastedSteps = 12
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
	if s.wasted++; reach > 5*explicitReach {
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
	if s.evidence++; !(r.stepper.Stiffness(c, r.allowed) > explicitReach/2) && !r.heldBackByDormant() {
		s.evidence = (s.evidence - 1) / 2
	}
	if s.evidence >= s.needed {
		s.on = true
		c[r.stepper.Next] *= 4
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
