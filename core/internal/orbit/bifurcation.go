package orbit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/linear"
)

// Kind is a type of bifurcation.
type Kind string

// The kinds. Any crossing of two branches, a pitchfork too, counts as transcritical.
const (
	Flip          Kind = "flip"
	Fold          Kind = "fold"
	Transcritical Kind = "transcritical"
	Torus         Kind = "torus"
	Grazing       Kind = "grazing"
	// Hopf is where an orbit through a plain section shrinks to an equilibrium.
	Hopf Kind = "hopf"
	// At the last three the period is infinite. The orbit becomes a loop through one saddle or several, or
	// a fold of equilibria opens on it.
	Homoclinic   Kind = "homoclinic"
	Heteroclinic Kind = "heteroclinic"
	SaddleNode   Kind = "saddle-node"
)

const (
	// exactRtol is the tolerance at which bifurcations are located.
	exactRtol = 1e-13
	// Below testZero, a test function is lost in the error that is left then.
	testZero = 100 * exactRtol
	// A test function must be beyond testNoise at one end of a step for its sign to count, and a
	// multiplier within criticalMiss of the unit circle for its zero to be a smooth bifurcation.
	testNoise    = 1e-7
	criticalMiss = 1e-4
)

// bifurcations returns those between two neighbouring stations, in order.
func (f *Family) bifurcations(a, b *station) (nodes []*Node) {
	t := f.tracer()
	seek := func(kind Kind, invader, test int) {
		if x, y := a.Tests[test], b.Tests[test]; !(x*y < 0) || max(math.Abs(x), math.Abs(y)) < testNoise {
			return
		}
		defer func(rtol float64) { f.Problem.Rtol = rtol }(f.Problem.Rtol)
		f.Problem.Rtol = min(f.Problem.Rtol, exactRtol)
		var node *Node
		if kind == Transcritical && invader < 0 {
			node = newNode(t.SingularZero(a, b, test), kind)
		} else {
			node = newNode(t.Zero(a, b, test, testZero), kind)
		}
		node.invader = invader
		switch {
		case invader >= 0 || node.critical():
		case f.Map.Run.Model.Generation() >= 0 && node.station.guarded():
			// A point of a map's cycle has come to lie on a border.
			node.Kind = Grazing
		case math.Abs(node.station.Tests[test]) > criticalMiss && (a.guarded() || b.guarded()) && (!a.hasWaypoints() || len(node.shot.speeds()) > node.Order()):
			// The multipliers have jumped, since the orbit has come to touch a switch.
			node.Kind = Grazing
		default:
			// Two real multipliers have the product 1, which is no bifurcation. Or they have only raced
			// past along a canard, with no switch to blame.
			return
		}
		if !slices.ContainsFunc(nodes, func(n *Node) bool { return n.Kind == Grazing && node.Kind == Grazing }) {
			nodes = append(nodes, node)
		}
	}
	unity := Transcritical
	if a.Tests[unityTest]*b.Tests[unityTest] < 0 && t.Orientation(a) == t.Orientation(b) {
		unity = Fold
	}
	seek(Flip, -1, flipTest)
	seek(unity, -1, unityTest)
	// Two real multipliers with the product 1 change the test's sign too, but leave none of them more unstable.
	if a.Tests[flipTest]*b.Tests[flipTest] < 0 || a.Tests[unityTest]*b.Tests[unityTest] < 0 ||
		a.Tests[torusTest]*b.Tests[torusTest] < 0 && a.unstable() != b.unstable() {
		seek(Torus, -1, torusTest)
	}
	for i, v := range members(a.absent() & b.absent()) {
		seek(Transcritical, v, growthTests+i)
	}
	slices.SortFunc(nodes, func(p, q *Node) int { return cmp.Compare(t.Progress(a, p.station), t.Progress(a, q.station)) })
	return nodes
}

// critical reports whether the node has the multiplier that its kind calls for.
func (n *Node) critical() bool {
	return slices.ContainsFunc(n.shot.ownMultipliers(), func(mu complex128) bool {
		switch n.Kind {
		case Flip:
			return cmplx.Abs(mu+1) < criticalMiss
		case Torus:
			return math.Abs(cmplx.Abs(mu)-1) < criticalMiss && math.Abs(imag(mu)) > criticalMiss
		}
		return cmplx.Abs(mu-1) < criticalMiss
	})
}

// ownMultipliers leaves out those that lead off the orbit's face.
func (s *shot) ownMultipliers() []complex128 {
	var slots []int
	absent := s.absent()
	for _, u := range s.unknowns {
		if u.point == 0 && (u.variable < 0 || absent>>u.variable&1 == 0) {
			slots = append(slots, u.slot)
		}
	}
	if len(slots) == 0 {
		return nil
	}
	// Beside a huge multiplier, the rounding of the others can reach the unit circle. It must not pass for crossings.
	const rounding = 1e-14
	multipliers := linear.Eigenvalues(s.block(slots))
	noise := rounding * cmplx.Abs(slices.MinFunc(multipliers, largerFirst))
	for i, mu := range multipliers {
		if cmplx.Abs(mu) < noise && noise > criticalMiss {
			multipliers[i] = 0
		}
	}
	return multipliers
}

// unstable counts the own multipliers outside the unit circle.
func (s *shot) unstable() (count int) {
	for _, mu := range s.ownMultipliers() {
		if cmplx.Abs(mu) > 1 {
			count++
		}
	}
	return count
}

// The test functions, which change sign at bifurcations. The first three lie between -1 and 1.
// From growthTests on, each absent density has its growth.
const (
	flipTest = iota
	unityTest
	torusTest
	growthTests
)

func (s *shot) tests() []float64 {
	squash := func(one, mu complex128) complex128 { return (one + mu) / complex(1+cmplx.Abs(mu), 0) }
	flip, unity, torus := complex128(1), complex128(1), complex128(1)
	multipliers := s.ownMultipliers()
	for i, mu := range multipliers {
		flip, unity = flip*squash(1, mu), unity*squash(1, -mu)
		for _, other := range multipliers[:i] {
			torus *= squash(1, -mu*other)
		}
	}
	tests := []float64{flipTest: real(flip), unityTest: real(unity), torusTest: real(torus)}
	for _, v := range members(s.absent()) {
		tests = append(tests, s.growth(v))
	}
	return tests
}
