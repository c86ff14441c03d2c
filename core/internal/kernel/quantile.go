//go:build !first

package kernel

import (
	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
)

// quantile computes the operations that have loops, and so stay on the tape.
func quantile(op expr.Op, u, a, b float64) float64 {
	switch op {
	case expr.Poisson:
		return chance.Poisson(u, a)
	case expr.Binomial:
		return chance.Binomial(u, a, b)
	}
	return chance.Probit(u)
}
