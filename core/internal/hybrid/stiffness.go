package hybrid

import "saltus/core/internal/ode"

const (
	// The first implicit step is headStart times as long as the explicit one that stability held back.
	headStart = 4
	// An implicit step is charged implicitCost explicit ones. BenchmarkImplicitCost mostly finds fewer,
	// but explicit steps are cheaper abreast.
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
	s.saved += reach/ode.ExplicitReach - implicitCost
	s.wasted++
	if reach > fewSteps*ode.ExplicitReach {
		s.wasted = 0
	}
	if s.wasted < wastedSteps {
		return
	}
	needed := leastEvidence
	switch {
	case s.saved < 0:
		needed = min(2*s.needed, mostEvidence)
	case s.saved > leastEvidence*CheckpointSteps:
		// Stiffness that an impulse or a spike has interrupted is likely to return.
		needed = 1
	}
	*s = stiffness{needed: needed}
}

// watchStiffness looks at the explicit step that ended at a checkpoint.
func (p *pace) watchStiffness() {
	if p.noisy() {
		return
	}
	c, s := p.cells, &p.stiffness
	p.call(p.tolerate)
	c.Load(p.allowed, p.tolerances)
	leaping := p.heldBackByFeatures()
	if leaping || p.method.Stiffness(c, p.allowed) > ode.ExplicitReach/2 || p.sizes.heldBackByDormant() {
		s.evidence++
	} else {
		s.evidence /= 2
	}
	if s.evidence >= s.needed {
		s.on = true
		c[p.trial.Next] *= headStart
	}
}

// watchCrossing looks at a step in which a threshold is crossed. The error of a stiff variable is
// magnified in its rate, and a guard on that may be crossed so often that no checkpoint comes.
func (p *pace) watchCrossing() {
	// A flight of fewer steps than this is taken as such a sign.
	const shortFlight = 8
	for i := p.switches; i < len(p.guards); i++ {
		g, track := &p.guards[i], &p.watch.tracks[i]
		switch {
		case track.heading == 0 || g.pinned >= 0:
		case p.stretch.by != nil && p.stiffness.on:
			var shape ode.Polynomial
			p.stretch.loadShape(g, &shape)
			_, slope := shape.At(track.root)
			track.denseSlope = slope / p.cells[p.trial.H]
		case p.stretch.by == nil && p.cells[p.countdown] > CheckpointSteps-shortFlight:
			p.watchStiffness()
		}
	}
}

// heldBackByFeatures reports whether many trials have leapt since it was last called. Where motion
// clings to a steep front, the stages swing across it, and show no stiffness because it levels off.
func (p *pace) heldBackByFeatures() bool {
	const manyTrials = CheckpointSteps / 8
	refused := p.cells[p.narrow.refused]
	p.cells[p.narrow.refused] = 0
	return refused >= manyTrials
}
