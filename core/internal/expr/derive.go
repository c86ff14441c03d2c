package expr

import "math"

// Partial returns a function that differentiates expressions of g with respect to leaf.
func (g *Graph) Partial(leaf *Node) func(*Node) *Node {
	return g.Along(map[*Node]*Node{leaf: g.Const(1)})
}

// Along returns a function that differentiates expressions of g along a motion in which each leaf
// named in rates changes at that rate and all others stand still. A switch has the derivative of
// its present branch.
func (g *Graph) Along(rates map[*Node]*Node) func(*Node) *Node {
	var moving Uses
	for leaf := range rates {
		moving |= leaf.Uses
	}
	zero := g.Const(0)
	return g.Rewrite(func(n *Node, d func(*Node) *Node) *Node {
		if rate := rates[n]; rate != nil {
			return rate
		}
		if n.Args == nil || n.Uses&moving == 0 {
			return zero
		}
		return chain(n, d)
	})
}

func chain(n *Node, d func(*Node) *Node) *Node {
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	switch n.Op {
	case Floor, Less, LessEq, Equal, Pow2, Shrink, Exponent, Poisson, Binomial:
		return n.Const(0)
	case Add, Sub, Neg:
		return n.graph.Rebuild(n, d)
	case Mul:
		return d(a).Mul(b).Add(a.Mul(d(b)))
	case Div:
		numerator := d(a).Sub(n.Mul(d(b)))
		if numerator.Is(0) {
			return numerator
		}
		return numerator.Div(b)
	case Min:
		return b.Less(a).Select(d(b), d(a))
	case Max:
		return a.Less(b).Select(d(b), d(a))
	case Select:
		return a.Select(d(n.Args[1]), d(b))
	case Pow:
		// 0^b is 0 for every positive b, though its logarithm is infinite.
		byExponent := n.IsZero().Select(n, n.Mul(a.Call(Log)))
		return b.Mul(a.Pow(b.Plus(-1))).Mul(d(a)).Add(byExponent.Mul(d(b)))
	case Integral:
		return leibniz(n, d)
	}
	return slope(n).Mul(d(a))
}

// slope is the derivative of a function of one argument, besides any order.
func slope(n *Node) *Node {
	u, one := n.Args[0], n.Const(1)
	switch n.Op {
	case Abs:
		return u.Sign()
	case Sqrt:
		return n.Const(0.5).Div(n)
	case Exp:
		return n
	case Expm1:
		return u.Call(Exp)
	case Log:
		return one.Div(u)
	case Log1p:
		return one.Div(u.Plus(1))
	case Log10:
		return n.Const(math.Log10E).Div(u)
	case Sin:
		return u.Call(Cos)
	case Cos:
		return u.Call(Sin).Neg()
	case Tan:
		return n.Mul(n).Plus(1)
	case Asin:
		return one.Div(one.Sub(u.Mul(u)).Call(Sqrt))
	case Acos:
		return one.Neg().Div(one.Sub(u.Mul(u)).Call(Sqrt))
	case Atan:
		return one.Div(u.Mul(u).Plus(1))
	case Sinh:
		return u.Call(Cosh)
	case Cosh:
		return u.Call(Sinh)
	case Tanh:
		return one.Sub(n.Mul(n))
	case Asinh:
		return one.Div(u.Mul(u).Plus(1).Call(Sqrt))
	case Acosh:
		return one.Div(u.Mul(u).Plus(-1).Call(Sqrt))
	case Atanh:
		return one.Div(one.Sub(u.Mul(u)))
	case Probit:
		return n.Mul(n).Times(0.5).Call(Exp).Times(math.Sqrt2 * math.SqrtPi)
	case LambertW, LambertWLower:
		return one.Div(u.Add(n.Call(Exp)))
	case Erf, Erfc, LogGamma, Polygamma, BesselJ, BesselY, BesselI:
		return specialSlope(n)
	}
	panic("expr: no derivative for this operation")
}

func leibniz(n *Node, d func(*Node) *Node) *Node {
	body, bound, from, to := n.Args[0], n.Args[1], n.Args[2], n.Args[3]
	end := func(limit *Node) *Node {
		return n.graph.Substitute(map[*Node]*Node{bound: limit})(body).Mul(d(limit))
	}
	ends := end(to).Sub(end(from))
	if inside := d(body); !inside.Is(0) {
		return ends.Add(n.graph.Apply(Integral, inside, bound, from, to))
	}
	return ends
}
