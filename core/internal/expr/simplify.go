package expr

import "math"

// maxUnrolledPower is the largest whole exponent that becomes multiplications. They are faster
// than Pow, but their rounding grows with the exponent.
const maxUnrolledPower = 64

// simplify returns a simpler form of op(args), or nil. It folds only what IEEE 754 rounds
// exactly, so the outcome is the same on every platform.
func (g *Graph) simplify(op Op, args []*Node) *Node {
	a, b := args[0], args[len(args)-1]
	if a.Op == Const && b.Op == Const && op < Select {
		return g.Const(Primitive(op, a.Value, b.Value))
	}
	switch op {
	case Add:
		return simplifySum(a, b)
	case Sub:
		return simplifyDifference(a, b)
	case Mul:
		return simplifyProduct(a, b)
	case Div:
		if b.Is(1) {
			return a
		}
	case Neg:
		if a.Op == Neg {
			return a.Args[0]
		}
	case Select:
		if args[1] == b || a.Is(0) {
			return b
		}
		if a.Op == Const {
			return args[1]
		}
		if args[1].Op == Select && args[1].Args[0] == a {
			return a.Select(args[1].Args[1], b)
		}
	case Pow:
		return simplifyPower(a, b)
	case Log:
		if u := besidesOne(a); u != nil {
			return u.Call(Log1p)
		}
	}
	return nil
}

func simplifySum(a, b *Node) *Node {
	switch {
	case a.Is(0):
		return b
	case b.Is(0):
		return a
	case a.Is(-1) && b.Op == Exp:
		return b.Args[0].Call(Expm1)
	case b.Op == Neg:
		return a.Sub(b.Args[0])
	case a.Op == Neg:
		return b.Sub(a.Args[0])
	}
	return nil
}

func simplifyDifference(a, b *Node) *Node {
	switch {
	case b.Is(0):
		return a
	case a.Is(0):
		return b.Neg()
	case a.Is(1) && b.Op == Exp:
		return b.Args[0].Call(Expm1).Neg()
	case b.Is(1) && a.Op == Exp:
		return a.Args[0].Call(Expm1)
	case b.Op == Neg:
		return a.Add(b.Args[0])
	}
	return nil
}

func simplifyProduct(a, b *Node) *Node {
	switch {
	case a.Is(0), b.Is(1):
		return a
	case b.Is(0), a.Is(1):
		return b
	case a.Is(-1):
		return b.Neg()
	case b.Is(-1):
		return a.Neg()
	}
	return nil
}

func simplifyPower(base, exponent *Node) *Node {
	k := exponent.Value
	switch {
	case exponent.Op != Const:
		return nil
	case k == 0.5:
		return base.Call(Sqrt)
	case k != math.Trunc(k) || math.Abs(k) > maxUnrolledPower:
		return nil
	case k < 0:
		return base.Const(1).Div(base.Pow(base.Const(-k)))
	}
	power := base.Const(1)
	for bits := int(k); bits > 0; bits >>= 1 {
		if bits&1 == 1 {
			power = power.Mul(base)
		}
		if bits > 1 {
			base = base.Mul(base)
		}
	}
	return power
}

// besidesOne returns u if n is written 1 + u, and nil otherwise.
func besidesOne(n *Node) *Node {
	switch {
	case n.Op == Add && n.Args[0].Is(1):
		return n.Args[1]
	case n.Op == Add && n.Args[1].Is(1):
		return n.Args[0]
	case n.Op == Sub && n.Args[0].Is(1):
		return n.Args[1].Neg()
	}
	return nil
}
