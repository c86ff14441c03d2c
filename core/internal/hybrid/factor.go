package hybrid

import (
	"math"

	"saltus/core/internal/expr"
)

// A density x is kept as a mantissa times a power of two, its scale, so that it cannot underflow.
// The mantissa's rate is then f / scale. A factoring writes that quotient without dividing, by
// putting the mantissa in place of one factor x in each term of f.
type factoring struct {
	variable node
	shares   map[node]share
}

// share says how many of an expression's terms have the variable as a factor.
type share int8

const (
	noTerm share = iota
	someTerms
	allTerms
)

func factorOut(variable node) *factoring {
	return &factoring{variable, map[node]share{variable: allTerms}}
}

// vanishesLinearly reports whether op is a function that is 0 with slope 1 at 0.
func vanishesLinearly(op expr.Op) bool {
	switch op {
	case expr.Expm1, expr.Log1p, expr.Sin, expr.Tan, expr.Asin, expr.Atan,
		expr.Sinh, expr.Tanh, expr.Asinh, expr.Atanh, expr.LambertW:
		return true
	}
	return false
}

func (f *factoring) share(n node) share {
	s, known := f.shares[n]
	if known || n.Uses&expr.UsesVar == 0 {
		return s
	}
	switch n.Op {
	case expr.Past:
		if variable, _ := n.Delayed(); variable == f.variable.Index {
			s = allTerms
		}
	case expr.Add, expr.Sub, expr.Select:
		terms := n.Args[len(n.Args)-2:]
		s = f.share(terms[0])
		if s != f.share(terms[1]) {
			s = someTerms
		}
	case expr.Mul:
		s = max(f.share(n.Args[0]), f.share(n.Args[1]))
	case expr.Div, expr.Neg:
		s = f.share(n.Args[0])
	default:
		if (n.Op == expr.Pow || vanishesLinearly(n.Op)) && f.share(n.Args[0]) == allTerms {
			s = allTerms
		}
	}
	f.shares[n] = s
	return s
}

// quotient returns a function that divides expressions by the scale, given the variable's
// mantissa, the inverse of its scale, and the quotient for each of its own Past leaves.
func (f *factoring) quotient(g *expr.Graph, mantissa, inverse node, past func(node) node) func(node) node {
	return g.Rewrite(func(n node, divide func(node) node) node {
		if n == f.variable {
			return mantissa
		}
		if f.share(n) == noTerm {
			return n.Mul(inverse)
		}
		if n.Op == expr.Past {
			return past(n)
		}
		a, b := n.Args[0], n.Args[len(n.Args)-1]
		switch n.Op {
		case expr.Add, expr.Sub, expr.Neg:
			return nil
		case expr.Select:
			return a.Select(divide(n.Args[1]), divide(b))
		case expr.Mul:
			if f.share(b) > f.share(a) {
				return a.Mul(divide(b))
			}
			return divide(a).Mul(b)
		case expr.Div:
			return divide(a).Div(b)
		case expr.Pow:
			vanishing := divide(a).Mul(a.IsZero().Select(b.Equal(b.Const(1)), n.Div(a)))
			return b.Above(0).Select(vanishing, n.Mul(inverse))
		}
		return divide(a).Mul(a.IsZero().Select(a.Const(1), n.Div(a)))
	})
}

// termSize returns a function that bounds the terms that an expression adds up, and so its
// rounding error.
func termSize(g *expr.Graph) func(node) node {
	return g.Rewrite(func(n node, size func(node) node) node {
		switch n.Op {
		case expr.Add, expr.Sub:
			return size(n.Args[0]).Add(size(n.Args[1]))
		case expr.Neg:
			return size(n.Args[0])
		case expr.Mul:
			a, b := n.Args[0], n.Args[1]
			if size(a) == a.Abs() || size(b) == b.Abs() {
				return nil
			}
			// Each factor's error is multiplied by the other's value, which may be far below its terms.
			return size(a).Mul(b.Abs()).Max(a.Abs().Mul(size(b)))
		case expr.Div:
			return size(n.Args[0]).Div(n.Args[1].Abs())
		case expr.Select:
			return n.Args[0].Select(size(n.Args[1]), size(n.Args[2]))
		}
		return n.Abs()
	})
}

// deepestShift fits an int on every platform.
const deepestShift = -1e9

// shiftExponential takes a power of two out of a product that has a factor exp(u), as a Ricker
// jump does, where that factor would underflow.
func shiftExponential(product node) (rest, shift node) {
	shift = product.Const(0)
	switch a := product.Args; product.Op {
	case expr.Exp:
		whole := a[0].Times(math.Log2E / scaleBits).Call(expr.Floor).Plus(1).Times(scaleBits)
		shift = whole.Max(product.Const(deepestShift)).Min(shift)
		return a[0].Sub(shift.Times(math.Ln2)).Call(expr.Exp), shift
	case expr.Mul:
		left, leftShift := shiftExponential(a[0])
		right, rightShift := shiftExponential(a[1])
		return left.Mul(right), leftShift.Add(rightShift)
	case expr.Div:
		rest, shift = shiftExponential(a[0])
		return rest.Div(a[1]), shift
	}
	return product, shift
}
