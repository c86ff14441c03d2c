//go:build !first

package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// gammaSeries is that of ln Γ(2 + z) / z: 1 - γ, and then (-1)^k (ζ(k) - 1) / k from k = 2.
var gammaSeries = [...]float64{
	0.42278433509846713, 0.3224670334241132, -0.0673523010531981, 0.020580808427784546,
	-0.007385551028673986, 0.0028905103307415234, -0.001192753911703261, 0.0005096695247430425,
	-0.00022315475845357939, 9.945751278180853e-05, -4.492623673813314e-05, 2.050721277567069e-05,
	-9.439488275268397e-06, 4.374866789907488e-06, -2.039215753801366e-06, 9.55141213040742e-07,
	-4.492469198764566e-07, 2.1207184805554665e-07, -1.0043224823968099e-07, 4.7698101693639804e-08,
	-2.2711094608943164e-08, 1.0838659214896955e-08, -5.183475041970047e-09, 2.4836745438024785e-09,
	-1.1921401405860912e-09, 5.731367241678862e-10, -2.7595228851242334e-10, 1.330476437424449e-10,
}

// evenBernoulli has the numbers B₂, B₄, … of Stirling's series.
var evenBernoulli = [...]float64{1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66, -691. / 2730, 7. / 6, -3617. / 510, 43867. / 798, -174611. / 330}

func logAbsGamma(x node) node {
	// From here on Stirling's series is good to rounding.
	const large, logTwoPi = 8, 1.8378770664093454835606594728112
	a, one := x.Abs(), x.Const(1)
	// Going by way of Γ(2 + z) keeps all the digits beside the zeros at 1 and 2.
	whole := nearest(a)
	z, product := a.Sub(whole), one
	for k := 2.0; k < large; k++ {
		product = product.Mul(whole.Above(k).Select(z.Plus(k), one))
	}
	steps := log(whole.IsZero().Select(a.Mul(a.Plus(1)), whole.Equal(one).Select(a, product)))
	near := z.Mul(series(z, len(gammaSeries), func(k int) float64 { return gammaSeries[k] })).Add(whole.Below(2).Select(steps.Neg(), steps))

	inverse := one.Div(a)
	tail := series(inverse.Mul(inverse), len(evenBernoulli), func(k int) float64 { return evenBernoulli[k] / float64((2*k+1)*(2*k+2)) })
	far := a.Plus(-0.5).Mul(log(a).Plus(-1)).Add(inverse.Mul(tail).Plus((logTwoPi - 1) / 2))

	value := a.Below(large).Select(near, far)
	reflected := log(sin(angleFromWhole(x)).Abs().Times(1 / math.Pi)).Add(log(a)).Add(value).Neg()
	return x.Below(0).Select(reflected, value)
}

// angleFromWhole is π times the way from the nearest whole number to x.
func angleFromWhole(x node) node { return x.Sub(x.Plus(0.5).Call(expr.Floor)).Times(math.Pi) }

// polygamma differentiates Stirling's series, far enough to the right, and steps back from there.
func polygamma(x node, order int) node {
	one, shift := x.Const(1), 10+2*order
	a := x.Below(0).Select(one.Sub(x), x)
	inversePower := func(of node, k int) node { return one.Div(of).Pow(x.Const(float64(k))) }
	far := a.Plus(float64(shift))
	inverseSquare := inversePower(far, 2)
	tail := inverseSquare.Mul(series(inverseSquare, len(evenBernoulli), func(k int) float64 {
		return evenBernoulli[k] * factorial(2*k+1+order) / factorial(2*k+2)
	}))
	sum := tail.Add(x.Const(factorial(order) / 2).Div(far))
	if order == 0 {
		sum = sum.Sub(log(far))
	} else {
		sum = sum.Plus(factorial(order - 1)).Mul(inversePower(far, order))
	}
	for k := shift - 1; k >= 0; k-- {
		sum = sum.Add(inversePower(a.Plus(float64(k)), order+1).Times(factorial(order)))
	}
	return x.Below(0).Select(sum.Add(cotangentSlope(x, order)).Neg(), sum.Times(-alternating(order)))
}

// cotangentSlope is a derivative of π cot πx, which is a polynomial in that cotangent.
func cotangentSlope(x node, order int) node {
	angle := angleFromWhole(x)
	c := cos(angle).Div(sin(angle))
	coefficients := []float64{0, math.Pi}
	for range order {
		next := make([]float64, len(coefficients)+1)
		for k := 1; k < len(coefficients); k++ {
			term := float64(math.Pi * float64(k) * coefficients[k])
			next[k-1] -= term
			next[k+1] -= term
		}
		coefficients = next
	}
	return series(c, len(coefficients), func(k int) float64 { return coefficients[k] })
}
