package expr

import "math"

// OfOrder returns the function op of n, of the given order.
func (n *Node) OfOrder(op Op, order int) *Node {
	switch {
	case order >= 0:
		return n.graph.Apply(op, n, n.Const(float64(order)))
	case op == BesselI || order%2 == 0:
		return n.OfOrder(op, -order)
	}
	return n.OfOrder(op, -order).Neg()
}

// Order returns that of a Polygamma or a Bessel function, and 0 for a function that has none.
func (n *Node) Order() int {
	if len(n.Args) == 1 {
		return 0
	}
	return int(n.Args[1].Value)
}

func specialSlope(n *Node) *Node {
	u, order := n.Args[0], n.Order()
	switch n.Op {
	case Erf:
		return u.Mul(u).Neg().Call(Exp).Times(2 / math.SqrtPi)
	case Erfc:
		return specialSlope(u.Call(Erf)).Neg()
	case LogGamma:
		return u.OfOrder(Polygamma, 0)
	case Polygamma:
		return u.OfOrder(Polygamma, order+1)
	case BesselI:
		return u.OfOrder(n.Op, order-1).Add(u.OfOrder(n.Op, order+1)).Times(0.5)
	}
	return u.OfOrder(n.Op, order-1).Sub(u.OfOrder(n.Op, order+1)).Times(0.5)
}
