package kernel

import "saltus/core/internal/expr"

type node = *expr.Node

var functions = map[expr.Op]func(node) node{
	expr.Exp: exp, expr.Expm1: expm1, expr.Log: log, expr.Log1p: log1p, expr.Log10: log10,
	expr.Sin: sin, expr.Cos: cos, expr.Tan: tan, expr.Asin: asin, expr.Acos: acos, expr.Atan: atan,
	expr.Sinh: sinh, expr.Cosh: cosh, expr.Tanh: tanh,
	expr.Asinh: asinh, expr.Acosh: acosh, expr.Atanh: atanh,
	expr.LambertW: lambertW, expr.LambertWLower: lambertWLower,
}

// expand is the rule that writes functions as primitives. The expansions have no branches, so
// that lanes need not agree, and are good to a few units in the last place.
func (p *Program) expand(n node, rewrite func(node) node) node {
	if n.Op == expr.Integral {
		return p.lowerIntegral(n, rewrite)
	}
	if n.Op == expr.Pow {
		return pow(rewrite(n.Args[0]), rewrite(n.Args[1]))
	}
	if f := functions[n.Op]; f != nil {
		return f(rewrite(n.Args[0]))
	}
	return expandSpecial(n, rewrite)
}

// Polynomial returns the sum of coefficients[k] x^k by Estrin's scheme, whose chain of dependent
// operations is much shorter than Horner's.
func Polynomial(x node, coefficients []node) node {
	for len(coefficients) > 1 {
		var pairs []node
		for k := 0; k < len(coefficients); k += 2 {
			pair := coefficients[k]
			if k+1 < len(coefficients) {
				pair = pair.Add(coefficients[k+1].Mul(x))
			}
			pairs = append(pairs, pair)
		}
		coefficients, x = pairs, x.Mul(x)
	}
	return coefficients[0]
}

// series returns the sum of coefficient(k) x^k for k below terms.
func series(x node, terms int, coefficient func(k int) float64) node {
	coefficients := make([]node, terms)
	for k := range coefficients {
		coefficients[k] = x.Const(coefficient(k))
	}
	return Polynomial(x, coefficients)
}

func factorial(n int) float64 {
	product := 1.0
	for k := 2; k <= n; k++ {
		product *= float64(k)
	}
	return product
}

// nearest rounds to a whole number, for |x| < 2^51.
func nearest(x node) node { return x.Plus(3 << 51).Plus(-3 << 51) }

func clamp(x node, low, high float64) node { return x.Max(x.Const(low)).Min(x.Const(high)) }

// withSignOf extends an odd function, given its value at |x|.
func withSignOf(x, value node) node { return x.Below(0).Select(value.Neg(), value) }

// exactSum returns a + b and its rounding error (Knuth).
func exactSum(a, b node) (sum, lost node) {
	sum = a.Add(b)
	part := sum.Sub(a)
	return sum, a.Sub(sum.Sub(part)).Add(b.Sub(part))
}

// exactProduct returns a * b and its rounding error (Dekker).
func exactProduct(a, b node) (product, lost node) {
	halves := func(x node) (high, low node) {
		spread := x.Times(1<<27 + 1)
		high = spread.Sub(spread.Sub(x))
		return high, x.Sub(high)
	}
	ah, al := halves(a)
	bh, bl := halves(b)
	product = a.Mul(b)
	return product, ah.Mul(bh).Sub(product).Add(ah.Mul(bl)).Add(al.Mul(bh)).Add(al.Mul(bl))
}
