// Package manifold follows the stable and unstable manifolds of saddles, where they are curves.
//
// Each arm starts a little way along an eigenvector. An unstable one is a trajectory of the model, through
// its thresholds and switches. A stable one is a trajectory of the reversed flow, since a jump cannot be undone.
package manifold

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/model"
)

// Kind is Stable or Unstable.
type Kind string

// The kinds.
const (
	Stable   Kind = "stable"
	Unstable Kind = "unstable"
)

// direction is that of time, along an arm from its saddle.
func (k Kind) direction() float64 {
	if k == Stable {
		return -1
	}
	return 1
}

// End says why an arm goes no further.
type End string

// The ends. Those at a point or on a cycle are decided to the accuracy of the line.
const (
	// AtEquilibrium is at one that is no saddle, AtSaddle at another saddle, and Homoclinic at its own.
	AtEquilibrium End = "equilibrium"
	AtSaddle      End = "saddle"
	Homoclinic    End = "homoclinic"
	OnCycle       End = "cycle"
	Far           End = "far"
	// AtThreshold ends a stable arm where the flow would have fired one, and AtSwitch where the flow
	// leaves a switch on both sides.
	AtThreshold End = "threshold"
	AtSwitch    End = "switch"
	// Negative is before a jump that would take a density below zero, or where a stable arm rises from zero.
	Negative End = "negative"
	// TooLong is for an arm that winds on, and Stopped for one that the solver cannot follow.
	TooLong End = "length"
	Stopped End = "stopped"
)

// Arm is one side of a manifold.
type Arm struct {
	// Saddle indexes the problem's points.
	Saddle int
	Kind   Kind
	// Line begins at the saddle. Times rise along it, also where it is followed backward.
	Line  [][]float64
	Times []float64
	// Jumps lists each i for which Line[i] is the state just after an impulse.
	Jumps []int
	End   End
	// Reason is the solver's, for an arm that Stopped.
	Reason string

	// target indexes the point at which it ends, or is -1. smooth is set if it met no jump and never slid.
	target int
	smooth bool
}

// Omission is a manifold that is not followed, having more than one dimension, or else the multiplier 0.
type Omission struct {
	Saddle    int
	Kind      Kind
	Dimension int
}

// Problem is a model whose flow does not depend on time, with its equilibria.
type Problem struct {
	Model *model.Model
	equilibrium.Region
	// Points are the flow's equilibria. Rests are further states at which an arm may end.
	Points []equilibrium.Point
	Rests  [][]float64
	// Unsigned is a set of further variables that make no sense below zero, though their rates do not vanish there.
	Unsigned uint64
	// Saddles indexes the points whose manifolds are wanted.
	Saddles []int
	// Progress, if set, is called with the number of arms, and what it returns after each.
	Progress func(total int) func()
}

// Nearest returns, in their order, the indices of at most so many saddles, those nearest to the start.
func (p Problem) Nearest(most int) (saddles []int) {
	remoteness := make([]float64, len(p.Points))
	for i, point := range p.Points {
		for k, size := range p.Sizes {
			remoteness[i] += math.Abs(point.State[k]-p.Start[k]) / size
		}
		if IsSaddle(point) {
			saddles = append(saddles, i)
		}
	}
	slices.SortStableFunc(saddles, func(a, b int) int { return cmp.Compare(remoteness[a], remoteness[b]) })
	return slices.Sorted(slices.Values(saddles[:min(len(saddles), most)]))
}

// IsSaddle reports whether a point has both manifolds, and no neutral direction.
func IsSaddle(p equilibrium.Point) bool { return p.Type() == "saddle" || p.Type() == "saddle-focus" }

// Find follows both arms of every manifold of one dimension, but for those that lead into negative
// densities. The error is that of ctx.
func Find(ctx context.Context, p Problem) (arms []Arm, omitted []Omission, err error) {
	if len(p.Saddles) == 0 {
		return nil, nil, nil
	}
	f := &follower{Problem: p, flows: flowsOf(p.Model)}
	var seeds []seed
	for _, i := range p.Saddles {
		for _, kind := range [...]Kind{Unstable, Stable} {
			if dimension := len(ratesOf(p.Points[i], kind)); dimension > 1 {
				omitted = append(omitted, Omission{i, kind, dimension})
			} else {
				seeds = append(seeds, f.seedsOf(i, kind)...)
			}
		}
	}
	done := func() {}
	if p.Progress != nil {
		done = p.Progress(len(seeds))
	}
	for _, s := range seeds {
		arm, err := f.follow(ctx, s)
		if err != nil {
			return nil, nil, err
		}
		arms = append(arms, arm)
		done()
	}
	shareConnections(arms, seeds)
	return arms, omitted, nil
}

// shareConnections makes the two arms that are one connection agree. Unless the eigenvalues balance,
// the same small gap brings one of them much nearer to its saddle than the other, which would run on.
func shareConnections(arms []Arm, seeds []seed) {
	for _, arm := range arms {
		if !arm.smooth || arm.End != AtSaddle && arm.End != Homoclinic {
			continue
		}
		last := len(arm.Line) - 1
		for k, s := range seeds {
			if s.saddle != arm.target || s.kind == arm.Kind || arms[k].End == arm.End || !arms[k].smooth || arms[k].End == AtThreshold || !s.leadsTo(arm.Line[last-1]) {
				continue
			}
			twin := Arm{Saddle: s.saddle, Kind: s.kind, End: arm.End, target: arm.Saddle}
			for i, state := range slices.Backward(arm.Line) {
				twin.Line, twin.Times = append(twin.Line, state), append(twin.Times, arm.Times[last]-arm.Times[i])
			}
			arms[k] = twin
		}
	}
}
