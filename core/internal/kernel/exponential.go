package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// ln 2 in two parts, the first short enough that its multiples are exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

const (
	// Each series has the terms that bring its remainder below rounding, over its reduced range.
	expTerms, logTerms, sineTerms, atanTerms = 12, 11, 8, 20
	// exp is 0 below expUnderflow and infinite above expOverflow, so clamping there changes no result.
	expUnderflow, expOverflow = -750, 711
)

// reduceExp returns k and q such that exp(x + extra) = 2^k (1 + q), for a small extra.
func reduceExp(x, extra node) (k, q node) {
	k = nearest(x.Times(math.Log2E))
	r := x.Sub(k.Times(ln2High)).Sub(k.Times(ln2Low).Sub(extra))
	return k, r.Add(r.Mul(r).Mul(series(r, expTerms, func(n int) float64 { return 1 / factorial(n+2) })))
}

func expPlus(x, extra node) node {
	k, q := reduceExp(clamp(x, expUnderflow, expOverflow), extra)
	// Two factors reach the results that are subnormal or infinite.
	half := k.Times(0.5).Call(expr.Floor)
	return q.Plus(1).Mul(half.Call(expr.Pow2)).Mul(k.Sub(half).Call(expr.Pow2))
}

func exp(x node) node { return expPlus(x, x.Const(0)) }

func expm1(x node) node {
	// The result rounds to -1 below levelled. At overflow it is infinite, while its half is still finite.
	const levelled, overflow = -40, 710
	k, q := reduceExp(clamp(x, levelled, overflow), x.Const(0))
	half := k.Plus(-1).Call(expr.Pow2)
	return half.Plus(-0.5).Add(half.Mul(q)).Times(2)
}

// reduceLog returns e and f such that x = 2^e (1 + f), with 1 + f between 1/√2 and √2.
func reduceLog(x node) (e, f node) {
	// An extreme number is first moved inward by so many bits, since Exponent and Pow2 need normal numbers.
	const extreme, inward = 0x1p500, 200
	shift := x.Below(1 / extreme).Sub(x.Above(extreme)).Times(inward)
	x = x.Mul(shift.Call(expr.Pow2))
	e = x.Times(math.Sqrt2).Call(expr.Exponent)
	return e.Sub(shift), x.Mul(e.Neg().Call(expr.Pow2)).Plus(-1)
}

// logTail is (2 atanh(s) - 2s) / s.
func logTail(s node) node {
	z := s.Mul(s)
	return z.Mul(series(z, logTerms, func(k int) float64 { return 2 / float64(2*k+3) }))
}

func positiveFinite(x node) node { return x.Above(0).And(x.Below(math.Inf(1))) }

// logOr returns value where x has a finite logarithm, and that of 0, ∞ or a negative number elsewhere.
func logOr(x, value node) node {
	special := x.Below(0).Select(x.Const(math.NaN()), x.IsZero().Select(x.Const(math.Inf(-1)), x))
	return positiveFinite(x).Select(value, special)
}

func finiteLog(x node) node {
	e, f := reduceLog(x)
	s := f.Div(f.Plus(2))
	return e.Times(ln2High).Add(f.Sub(s.Mul(f.Sub(logTail(s))).Sub(e.Times(ln2Low))))
}

func log(x node) node { return logOr(x, finiteLog(x)) }

func log1p(x node) node {
	sum := x.Plus(1)
	return logOr(sum, finiteLog(sum).Add(x.Sub(sum.Plus(-1)).Div(sum)))
}

// longLog returns log x as an unevaluated sum, with some six bits to spare.
func longLog(x node) (high, low node) {
	e, f := reduceLog(x)
	d := f.Plus(2)
	s := f.Div(d)
	product, lost := exactProduct(s, d)
	sLow := f.Sub(product).Sub(lost).Sub(s.Mul(f.Sub(d.Plus(-2)))).Div(d)
	high, low = exactSum(e.Times(ln2High), s.Times(2))
	return exactSum(high, low.Add(sLow.Times(2)).Add(e.Times(ln2Low)).Add(s.Mul(logTail(s))))
}

// log10 goes the long way so that powers of ten give whole numbers.
func log10(x node) node {
	const factor = 0x1.bcb7b1526e50ep-2
	high, low := longLog(x)
	product, lost := exactProduct(high, x.Const(factor))
	return logOr(x, product.Add(lost.Add(low.Times(factor)).Add(high.Times(math.Log10E-factor))))
}

func pow(x, y node) node {
	const (
		// Beyond largestExponent every power is 0, 1 or infinite, and exactProduct could overflow.
		largestExponent = 1e200
		// A correction is larger only where the power has overflowed or underflowed anyway.
		largestCorrection = 1e-3
	)
	size := x.Abs()
	high, low := longLog(size)
	y = clamp(y, -largestExponent, largestExponent)
	product, lost := exactProduct(y, high)
	finite := positiveFinite(size)
	power := expPlus(
		finite.Select(product, y.Mul(logOr(size, high))),
		finite.Select(clamp(lost.Add(y.Mul(low)), -largestCorrection, largestCorrection), x.Const(0)))
	whole := func(v node) node { return v.Equal(v.Call(expr.Floor)) }
	ofNegative := whole(y.Times(0.5)).Select(power, whole(y).Select(power.Neg(), x.Const(math.NaN())))
	return y.IsZero().Select(x.Const(1), x.Below(0).Select(ofNegative, power))
}

func sinh(x node) node {
	// Above this, e/(e + 1) is lost beside e, and at infinity it would be NaN.
	const oneIsLost = 1e20
	e := expm1(x.Abs())
	return withSignOf(x, e.Above(oneIsLost).Select(e, e.Add(e.Div(e.Plus(1)))).Times(0.5))
}

func cosh(x node) node {
	e := exp(x.Abs())
	return e.Add(x.Const(1).Div(e)).Times(0.5)
}

func tanh(x node) node {
	e := expm1(x.Abs().Times(-2))
	return withSignOf(x, e.Neg().Div(e.Plus(2)))
}

func asinh(x node) node {
	// Above this, 1 is lost beside the square, which is not yet about to overflow.
	const oneIsLost = 1e100
	a := x.Abs()
	square := a.Mul(a)
	rest := a.Above(oneIsLost).Select(a, square.Div(square.Plus(1).Call(expr.Sqrt).Plus(1)))
	return withSignOf(x, log1p(a.Add(rest)))
}

func acosh(x node) node {
	u := x.Plus(-1)
	return log1p(u.Add(u.Call(expr.Sqrt).Mul(x.Plus(1).Call(expr.Sqrt))))
}

func atanh(x node) node {
	a := x.Abs()
	return withSignOf(x, log1p(a.Times(2).Div(x.Const(1).Sub(a))).Times(0.5))
}

// RoughRoot is the sixteenth root of a quotient that is not negative, in the time of one division. It is continuous, right
// at 1 and close nearby, and up to 6% low elsewhere. It is 0 for NaN.
//
// A number's bits are a piecewise linear logarithm of it, so a shift takes a root.
func RoughRoot(over, under node) node {
	// This moves 1 to where the pieces have the true slope.
	const offset = 256 / math.Ln2
	quotient := over.Const(0).Max(over.Div(under.Times(1 / offset)))
	return quotient.Call(expr.Shrink).Times(1 / expr.Primitive(expr.Shrink, offset, 0))
}
