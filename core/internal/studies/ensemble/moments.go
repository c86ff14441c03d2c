package ensemble

import (
	"math"
	"slices"

	"saltus/core/internal/lab"
)

// moments describes a sample. What it is too small for is NaN.
type moments struct {
	mean, meanError, variance, varianceError float64
	// heaviest is the largest share of the variance that comes from one value.
	heaviest float64
}

// momentsOf sums in the order given, and rounds each product, so that every machine gets the same bits.
func momentsOf(values []float64) moments {
	n, m := float64(len(values)), moments{mean: meanOf(values), meanError: math.NaN(), variance: math.NaN(), varianceError: math.NaN()}
	if n < 2 {
		return m
	}
	// Powers are taken in the unit of the largest deviation, so that they neither overflow nor underflow.
	unit, second, fourth := 0.0, 0.0, 0.0
	for _, v := range values {
		unit = max(unit, math.Abs(v-m.mean))
	}
	if unit == 0 {
		return moments{mean: m.mean}
	}
	for _, v := range values {
		d := (v - m.mean) / unit
		square := float64(d * d)
		second, fourth = second+square, fourth+float64(square*square)
	}
	variance := second / (n - 1)
	m.meanError, m.variance, m.heaviest = unit*math.Sqrt(variance/n), unit*variance*unit, 1/second
	m.varianceError = unit * math.Sqrt(max(fourth/n-variance*variance*(n-3)/(n-1), 0)/n) * unit
	return m
}

// meanOf is exact for equal values.
func meanOf(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sum := 0.0
	for _, v := range values {
		sum += v - values[0]
	}
	return values[0] + sum/float64(len(values))
}

// ordered sorts values in place, and drops those that are not finite.
func ordered(values []float64) []float64 {
	values = slices.DeleteFunc(values, lab.NotFinite)
	slices.Sort(values)
	return values
}

// quantile interpolates between sorted values, as R and NumPy do by default.
func quantile(sorted []float64, level float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	place := float64(level * float64(len(sorted)-1))
	below := int(place)
	low, high := sorted[below], sorted[min(below+1, len(sorted)-1)]
	return low + float64((place-float64(below))*(high-low))
}

func shareError(share float64, trials int) lab.Number {
	return lab.Number(math.Sqrt(share * (1 - share) / float64(trials-1)))
}

// wilson returns the 95% interval for a share of n trials.
func wilson(share, n float64) (low, high float64) {
	const z = 1.959963984540054
	weight := z * z / n
	half := float64(z * math.Sqrt((float64(share*(1-share))+weight/4)/n))
	low, high = (share+weight/2-half)/(1+weight), (share+weight/2+half)/(1+weight)
	if share == 0 {
		low = 0
	}
	if share == 1 {
		high = 1
	}
	return low, high
}
