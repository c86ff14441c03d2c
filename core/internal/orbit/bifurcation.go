package orbit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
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
)

const (
	// exactRtol is the tolerance at which bifurcations are located.
	exactRtol = 1e-13
	// A test function must be beyond testNoise at one end of a step for its sign to count, and a
	// multiplier within criticalMiss of the unit circle for its zero to be a smooth bifurcation.
	testNoise    = 1e-7
	criticalMiss = 1e-4
)

// bifurcations returns those between two neighbouring stations, in order.
func (f *Family) bifurcations(a, b *station) (nodes []*Node) {
	seek := func(kind Kind, invader int, test func(*station) float64) {
		if x, y := test(a), test(b); !(x*y < 0) || max(math.Abs(x), math.Abs(y)) < testNoise {
			return
		}
		locate := f.locate
		if kind == Transcritical && invader < 0 {
			locate = f.locateCrossing
		}
		defer func(rtol float64) { f.Problem.Rtol = rtol }(f.Problem.Rtol)
		f.Problem.Rtol = min(f.Problem.Rtol, exactRtol)
		node := newNode(locate(a, b, test), kind)
		node.invader = invader
		switch {
		case invader >= 0 || node.critical():
		case math.Abs(test(node.station)) > criticalMiss && (!a.hasWaypoints() || len(node.shot.speeds()) > node.Order()):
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
	if a.tests.unity*b.tests.unity < 0 && a.orientation() == b.orientation() {
		unity = Fold
	}
	seek(Flip, -1, func(s *station) float64 { return s.tests.flip })
	seek(unity, -1, func(s *station) float64 { return s.tests.unity })
	seek(Torus, -1, func(s *station) float64 { return s.tests.torus })
	for i, v := range members(a.absent() & b.absent()) {
		seek(Transcritical, v, func(s *station) float64 { return s.tests.growth[i] })
	}
	progress := func(node *Node) float64 { return a.dot(a.tangent, f.offset(a, node.station.shot, node.Value, 0)) }
	slices.SortFunc(nodes, func(p, q *Node) int { return cmp.Compare(progress(p), progress(q)) })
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

// onChord returns the station near the given share of the way from a to b, or nil.
func (f *Family) onChord(a, b *station, share float64) *station {
	chord := f.offset(a, b.shot, b.value, 0)
	normal := floats.ScaleTo(make([]float64, len(chord)), 1/a.length(chord), chord)
	return f.correct(a.moved(chord, share), a.value+share*(b.value-a.value), normal)
}

// locate finds the zero of a test function between two stations by the Illinois method.
func (f *Family) locate(a, b *station, test func(*station) float64) *station {
	atA, atB := test(a), test(b)
	for range 60 {
		s := f.onChord(a, b, atA/(atA-atB))
		if s == nil {
			break
		}
		at, moved := test(s), a.length(f.offset(b, s.shot, s.value, 0))
		if at*atB < 0 {
			a, atA = b, atB
		} else {
			atA /= 2
		}
		if b, atB = s, at; math.Abs(at) < 1e-11 || moved < 1e-11 {
			break
		}
	}
	return b
}

// locateCrossing is locate where two branches cross. The equations are singular there, so it
// closes in from both sides and then interpolates.
func (f *Family) locateCrossing(a, b *station, test func(*station) float64) *station {
	const margin, narrow = 0.1, 2e-5
	share := func() float64 { return test(a) / (test(a) - test(b)) }
	for n := 0; n < 40 && a.length(f.offset(a, b.shot, b.value, 0)) > narrow; n++ {
		before, after := f.onChord(a, b, share()-margin), f.onChord(a, b, share()+margin)
		if before == nil || after == nil {
			break
		}
		switch {
		case test(before)*test(after) < 0:
			a, b = before, after
		case test(a)*test(before) < 0:
			b = before
		default:
			a = after
		}
	}
	value := a.value + share()*(b.value-a.value)
	s, err := f.shoot(a.moved(f.offset(a, b.shot, b.value, 0), share()), value)
	if err != nil {
		return b
	}
	return &station{shot: s, value: value, tangent: a.tangent, tests: s.tests()}
}
