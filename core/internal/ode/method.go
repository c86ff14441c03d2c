package ode

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Method takes steps in the kernel, and leaves them in the Trial that it was made for. All but
// Stiffness is asked while the program is built, so the choice of a method costs a step nothing.
// Another kind of step is another implementation.
type Method interface {
	// Try takes one trial, and leaves the problem's point at its end. Judge must follow.
	Try() []*kernel.Block
	// Judge sets Accepted and Next. Component i may err by tolerances[i], or by any amount if that is
	// nil; errors are averaged over dimension components. A trial fails where the state or its rate
	// is not finite, or where defined is false.
	Judge(tolerances []*expr.Node, dimension int, defined *expr.Node) *kernel.Block
	// Fit computes the last trial's Dense, which few steps need. It may move the problem's point.
	Fit() []*kernel.Block
	// StageRange is the range of the rates of component i that the last trial has seen.
	StageRange(i int) (low, high *expr.Node)
	// Stiffness estimates the last trial's size times the largest eigenvalue. Near ExplicitReach it is
	// stability that limits the step, and not accuracy.
	Stiffness(c kernel.Lane, tolerances []float64) float64
}

// ExplicitReach is about the longest stable step of Explicit, times the largest eigenvalue.
const ExplicitReach = 6

// Explicit returns the method for smooth equations that are not stiff.
func Explicit(trial *Trial) Method {
	if len(trial.problem.Inputs) == 0 && !slices.ContainsFunc(trial.problem.Rates, func(rate *expr.Node) bool { return rate != nil && !rate.Is(0) }) {
		return still{trial}
	}
	return newDOP853(trial)
}

// betweenStages is the share of a StageRange by which a resolved rate may leave it on either side.
const betweenStages = 0.5

// SlopeRange bounds the rate of component i over the whole of a method's last trial.
func SlopeRange(m Method, i int) (low, high *expr.Node) {
	low, high = m.StageRange(i)
	margin := high.Sub(low).Times(betweenStages)
	return low.Sub(margin), high.Add(margin)
}
