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
		node := newNode(f.locate(a, b, test), kind)
		node.invader = invader
		switch {
		case invader >= 0 || node.critical():
		case math.Abs(test(node.station)) > criticalMiss:
			// The multipliers have jumped, since the orbit has come to touch a switch.
			node.Kind = Grazing
		default:
			// Two real multipliers have the product 1, which is no bifurcation.
			return
		}
		if !slices.ContainsFunc(nodes, func(n *Node) bool { return n.Kind == Grazing && node.Kind == Grazing }) {
			nodes = append(nodes, node)
		}
	}
	n, unity := len(a.unknowns), Transcritical
	if a.tangent[n]*b.tangent[n] < 0 {
		unity = Fold
	}
	seek(Flip, -1, func(s *station) float64 { return s.tests.flip })
	seek(unity, -1, func(s *station) float64 { return s.tests.unity })
	seek(Torus, -1, func(s *station) float64 { return s.tests.torus })
	for i, v := range members(a.absent() & b.absent()) {
		seek(Transcritical, v, func(s *station) float64 { return s.tests.growth[i] })
	}
	progress := func(node *Node) float64 { return a.dot(a.tangent, f.offset(a, node.shot, node.Value, 0)) }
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

// locate finds the zero of a test function between two stations by the Illinois method.
func (f *Family) locate(a, b *station, test func(*station) float64) *station {
	defer func(rtol float64) { f.Problem.Rtol = rtol }(f.Problem.Rtol)
	f.Problem.Rtol = min(f.Problem.Rtol, exactRtol)
	normal := f.offset(a, b.shot, b.value, 0)
	floats.Scale(1/a.length(normal), normal)
	atA, atB := test(a), test(b)
	for range 60 {
		chord, share := f.offset(a, b.shot, b.value, 0), atA/(atA-atB)
		value := a.value + share*(b.value-a.value)
		s := f.correct(a.moved(chord, share), value, normal)
		if s == nil {
			// The equations are singular where two branches cross, but the chord is short by then.
			if shot, err := f.shoot(a.moved(chord, share), value); err == nil && sameRoute(shot, a.shot) {
				return &station{shot: shot, value: value, tangent: a.tangent, tests: shot.tests()}
			}
			break
		}
		moved := math.Abs(a.dot(normal, f.offset(b, s.shot, s.value, 0)))
		at := test(s)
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

const (
	// grazingClearance is the relative distance from a threshold that counts as touching it.
	grazingClearance = 1e-6
	// A crossing is becoming a touch when its speed is below slowShare of what it has been.
	slowShare = 0.02
)

// endAbruptly labels the last node of a branch that no step, however short, can extend, if that is
// because the orbit grazes a threshold.
func (f *Family) endAbruptly(b *Branch) {
	if len(b.Nodes) == 0 {
		return
	}
	last := b.Nodes[len(b.Nodes)-1]
	value, slowed := slowingCrossing(b.Nodes)
	touches := false
	for _, ret := range last.Returns {
		touches = touches || ret.Clearance < grazingClearance
	}
	if !slowed && !touches {
		return
	}
	if slowed {
		last.Value = value
	}
	// The steps that crept up to the end add nothing to the picture.
	for n := len(b.Nodes); n > 2 && b.Nodes[n-2].Kind == ""; n-- {
		if earlier := b.Nodes[n-2].station; earlier.length(f.offset(earlier, last.shot, last.Value, 0)) > 1e-3 {
			break
		}
		b.Nodes = append(b.Nodes[:n-2], last)
	}
	last.Kind, b.Ends[1] = Grazing, End(Grazing)
}

func (n *Node) speeds() (speeds []float64) {
	for _, ret := range n.Returns {
		speeds = append(speeds, ret.Speeds...)
	}
	return speeds
}

// slowingCrossing looks for a crossing whose speed tends to zero at the end of a branch. The map
// is singular there, but the parameter is a smooth function of that speed, and is extrapolated.
func slowingCrossing(nodes []*Node) (value float64, found bool) {
	final := nodes[len(nodes)-1].speeds()
	slowest, share := -1, slowShare
	for _, node := range nodes {
		if speeds := node.speeds(); len(speeds) == len(final) {
			for k, speed := range speeds {
				if final[k] < share*speed {
					slowest, share = k, final[k]/speed
				}
			}
		}
	}
	if slowest < 0 {
		return 0, false
	}
	// Neville's scheme, on speeds far enough apart not to amplify their errors.
	var speeds, values []float64
	for _, node := range slices.Backward(nodes) {
		if all := node.speeds(); len(all) == len(final) && len(speeds) < 3 &&
			(speeds == nil || all[slowest] > 1.8*speeds[len(speeds)-1]) {
			speeds, values = append(speeds, all[slowest]), append(values, node.Value)
		}
	}
	for width := 1; width < len(speeds); width++ {
		for i := 0; i+width < len(speeds); i++ {
			values[i] += (values[i] - values[i+1]) * speeds[i] / (speeds[i+width] - speeds[i])
		}
	}
	return values[0], true
}
