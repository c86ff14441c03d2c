package poincare

import (
	"math"

	"saltus/core/internal/hybrid"
)

// A follower keeps the variables' largest sizes, against which others judge what is small.

const (
	// A variable shows its usual size in earlyReturns or earlySteps, before a runaway can distort it.
	earlyReturns, earlySteps = 3, 200
	// A dip below zero of less than negativeShare of the peak is the solver's error.
	negativeShare = 1e-9
	// Even growth as the fourth root of time makes a notableRise in every last fifth.
	notableRise = 1.05
)

type age struct{ returns, steps int }

// rise is the latest peak of a variable that was notableRise times the one noted before, and when it came.
type rise struct {
	size    float64
	returns int
}

func (f *Follower) notePeaks(p *hybrid.Point) {
	for i, peak := range f.peaks {
		if m := p.Mantissa[i]; m > 0 && m <= peak {
			continue
		}
		if p.Mantissa[i] < -negativeShare*peak {
			f.negative |= 1 << i
		}
		if size := math.Abs(p.Mantissa[i]); size > peak && (p.Exponent == nil || p.Exponent[i] == 0) {
			f.peaks[i] = size
			if peak == 0 || size > notableRise*f.rises[i].size {
				f.rises[i] = rise{size, f.Returns}
			}
		}
		if peak == 0 {
			f.earlyEnds[i] = age{f.Returns + earlyReturns, f.Run.Steps + earlySteps}
		}
		if end := &f.earlyEnds[i]; f.Returns < end.returns && f.Run.Steps < end.steps {
			f.earlyPeaks[i] = f.peaks[i]
		}
	}
}

// levelled reports whether variable i is still near its peak, and has had no rise in the last
// fifth of the returns. The far end of a chain that starts empty ends so, having grown by any factor.
func (f *Follower) levelled(i int) bool {
	const nearPeak = 0.01
	var now hybrid.Point
	f.Run.Now(&now)
	return 4*f.Returns > 5*(f.rises[i].returns+earlyReturns) && math.Abs(now.Value(i)) > nearPeak*f.peaks[i]
}

// Peak returns the largest size that variable i has had.
func (f *Follower) Peak(i int) float64 { return max(f.peaks[i], f.Run.Scale(i)) }

// Negative reports whether variable i has been below zero at any pause.
func (f *Follower) Negative(i int) bool { return f.negative>>i&1 == 1 }

// negligibleShare of its peak is a size at which a falling density no longer affects the others.
const negligibleShare = 1e-12

// Negligible reports whether variable i is a density that has all but vanished at p.
func (f *Follower) Negligible(p *hybrid.Point, i int) bool {
	return f.Run.Density(i) && math.Abs(p.Value(i)) <= negligibleShare*f.peaks[i]
}
