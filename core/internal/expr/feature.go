package expr

import "slices"

// Feature is a part of an expression that can make it rise and fall back within a short stretch of
// its input, unseen by any samples around: the argument of a Gaussian, or the divisor of a
// Lorentzian. That part itself varies slowly, so samples of it do show where to look closer.
type Feature struct {
	Kind  FeatureKind
	Value *Node
	// Live is true, at the start of a stretch, unless the feature does not matter there.
	Live *Node
}

// FeatureKind says what uses a Feature's value.
type FeatureKind uint8

// The kinds of feature.
const (
	// Argument is that of an exponential, or of a function that levels off.
	Argument FeatureKind = iota
	// Pole is a factor of a divisor. Divisor is one whose zeros the numerator may share.
	Pole
	Divisor
	// SteepDivisor holds an exponential, so that only its dips tell more than that one's Argument.
	SteepDivisor
	// Angle is that of a periodic function within another feature.
	Angle
	// Switch is the difference that a comparison tests, and Level the argument of a floor.
	Switch
	Level
)

const (
	// A power above highPower is as sharp as an exponential.
	highPower = 16
	// A Divisor below cancelled times its terms is near a 0/0, which is better leapt than sampled.
	cancelled = 1e-6
)

// Features lists those under roots, which may be nil, whose values move. It does not look into integrands.
func Features(moves func(*Node) bool, roots ...*Node) []Feature {
	s := &survey{
		moves: moves, places: map[Feature]int{}, live: map[*Node]*Node{},
		variables: map[*Node]uint64{}, steep: map[*Node]bool{}, inner: map[*Node]bool{},
	}
	var nodes []*Node
	Walk(func(n *Node) {
		nodes = append(nodes, n)
		s.describe(n)
	}, roots...)
	for _, root := range roots {
		if root != nil {
			s.live[root] = root.Const(1)
		}
	}
	for _, n := range slices.Backward(nodes) {
		if s.live[n] != nil && n.Args != nil {
			s.examine(n)
			s.descend(n)
		}
	}
	return s.found
}

type survey struct {
	moves func(*Node) bool
	found []Feature
	// places has the index in found of each kind and value.
	places map[Feature]int
	// live is the truth that a node is in use, and inner is set if it lies within a feature.
	live  map[*Node]*Node
	inner map[*Node]bool
	// variables has those that a node uses, and steep is set if it holds an exponential.
	variables map[*Node]uint64
	steep     map[*Node]bool
}

func (s *survey) describe(n *Node) {
	var variables uint64
	if n.Op == Var || n.Op == Past {
		variables = 1 << (n.Index % maxVariables)
	}
	steep := (n.Op == Exp || n.Op == Expm1 || n.Op == Sinh || n.Op == Cosh) && s.moves(n) || n.Op == Pow && s.moves(n.Args[1])
	for _, arg := range n.Args {
		variables, steep = variables|s.variables[arg], steep || s.steep[arg]
	}
	s.variables[n], s.steep[n] = variables, steep
}

// descend tells the arguments of n how they are used.
func (s *survey) descend(n *Node) {
	for i, arg := range n.Args {
		live := s.live[n]
		switch {
		case n.Op == Integral && i < 2:
			continue
		case n.Op != Select || i == 0 || s.moves(n.Args[0]):
		case i == 1:
			live = live.And(n.Args[0])
		default:
			live = live.And(n.Args[0].IsZero())
		}
		if known := s.live[arg]; known != nil {
			live = either(known, live)
		}
		s.live[arg], s.inner[arg] = live, s.inner[arg] || s.inner[n]
	}
}

func (s *survey) examine(n *Node) {
	a, b, live := n.Args[0], n.Args[len(n.Args)-1], s.live[n]
	switch n.Op {
	case Exp, Expm1, Sinh, Cosh, Tanh, Atan, Erf, Erfc:
		s.add(Argument, a, live)
	case Div:
		s.addFactors(a, b, live, map[*Node]bool{})
	case Pow:
		s.inner[a], s.inner[b] = true, true
		if !s.moves(b) {
			s.addFactors(n.Const(1), a, live.And(b.Below(0)), map[*Node]bool{})
			live = live.And(b.Abs().Above(highPower))
		}
		s.add(Argument, b.Mul(a.Abs().Call(Log)), live)
	case Sin, Cos, Tan:
		if s.inner[n] {
			s.add(Angle, a, live)
		}
	case Less, LessEq, Min, Max:
		s.inner[a], s.inner[b] = true, true
		s.add(Switch, a.Sub(b), live)
	case Abs:
		s.add(Switch, a, live)
	case Floor:
		s.add(Level, a, live)
	}
}

// addFactors takes a divisor apart, since a multiple zero would show no change of sign.
func (s *survey) addFactors(numerator, d, live *Node, seen map[*Node]bool) {
	if seen[d] {
		return
	}
	seen[d] = true
	shared := s.variables[numerator]&s.variables[d] != 0 || numerator.Uses&d.Uses&(UsesTime|UsesBound) != 0
	switch {
	case d.Op == Mul:
		s.addFactors(numerator, d.Args[0], live, seen)
		s.addFactors(numerator, d.Args[1], live, seen)
	case d.Op == Neg, d.Op == Abs, d.Op == Sqrt, d.Op == Div, d.Op == Pow, d.Op == Expm1, d.Op == Sinh:
		s.addFactors(numerator, d.Args[0], live, seen)
	case d.Op == Exp, d.Op == Cosh, d.Op == Add && d.Args[0].Value > 0 && d.Args[1].Op == Exp:
		// These have no zero, and no dip that their Argument does not show.
	case s.steep[d]:
		s.add(SteepDivisor, d, live.And(significant(d)))
	case !shared || d.Uses&UsesCell != 0:
		// With a switch that is held in a cell, d may go on to a zero that it never really has.
		s.add(Pole, d, live)
	default:
		s.add(Divisor, d, live.And(significant(d)))
	}
}

// significant is the truth that the last sum in d has not cancelled.
func significant(d *Node) *Node {
	if d.Op != Add && d.Op != Sub {
		return d.Const(1)
	}
	return d.Args[0].Abs().Times(cancelled).Less(d.Abs())
}

func (s *survey) add(kind FeatureKind, value, live *Node) {
	if live.Is(0) || !s.moves(value) {
		return
	}
	s.inner[value] = true
	key := Feature{Kind: kind, Value: value}
	if i, ok := s.places[key]; ok {
		s.found[i].Live = either(s.found[i].Live, live)
		return
	}
	s.places[key] = len(s.found)
	s.found = append(s.found, Feature{kind, value, live})
}
