package tornado

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/studies/sensitivity"
)

// bar is an index with its interval. Any of them may be NaN.
type bar struct{ value, low, high float64 }

func barOf(value lab.Number, interval [2]lab.Number) bar {
	return bar{float64(value), float64(interval[0]), float64(interval[1])}
}

// unclear reports whether its interval holds 0.
func (b bar) unclear() bool { return b.low <= 0 && 0 <= b.high }

// row is a parameter with its bar, or for Sobol's indices the total and then the first.
type row struct {
	sensitivity.Parameter
	bars []bar
}

// size ranks a row without a value last.
func (r row) size() float64 { return math.Abs(r.bars[0].value) }

// absolute reports whether the measure is as good as 0, and has derivatives but no elasticities. Its own changes are then drawn.
func absolute(r *sensitivity.Result) bool {
	return r.Method == sensitivity.Elasticity && slices.ContainsFunc(r.Parameters, func(p sensitivity.Parameter) bool {
		return math.IsNaN(float64(p.Elasticity)) && !math.IsNaN(float64(p.Derivative))
	})
}

func rowsOf(r *sensitivity.Result) (rows []row) {
	for _, p := range r.Parameters {
		var bars []bar
		switch {
		case r.Method == sensitivity.Sobol:
			bars = []bar{barOf(p.Total, p.TotalInterval), barOf(p.First, p.FirstInterval)}
		case r.Method == sensitivity.PRCC:
			bars = []bar{barOf(p.PRCC, p.Interval)}
		case absolute(r):
			change := p.Derivative * lab.Number(p.Value) / 100
			bars = []bar{barOf(change, [2]lab.Number{change, change})}
		default:
			bars = []bar{barOf(p.Elasticity, [2]lab.Number{p.Elasticity - p.Error, p.Elasticity + p.Error})}
		}
		rows = append(rows, row{p, bars})
	}
	// Rounding must not decide between equals, such as a rate and a period.
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(float32(b.size()), float32(a.size())) })
	return rows
}
