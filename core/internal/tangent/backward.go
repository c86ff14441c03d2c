package tangent

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/root"
)

const (
	// The solver's steps are too long to be drawn as straight lines.
	samplesPerStep = 8
	// maxSamples ends an orbit that winds on for ever.
	maxSamples = 6000
	// The orbit is followed until it is this many times as large as anything else in the picture.
	farAway = 100
	// halvings take the interval between two samples down to rounding.
	halvings = 50
)

// traceBack follows the orbit backward from A until it comes to the threshold again, has wound
// inward for a turn, or is far away. direction is the side on which the threshold is not awaited.
func (g *geometer) traceBack(found *Geometry, direction float64) {
	adopt := g.graph.Rewrite(nil)
	reversed := g.withRates(adopt(g.Model.Variables[g.Plane[0]].Rate).Neg(), adopt(g.Model.Variables[g.Plane[1]].Rate).Neg())
	run := hybrid.Compile(reversed, hybrid.Options{}).NewSolver().Runs[0]
	image := g.imageSide(found)
	guard := func(entry int) func([]float64) float64 {
		return func(state []float64) float64 { return direction * g.guard.At(0, state, g.Params)[entry] }
	}
	depth, rate := guard(guardValue), guard(guardRate)
	done, closed := false, false
	found.Orbit = [][]float64{found.A}
	run.OnStep = func(step hybrid.Step) {
		for k := 0.0; k < samplesPerStep && !done; k++ {
			last, next := found.Orbit[len(found.Orbit)-1], make([]float64, len(found.A))
			step.At((k+1)/samplesPerStep, next)
			zero := func(f func([]float64) float64) []float64 {
				return zeroWithin(step, k/samplesPerStep, (k+1)/samplesPerStep, f, len(next))
			}
			if found.C == nil && image(last)*image(next) < 0 {
				if found.D == nil {
					found.D = zero(image)
				} else {
					found.C = zero(image)
				}
			}
			switch {
			case found.G == nil && rate(last) > 0 && rate(next) <= 0 && len(found.Orbit) > 1:
				found.G = zero(rate)
			case found.G != nil && depth(next) >= 0:
				next, done, closed = zero(depth), true, true
			case found.G != nil && rate(last) < 0 && rate(next) >= 0:
				done = true
			}
			found.Orbit = append(found.Orbit, next)
			done = done || g.isFar(next, found.A) || len(found.Orbit) > maxSamples
		}
	}
	run.Start(g.Setting, &hybrid.Point{Mantissa: found.A}, hybrid.Forever)
	for !done && run.Advance() != hybrid.AtEnd {
	}
	// Nothing can leave across the orbit, nor across the threshold between its two ends, where the
	// flow enters. An orbit that comes from far away is closed through the threshold's direction.
	found.Safe = found.Orbit
	if !closed {
		found.Safe = g.closeFarOff(found)
	}
}

func (g *geometer) isFar(state, a []float64) bool {
	return slices.ContainsFunc(g.Plane[:], func(i int) bool { return math.Abs(state[i]) > farAway*max(g.Sizes[i], math.Abs(a[i])) })
}

// closeFarOff returns the polygon between an orbit that comes from far away and the part of the
// threshold across which the flow enters, or nil if there is no such part.
func (g *geometer) closeFarOff(found *Geometry) [][]float64 {
	far := found.Orbit[len(found.Orbit)-1]
	if !g.isFar(far, found.A) {
		return nil
	}
	for _, i := range g.Plane {
		corner := slices.Clone(found.A)
		corner[i] = far[i]
		values := g.guard.At(0, corner, g.Params)
		onThreshold := values[guardValue] == 0
		rate := values[guardRate]
		if onThreshold && corner[i] != found.A[i] && rate*g.guard.At(0, found.A, g.Params)[guardBend] > 0 {
			return append(slices.Clip(found.Orbit), corner)
		}
	}
	return nil
}

// zeroWithin returns the state at which f changes sign between two fractions of a step.
func zeroWithin(step hybrid.Step, a, b float64, f func([]float64) float64, size int) []float64 {
	state := make([]float64, size)
	negativeAt := func(s float64) bool {
		step.At(s, state)
		return f(state) < 0
	}
	atFirst := negativeAt(a)
	step.At(root.Bisect(a, b, halvings, func(s float64) bool { return negativeAt(s) != atFirst }).Latest, state)
	return state
}
