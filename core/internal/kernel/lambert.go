package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

func lambertW(x node) node {
	l := log1p(x)
	w := lambert(x, 1, l.Mul(x.Const(1).Sub(log1p(l).Div(l.Plus(2)))))
	return x.IsZero().Or(x.Equal(x.Const(math.Inf(1)))).Select(x, w)
}

func lambertWLower(x node) node {
	l := log(x.Neg())
	ll := log(l.Neg())
	return x.IsZero().Select(l, lambert(x, -1, l.Sub(ll).Add(ll.Div(l))))
}

// lambert solves w exp(w) = x on the branch with the given sign of w + 1. It starts from the
// series about the branch point or from farGuess (Corless et al. 1996), and polishes by the
// fourth-order iteration of Fritsch, Shafer and Crowley (1973).
func lambert(x node, branch float64, farGuess node) node {
	const (
		inverseE = 0x1.78b56362cef38p-2
		// -exp(-1) may be outside the domain by its rounding.
		rounding = 2e-16
		// Below nearBranch the series is the better guess. Either has all its digits after so many polishings.
		nearBranch, polishings = -0.25, 3
		// For p below seriesSuffices the series is good to rounding, and the iteration divides by almost zero.
		seriesSuffices = 0.01
	)
	gap := x.Plus(inverseE).Plus(1/math.E - inverseE)
	gap = gap.Above(-rounding).Select(gap.Max(x.Const(0)), gap)
	p := gap.Times(2 * math.E).Call(expr.Sqrt).Times(branch)
	terms := []float64{-1, 1, -1. / 3, 11. / 72, -43. / 540, 769. / 17280, -221. / 8505}
	near := series(p, len(terms), func(k int) float64 { return terms[k] })
	w := x.Below(nearBranch).Select(near, farGuess)
	for range polishings {
		z, u := log(x.Div(w)).Sub(w), w.Plus(1)
		q := u.Times(2).Mul(u.Add(z.Times(2. / 3)))
		w = w.Add(w.Mul(z.Div(u)).Mul(q.Sub(z).Div(q.Sub(z.Times(2)))))
	}
	return p.Abs().Below(seriesSuffices).Select(near, w)
}
