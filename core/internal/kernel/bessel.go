//go:build !first

package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// Bessel functions come from Miller's backward recurrence where the argument is small, and from
// Hankel's expansion where it is large (Abramowitz and Stegun 1964, sections 9.2, 9.7 and 9.12).

// From hankelStart on, so many terms of the expansion are good to rounding.
const hankelStart, hankelTerms = 25, 22

// hankelCoefficients are those of the powers of 1/x.
func hankelCoefficients(order int) (c [hankelTerms]float64) {
	c[0] = 1
	for k := 1; k < hankelTerms; k++ {
		c[k] = c[k-1] * float64(4*order*order-(2*k-1)*(2*k-1)) / float64(8*k)
	}
	return c
}

// hankel returns J and Y, of the order 0 or 1.
func hankel(x node, order int) (j, y node) {
	c, inverse := hankelCoefficients(order), x.Const(1).Div(x)
	z := inverse.Mul(inverse).Neg()
	p := series(z, hankelTerms/2, func(k int) float64 { return c[2*k] })
	q := inverse.Mul(series(z, hankelTerms/2, func(k int) float64 { return c[2*k+1] }))
	// The phase is x - π/4 - order π/2. Subtracting would round it.
	cosine, sine := cos(x).Add(sin(x)), sin(x).Sub(cos(x))
	if order == 1 {
		cosine, sine = sine, cosine.Neg()
	}
	root := x.Times(math.Pi).Call(expr.Sqrt)
	return p.Mul(cosine).Sub(q.Mul(sine)).Div(root), p.Mul(sine).Add(q.Mul(cosine)).Div(root)
}

// raiseOrder takes J or Y up from the orders 0 and 1. For J that is stable only while the order is below x.
func raiseOrder(x, zeroth, first node, order int) node {
	for k := 1; k <= order; k++ {
		zeroth, first = first, first.Times(float64(2*k)).Div(x).Sub(zeroth)
	}
	return zeroth
}

// miller returns J of many orders from 0 on, for x up to the limit.
func miller(x node, limit int) []node {
	// The recurrence is that of J divided by its first term, (x/2)^k / k!, which cannot overflow.
	top, half := limit+36+limit/5, x.Times(0.5)
	j := make([]node, top+2)
	j[top+1], j[top] = x.Const(0), x.Const(1)
	for k := top; k > 0; k-- {
		j[k-1] = j[k].Sub(j[k+1].Mul(half.Div(x.Const(float64(k * (k + 1))))).Mul(half))
	}
	firstTerm, total := x.Const(1), j[0]
	for k := 1; k <= top; k++ {
		firstTerm = firstTerm.Mul(half.Div(x.Const(float64(k))))
		if j[k] = j[k].Mul(firstTerm); k%2 == 0 {
			total = total.Add(j[k].Times(2))
		}
	}
	for k := range j {
		j[k] = j[k].Div(total)
	}
	return j
}

// withParity extends a function of an order, given its value at |x|.
func withParity(x, value node, order int) node {
	if order%2 == 0 {
		return value
	}
	return withSignOf(x, value)
}

func besselJ(x node, order int) node {
	a, limit := x.Abs(), max(hankelStart, order)
	zeroth, _ := hankel(a, 0)
	first, _ := hankel(a, 1)
	return withParity(x, a.Below(float64(limit)).Select(miller(a, limit)[order], raiseOrder(a, zeroth, first, order)), order)
}

func besselY(x node, order int) node {
	const eulerGamma = 0.57721566490153286060651209008240
	// Neumann's series for the order 0, and its derivative.
	j, factor := miller(x, hankelStart), log(x).Plus(eulerGamma-math.Ln2)
	zeroth, first := x.Const(0), x.Const(0)
	for k := len(j)/2 - 1; k > 0; k-- {
		weight := alternating(k) / float64(k)
		zeroth, first = zeroth.Sub(j[2*k].Times(2*weight)), first.Add(j[2*k-1].Sub(j[2*k+1]).Times(weight))
	}
	zeroth, first = zeroth.Add(factor.Mul(j[0])), first.Add(factor.Mul(j[1])).Sub(j[0].Div(x))
	_, farZeroth := hankel(x, 0)
	_, farFirst := hankel(x, 1)
	near := x.Below(hankelStart)
	y := raiseOrder(x, near.Select(zeroth.Times(2/math.Pi), farZeroth), near.Select(first.Times(2/math.Pi), farFirst), order)
	// An overflow on the way up leaves ∞ - ∞.
	return x.Heav().And(x.Below(1)).And(y.Equal(y).Not()).Select(x.Const(math.Inf(-1)), y)
}

func besselI(x node, order int) node {
	// Beyond overflow every order that the language allows is infinite.
	const overflow = 800
	a, limit := x.Abs().Min(x.Const(overflow)), min(max(hankelStart, order*order/2), overflow)
	// The recurrence is that of the ratios of neighbouring orders, and exp x = I₀ + 2 I₁ + 2 I₂ + ….
	ratio, sum, product := x.Const(0), x.Const(0), x.Const(1)
	for k := 10 + 9*int(math.Sqrt(float64(max(limit, order*order/4)))); k > 0; k-- {
		ratio = a.Div(a.Mul(ratio).Plus(float64(2 * k)))
		if sum = ratio.Mul(sum.Plus(1)); k <= order {
			product = product.Mul(ratio)
		}
	}
	c := hankelCoefficients(order)
	far := series(x.Const(-1).Div(a), hankelTerms, func(k int) float64 { return c[k] }).Div(a.Times(2 * math.Pi).Call(expr.Sqrt))
	scaled, root := a.Below(float64(limit)).Select(product.Div(sum.Times(2).Plus(1)), far), exp(a.Times(0.5))
	return withParity(x, scaled.Mul(root).Mul(root), order)
}
