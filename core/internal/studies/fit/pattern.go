package fit

import (
	"math"

	"saltus/core/internal/squares"
)

// pattern tells how well a fit explains the data.
type pattern struct {
	// explained is the share of the data's variation about the mean of each series, and worst that in the worst series.
	explained, worst float64
	// durbinWatson is about 2 for independent residuals, and near 0 if each resembles the one before.
	durbinWatson float64
	// exact says that the residuals are no more than the rounding of a table.
	exact bool
	// stray says that some residual is so large that its sample may be on the wrong side of a jump.
	stray bool
}

func (m *misfit) patternOf(residuals []float64) pattern {
	const rounding, far = 1e-4, 1.6
	type tally struct{ weight, total, variation, sum, steps, last float64 }
	tallies := make([]tally, len(m.table.Series))
	for i, d := range m.data {
		t, weight, r := &tallies[d.series], float64(d.factor*d.factor), residuals[i]
		if t.weight > 0 {
			t.steps += float64((r - t.last) * (r - t.last))
		}
		t.weight, t.total, t.sum, t.last = t.weight+weight, t.total+float64(weight*d.value), t.sum+float64(r*r), r
	}
	for _, d := range m.data {
		t := &tallies[d.series]
		deviation := d.factor * (d.value - t.total/t.weight)
		t.variation += float64(deviation * deviation)
	}
	var all tally
	worst := 1.0
	for _, t := range tallies {
		all.variation, all.sum, all.steps = all.variation+t.variation, all.sum+t.sum, all.steps+t.steps
		if t.variation > 0 {
			worst = min(worst, 1-t.sum/t.variation)
		}
	}
	stray := false
	if m.jumps {
		for i, limit := range m.outliers(&squares.Point{Residuals: residuals}) {
			stray = stray || math.Abs(residuals[i]) > far*limit
		}
	}
	return pattern{
		stray:     stray,
		explained: 1 - all.sum/all.variation, worst: worst, durbinWatson: all.steps / all.sum,
		exact: math.Sqrt(all.sum) <= max(rounding*math.Sqrt(all.variation), m.Noise*m.Norm),
	}
}

// isSettled reports whether the residuals are small, and mostly scatter from one sample to the next, which no other
// values of the unknowns would remove.
func (p pattern) isSettled() bool {
	const enough, scattered = 0.85, 0.8
	return p.exact || p.worst >= enough && p.durbinWatson >= scattered && !p.stray
}
