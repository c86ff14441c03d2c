//go:build !first

package kernel

import "saltus/core/internal/expr"

var specialFunctions = map[expr.Op]func(x node, order int) node{
	expr.Erf:       func(x node, _ int) node { return errorFunction(x) },
	expr.Erfc:      func(x node, _ int) node { return errorComplement(x) },
	expr.LogGamma:  func(x node, _ int) node { return logAbsGamma(x) },
	expr.Polygamma: polygamma, expr.BesselJ: besselJ, expr.BesselY: besselY, expr.BesselI: besselI,
}

// expandSpecial is the part of expand that the page's first module does without.
func expandSpecial(n node, rewrite func(node) node) node {
	if f := specialFunctions[n.Op]; f != nil {
		return f(rewrite(n.Args[0]), n.Order())
	}
	return nil
}

// alternating is (-1)^k.
func alternating(k int) float64 { return float64(1 - 2*(k&1)) }
