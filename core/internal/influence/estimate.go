package influence

import (
	"math"
	"slices"
)

// Estimate is a number with its 95% confidence interval.
type Estimate struct{ Value, Low, High float64 }

// normalQuantile leaves 2.5% of the normal law above it.
const normalQuantile = 1.959963984540054

// Unknown is the estimate of what has no value.
func Unknown() Estimate { return Estimate{math.NaN(), math.NaN(), math.NaN()} }

// Mean estimates that of the law from which six or more values are drawn.
func Mean(values []float64) Estimate {
	mean, variance := moments(values)
	n := float64(len(values))
	margin := float64(studentQuantile(n-1) * math.Sqrt(variance/(n-1)))
	return Estimate{mean, mean - margin, mean + margin}
}

// jackknife returns half the width of an interval, given the estimates without each group of the samples
// in turn (Tukey 1958).
func jackknife(without []float64) float64 {
	_, variance := moments(without)
	groups := float64(len(without))
	return float64(studentQuantile(groups-1) * math.Sqrt((groups-1)*variance))
}

// studentQuantile leaves 2.5% of Student's law above it. Fisher's expansion has three digits from 5 degrees of freedom.
func studentQuantile(freedom float64) float64 {
	return normalQuantile + (2.37227+(2.82250+(2.55585+1.58953/freedom)/freedom)/freedom)/freedom
}

// moments divides both by the number of values.
func moments(values []float64) (mean, variance float64) {
	n := float64(len(values))
	for _, v := range values {
		mean += v
	}
	mean /= n
	for _, v := range values {
		variance += float64((v - mean) * (v - mean))
	}
	return mean, variance / n
}

// Present returns the values that are not gaps.
func Present(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// Standardized returns values with the mean 0 and the variance 1, and the mean and standard deviation that
// they had. Gaps become 0, as do values that are all the same. No square overflows or underflows.
func Standardized(values []float64) (scores []float64, mean, deviation float64) {
	present, size := Present(values), math.SmallestNonzeroFloat64
	for _, v := range present {
		size = max(size, math.Abs(v))
	}
	for i := range present {
		present[i] /= size
	}
	mean, variance := moments(present)
	scores = make([]float64, len(values))
	if len(present) > 0 && slices.Min(present) == slices.Max(present) {
		return scores, present[0] * size, 0
	}
	deviation = math.Sqrt(variance)
	for i, v := range values {
		if !math.IsNaN(v) {
			scores[i] = (v/size - mean) / deviation
		}
	}
	return scores, mean * size, deviation * size
}
