//go:build !first

package kernel

import "math"

// Below erfSeriesEnd erf is its series, and erfc what that leaves of 1. Above, they change places.
const erfSeriesEnd, erfTerms = 0.5, 13

func errorFunction(x node) node {
	a := x.Abs()
	return a.Below(erfSeriesEnd).Select(erfSeries(x), withSignOf(x, x.Const(1).Sub(erfcTail(a))))
}

func errorComplement(x node) node {
	a := x.Abs()
	tail := erfcTail(a)
	return a.Below(erfSeriesEnd).Select(x.Const(1).Sub(erfSeries(x)), x.Below(0).Select(x.Const(2).Sub(tail), tail))
}

func erfSeries(x node) node {
	return x.Mul(series(x.Mul(x), erfTerms, func(k int) float64 {
		return alternating(k) * (2 / math.SqrtPi) / (factorial(k) * float64(2*k+1))
	}))
}

// erfcTail is the trapezoidal rule on erfc x = (x/π) exp(-x²) ∫ exp(-s²)/(s² + x²) ds, with the
// residue of the pole that lies in its strip (Matta and Reichel 1971).
func erfcTail(x node) node {
	// The rule's error is exp(-π²/step²), and erfc is 0 beyond underflow.
	const step, underflow = 0.5, 28
	// These are exp(-s²) at the multiples of the step.
	weights := [...]float64{
		0.7788007830714049, 0.36787944117144233, 0.10539922456186433, 0.01831563888873418,
		0.0019304541362277093, 0.00012340980408667956, 4.785117392129009e-06, 1.1253517471925912e-07,
		1.6052280551856116e-09, 1.3887943864964021e-11, 7.287724095819692e-14, 2.3195228302435696e-16,
	}
	x = x.Min(x.Const(underflow))
	square, lost := exactProduct(x, x)
	sum := x.Const(0)
	for k := len(weights); k > 0; k-- {
		sum = sum.Add(x.Const(weights[k-1]).Div(square.Plus(float64(k*k) * (step * step))))
	}
	rule := sum.Add(x.Const(0.5).Div(square)).Mul(x).Times(2 * step / math.Pi).Mul(expPlus(square.Neg(), lost.Neg()))
	return rule.Sub(x.Below(math.Pi/step).Select(x.Const(2).Div(expm1(x.Times(2*math.Pi/step))), x.Const(0)))
}
