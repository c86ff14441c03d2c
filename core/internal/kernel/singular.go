package kernel

import "math"

// Rounding keeps samples from closing in on a singular end, unless that is at zero. But next to a
// singularity like a power, the integrals over ever halved shells are a geometric series.

const (
	// The last shell lies rimShare of the end's size from it, which balances rounding against the
	// series' higher terms, or zeroRimShare of the range from an end at zero.
	rimShare, zeroRimShare = 0x1p-27, 0x1p-60
	// A series whose ratio is above slowestDecay is taken to diverge.
	slowestDecay = 0.999
)

// extrapolate integrates up to a rim at each end, and adds the series' sums for the rims.
func (m *Machine) extrapolate(in *integral, cells Lane, from, to float64) float64 {
	start, first, firstDoubt := m.rim(in, cells, from, to-from)
	end, last, lastDoubt := m.rim(in, cells, to, from-to)
	inner := m.bisect(in, cells, start, end)
	if firstDoubt+lastDoubt <= float64(allowedError*(math.Abs(first)+math.Abs(inner)+math.Abs(last))) {
		return first + inner - last
	}
	return math.NaN()
}

// rim returns a place near end, in the direction of span, and the integral from end to there.
func (m *Machine) rim(in *integral, cells Lane, end, span float64) (place, sum, doubt float64) {
	// The shells must stay near the end, where the series holds.
	const mostOfSpan = 0x1p-10
	_, exponent := math.Frexp(min(max(rimShare*math.Abs(end), zeroRimShare*math.Abs(span)), mostOfSpan*math.Abs(span)))
	// A power of two, so that the shells' edges are exact.
	width := math.Copysign(math.Ldexp(1, exponent), span)
	place = end + width
	var shells [3]float64
	for k := range shells {
		shells[k], _ = m.gauss(in, cells, end+width, end+math.Ldexp(width, 1))
		width = math.Ldexp(width, 1)
	}
	if shells == [3]float64{} {
		return place, 0, 0
	}
	within := func(k int) float64 {
		if ratio := shells[k] / shells[k+1]; ratio < slowestDecay {
			return shells[k] * ratio / (1 - ratio)
		}
		return math.NaN()
	}
	return place, within(0), math.Abs(within(0) + shells[0] - within(1))
}
