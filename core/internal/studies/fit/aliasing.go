package fit

import (
	"slices"

	"saltus/core/internal/lab"
)

// doubtSampling warns if a fitted curve has fewer than two samples to a cycle. A slower cycle then passes through
// the same samples, or nearly, whether or not a search has found it.
func (c conclusion) doubtSampling() {
	curves := c.result.Curves
	for _, s := range c.result.Series {
		period := usualGap(peaks(curves.T, curves.Values[slices.Index(curves.Names, s.Name)]))
		if spacing := usualGap(slices.Compact(slices.Clone(s.T))); period > 0 && period < 2*spacing {
			c.warn("aliased: The fitted %s peaks about every %s, but its samples are %s apart. They cannot show so fast a cycle, "+
				"and a slower one may fit as well. Begin from a slower one, bound the estimates, or sample more often.",
				s.Name, lab.Digits(period, 3), lab.Digits(spacing, 3))
			return
		}
	}
}

// peaks returns the times of the maxima that stand out on both sides by a share of the values' range.
func peaks(times, values []float64) (found []float64) {
	const share = 0.05
	least := share * (slices.Max(values) - slices.Min(values))
	extreme, rising := 0, false
	for i, value := range values {
		onward := value - values[extreme]
		if !rising {
			onward = -onward
		}
		switch {
		case onward > 0:
			extreme = i
		case -onward > least:
			if rising {
				found = append(found, times[extreme])
			}
			extreme, rising = i, !rising
		}
	}
	return found
}

// usualGap is the median distance between ascending times, or 0 if they are too few to have a usual one.
func usualGap(times []float64) float64 {
	const fewest = 3
	if len(times) < fewest {
		return 0
	}
	gaps := make([]float64, len(times)-1)
	for i := range gaps {
		gaps[i] = times[i+1] - times[i]
	}
	slices.Sort(gaps)
	return gaps[(len(gaps)-1)/2]
}
