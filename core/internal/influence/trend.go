package influence

import "math"

// turns reports whether a noisy sequence both rises and falls: from the mean of one stretch to that of a later one,
// beyond chance, and by a fair part of a standard deviation.
func turns(sequence []float64, deviation float64) bool {
	// Among 45 pairs of stretches, chance seldom gives so many standard errors, let alone both ways.
	const mostStretches, shortest, errors, fair = 10, 16, 3.5, 0.1
	count := min(mostStretches, len(sequence)/shortest)
	means, doubts := make([]float64, count), make([]float64, count)
	rises, falls := false, false
	for b := range count {
		stretch := sequence[b*len(sequence)/count : (b+1)*len(sequence)/count]
		means[b], doubts[b] = moments(stretch)
		doubts[b] /= float64(len(stretch) - 1)
		for a := range b {
			change, least := means[b]-means[a], max(errors*math.Sqrt(doubts[a]+doubts[b]), fair*deviation)
			rises, falls = rises || change > least, falls || change < -least
		}
	}
	return rises && falls
}

// Trend returns the mean of the values in each of some equal slices of one input. It is NaN where all are gaps.
func Trend(points [][]float64, values []float64, input, slices int) []float64 {
	means, counts := make([]float64, slices), make([]float64, slices)
	for i, point := range points {
		if slice := min(int(point[input]*float64(slices)), slices-1); !math.IsNaN(values[i]) {
			counts[slice]++
			means[slice] += (values[i] - means[slice]) / counts[slice]
		}
	}
	for slice, count := range counts {
		if count == 0 {
			means[slice] = math.NaN()
		}
	}
	return means
}

// Leaning is how far the gaps lie from the middle of an input's range on average, in standard errors of gaps
// that strike at random. It is positive where high values lead to them.
func Leaning(points [][]float64, values []float64, input int) float64 {
	var sum, gaps float64
	for i, point := range points {
		if math.IsNaN(values[i]) {
			sum, gaps = sum+point[input]-0.5, gaps+1
		}
	}
	if count := float64(len(points)); gaps > 0 && gaps < count {
		return sum / math.Sqrt(gaps*(1-gaps/count)/12)
	}
	return 0
}
