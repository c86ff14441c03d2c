package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// π/2 in three parts, the first two of 33 bits (Cody and Waite). Beyond a million the reduction
// loses about as much as the rounding of the argument has lost already.
const (
	halfPi1 = 0x1.921fb544p0
	halfPi2 = 0x1.0b4611a6p-34
	halfPi3 = math.Pi/2 - halfPi1 - halfPi2
	// maxAngle is where neighbouring numbers are too far apart to name an angle.
	maxAngle = 1e15
)

// shiftedSin returns sin(x + quarters π/2).
func shiftedSin(x node, quarters float64) node {
	k := nearest(x.Times(2 / math.Pi))
	r := x.Sub(k.Times(halfPi1)).Sub(k.Times(halfPi2)).Sub(k.Times(halfPi3))
	z := r.Mul(r)
	tail := func(first int) node {
		return z.Mul(series(z.Neg(), sineTerms, func(n int) float64 { return 1 / factorial(2*n+first) }))
	}
	sine, cosine := r.Sub(r.Mul(tail(3))), x.Const(1).Sub(tail(2))
	k = k.Plus(quarters)
	value := k.Mod(x.Const(2)).IsZero().Select(sine, cosine)
	value = k.Mod(x.Const(4)).Below(2).Select(value, value.Neg())
	return x.Abs().Below(maxAngle).Select(value, x.Const(math.NaN()))
}

func sin(x node) node { return shiftedSin(x, 0) }
func cos(x node) node { return shiftedSin(x, 1) }
func tan(x node) node { return sin(x).Div(cos(x)) }

func atan(x node) node {
	a := x.Abs()
	middle, large := a.Above(math.Sqrt2-1), a.Above(math.Sqrt2+1)
	numerator := large.Select(x.Const(-1), middle.Select(a.Plus(-1), a))
	t := numerator.Div(large.Select(a, middle.Select(a.Plus(1), x.Const(1))))
	z := t.Mul(t)
	tail := z.Mul(series(z.Neg(), atanTerms, func(k int) float64 { return 1 / float64(2*k+3) }))
	return withSignOf(x, middle.Add(large).Times(math.Pi/4).Add(t.Sub(t.Mul(tail))))
}

func asin(x node) node {
	return atan(x.Div(x.Const(1).Sub(x).Mul(x.Plus(1)).Call(expr.Sqrt)))
}

func acos(x node) node {
	return atan(x.Const(1).Sub(x).Div(x.Plus(1)).Call(expr.Sqrt)).Times(2)
}
