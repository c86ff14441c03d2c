//go:build first

package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// quantile is left out of the first module, which hands random models to the whole one.
func quantile(expr.Op, float64, float64, float64) float64 { return math.NaN() }
