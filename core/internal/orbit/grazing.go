package orbit

import (
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/poincare"
)

const (
	// grazingClearance is the relative distance from a threshold that counts as touching it.
	grazingClearance = 1e-6
	// A branch is given up as grazing when a crossing has slowed to touchSpeed, or to slowShare of
	// what it was and can be followed no further.
	touchSpeed, slowShare = 1e-3, 0.02
	// extrapolated is the number of nodes from which the point of grazing is then found.
	extrapolated = 4
	// Their speeds differ by the factor speedRatio, so that the extrapolation does not amplify their errors.
	speedRatio = 1.4
	// A period that changes by more than steadyPeriod in the last short step is growing without bound.
	steadyPeriod = 0.01
	// Points within hopfBlur units of a Hopf point are its own noise. An orbit that shrinks toward
	// one has a multiplier within hopfMiss of 1 by the time that it is given up.
	hopfBlur, hopfMiss = 1e-4, 1e-3
	// Nodes closer than unseenLength fall on one pixel.
	unseenLength = 1e-3
)

func (s *shot) speeds() (speeds []float64) {
	for _, ret := range s.joined().returns {
		speeds = append(speeds, ret.Speeds...)
	}
	return speeds
}

// guarded reports whether the orbit crosses a threshold or a switch, or all but touches one.
func (s *shot) guarded() bool {
	return slices.ContainsFunc(s.returns, func(ret *poincare.Return) bool {
		return ret.Clearance < grazingClearance || slices.ContainsFunc(ret.Speeds, func(speed float64) bool { return speed > 0 })
	})
}

// brakes reports whether a crossing loses more than half its speed from a to b.
func brakes(a, b *shot) bool {
	before, after := a.speeds(), b.speeds()
	return len(before) == len(after) && !slices.EqualFunc(before, after, func(x, y float64) bool { return y >= x/2 })
}

// slowingCrossing returns the crossing that has lost most of its speed by the end of a branch, or
// -1. One that slows while the period grows is the approach to an equilibrium, and does not count.
func slowingCrossing(nodes []*Node) (slowest int) {
	last := nodes[len(nodes)-1]
	slowest, share, final := -1, slowShare, last.shot.speeds()
	for _, node := range nodes {
		if speeds := node.shot.speeds(); len(speeds) == len(final) {
			for k, speed := range speeds {
				if final[k] < share*speed {
					slowest, share = k, final[k]/speed
				}
			}
		}
	}
	if slowest >= 0 && math.Abs(last.Period/nodes[len(nodes)-2].Period-1) > steadyPeriod {
		return -1
	}
	return slowest
}

// touches reports whether a crossing has all but become a touch at the end of a branch.
func touches(nodes []*Node) bool {
	speeds := nodes[len(nodes)-1].shot.speeds()
	if !slices.ContainsFunc(speeds, func(speed float64) bool { return speed > 0 && speed < touchSpeed }) {
		return false
	}
	slowest := slowingCrossing(nodes)
	return slowest >= 0 && speeds[slowest] < touchSpeed
}

// endAbruptly labels the last node of a branch that cannot be extended, if that is because the
// orbit grazes a threshold: either a crossing becomes a touch, or a turn comes to touch.
func (f *Family) endAbruptly(b *Branch) {
	if len(b.Nodes) == 0 {
		return
	}
	last, kind := b.Nodes[len(b.Nodes)-1], Grazing
	if slowest := slowingCrossing(b.Nodes); slowest >= 0 {
		last.Value = valueAtRest(b.Nodes, slowest)
		if last.shrunk() {
			kind, last.Hopf = Hopf, f.hopfAt(last.station)
			if last.Hopf != nil {
				last.Value = last.Hopf.Value
			}
			// The multiplier that tends to 1 there is lost in noise, and passes for a fold.
			b.Nodes = slices.DeleteFunc(b.Nodes, func(n *Node) bool { return n.Kind != "" && math.Abs(n.Value-last.Value) < hopfBlur*f.unit() })
		}
	} else if !slices.ContainsFunc(last.Returns, func(ret *poincare.Return) bool { return ret.Clearance < grazingClearance }) {
		return
	}
	// The steps that crept up to the end add nothing to the picture.
	for n := len(b.Nodes); n > 2 && b.Nodes[n-2].Kind == ""; n-- {
		if earlier := b.Nodes[n-2].station; earlier.Length(f.offset(earlier, last.shot, last.Value, 0)) > unseenLength {
			break
		}
		b.Nodes = append(b.Nodes[:n-2], last)
	}
	last.Kind, b.Ends[1] = kind, End(kind)
}

// shrunk reports whether an orbit whose crossing has slowed is about to vanish in an equilibrium:
// then nothing jumps, and a multiplier tends to 1.
func (n *Node) shrunk() bool {
	jumps := func(e poincare.Event) bool { return !slices.Equal(e.Before, e.After) }
	return n.Order() == 1 && !slices.ContainsFunc(n.Returns[0].Events, jumps) &&
		slices.ContainsFunc(n.Multipliers, func(mu complex128) bool { return cmplx.Abs(mu-1) < hopfMiss })
}

// valueAtRest extrapolates the parameter to where a crossing has no speed. The map is singular
// there, but the parameter is a smooth function of that speed.
func valueAtRest(nodes []*Node, crossing int) float64 {
	// Neville's scheme.
	var speeds, values []float64
	count := len(nodes[len(nodes)-1].shot.speeds())
	for _, node := range slices.Backward(nodes) {
		if all := node.shot.speeds(); len(all) == count && len(speeds) < extrapolated &&
			(speeds == nil || all[crossing] > speedRatio*speeds[len(speeds)-1]) {
			speeds, values = append(speeds, all[crossing]), append(values, node.Value)
		}
	}
	for width := 1; width < len(speeds); width++ {
		for i := 0; i+width < len(speeds); i++ {
			values[i] += (values[i] - values[i+1]) * speeds[i] / (speeds[i+width] - speeds[i])
		}
	}
	return values[0]
}
