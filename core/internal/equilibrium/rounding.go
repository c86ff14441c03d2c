package equilibrium

import "saltus/core/internal/expr"

// integralRounding is the error of a quadrature, in units of epsilon.
const integralRounding = 1e3

// Rounding returns a first-order bound on the error of each expression, in units of epsilon, if
// every number in it is off by its own last digit.
func Rounding(g *expr.Graph, nodes []*expr.Node) []*expr.Node {
	rounding := g.Rewrite(func(n *expr.Node, of func(*expr.Node) *expr.Node) *expr.Node {
		if n.Args == nil {
			return n.Abs()
		}
		a, b := n.Args[0], n.Args[len(n.Args)-1]
		switch n.Op {
		case expr.Add, expr.Sub:
			return of(a).Add(of(b))
		case expr.Neg, expr.Abs:
			return of(a)
		case expr.Mul:
			return of(a).Mul(b.Abs()).Add(a.Abs().Mul(of(b)))
		case expr.Div:
			return of(a).Add(n.Abs().Mul(of(b))).Div(b.Abs())
		case expr.Min:
			return b.Less(a).Select(of(b), of(a))
		case expr.Max:
			return a.Less(b).Select(of(b), of(a))
		case expr.Select:
			return a.Select(of(n.Args[1]), of(b))
		case expr.Floor, expr.Less, expr.LessEq, expr.Equal:
			return n.Const(0)
		case expr.Integral:
			return n.Abs().Times(integralRounding)
		}
		// An exact zero has no error, even where the slope is infinite.
		return n.Abs().Add(of(a).IsZero().Select(n.Const(0), slopeByFirst(g, n).Abs().Mul(of(a))))
	})
	bounds := make([]*expr.Node, len(nodes))
	for i, n := range nodes {
		bounds[i] = rounding(n)
	}
	return bounds
}

// slopeByFirst is the derivative of a function or a power by its first argument.
func slopeByFirst(g *expr.Graph, n *expr.Node) *expr.Node {
	standIn := g.Leaf(expr.Cell, 0)
	slope := g.Partial(standIn)(g.Apply(n.Op, append([]*expr.Node{standIn}, n.Args[1:]...)...))
	return g.Substitute(map[*expr.Node]*expr.Node{standIn: n.Args[0]})(slope)
}
