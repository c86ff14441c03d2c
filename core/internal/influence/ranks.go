package influence

import (
	"cmp"
	"math"
	"slices"
)

// Tied returns the values with those made equal that differ by no more than a relative tolerance. Otherwise
// ranks would turn the solver's error on a plateau into a trend.
func Tied(values []float64, tolerance float64) []float64 {
	tied, level := slices.Clone(values), math.NaN()
	for _, i := range sortedColumn(values).order {
		if v := values[i]; !(math.Abs(v-level) <= tolerance*math.Abs(v)) {
			level = v
		}
		tied[i] = level
	}
	return tied
}

// column is values, with their indices from the least to the greatest.
type column struct {
	values []float64
	order  []int
}

func sortedColumn(values []float64) column {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(values[a], values[b]), a-b) })
	return column{values, order}
}

// ranks returns those of the kept values, less their mean and scaled so that their squares add up to 1. Ties share
// their mean rank. The others get 0, as do all if they are equal.
func (c column) ranks(kept func(i int) bool) []float64 {
	order := slices.DeleteFunc(slices.Clone(c.order), func(i int) bool { return !kept(i) })
	ranks := make([]float64, len(c.values))
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && c.values[order[to]] == c.values[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranks[i] = float64(from + to - len(order))
		}
	}
	if length := math.Sqrt(dot(ranks, ranks)); length > 0 {
		for i := range ranks {
			ranks[i] /= length
		}
	}
	return ranks
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += float64(v * b[i])
	}
	return sum
}
