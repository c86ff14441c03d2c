package ensemble

import (
	"math"
	"slices"
)

const (
	// A histogram has about the square root of the number of values in bins, within these bounds.
	fewestBins, mostBins = 10, 60
	// A tail of this share of the values is left outside if it is longer than the rest is wide.
	tail = 0.01
	// Values get a logarithmic axis if the middle nine tenths span more than this factor.
	wide = 1000
)

func histogramOf(name string, sorted []float64, mayBeLog bool) Histogram {
	h := Histogram{Name: name, Edges: []float64{}, Counts: []int{}}
	if len(sorted) == 0 {
		return h
	}
	bins := min(max(math.Floor(math.Sqrt(float64(len(sorted)))), fewestBins), mostBins)
	least, most := sorted[0], sorted[len(sorted)-1]
	if h.Log = mayBeLog && least > 1e-300 && most < 1e300 && quantile(sorted, 0.95) > wide*quantile(sorted, 0.05); h.Log {
		h.Edges = geometricEdges(least, most, int(bins))
		return h.filled(sorted)
	}
	counts := !slices.ContainsFunc(sorted, func(v float64) bool { return !whole(v) })
	if !counts || most-least > bins {
		low, high := quantile(sorted, tail), quantile(sorted, 1-tail)
		if high > low && low-least > high-low {
			least = low
		}
		if high > low && most-high > high-low {
			most = high
		}
	}
	h.Edges = evenEdges(least, most, bins, counts)
	return h.filled(sorted)
}

func (h Histogram) filled(sorted []float64) Histogram {
	h.Below, _ = slices.BinarySearch(sorted, h.Edges[0])
	passed := h.Below
	for _, edge := range h.Edges[1:] {
		below, _ := slices.BinarySearch(sorted, edge)
		h.Counts, passed = append(h.Counts, below-passed), below
	}
	h.Above = len(sorted) - passed
	return h
}

// evenEdges are round, or lie between whole numbers for counts.
func evenEdges(least, most, bins float64, counts bool) (edges []float64) {
	// Values that differ by rounding alone share a bin.
	width := max(most/bins-least/bins, 1e-9*max(-least, most), 1e-300)
	if counts {
		width = max(width, 1)
	}
	power := math.Pow10(decadeOf(width))
	for _, digit := range [...]float64{1, 2, 5, 10} {
		if digit*power >= width/1.4 {
			width = digit * power
			break
		}
	}
	for k := math.Floor(least / width); len(edges) < 2 || edges[len(edges)-1] <= most; k++ {
		edge := float64(k * width)
		if counts {
			edge -= 0.5
		}
		if math.IsInf(edge, 0) {
			return append(edges, math.Copysign(math.MaxFloat64, edge))
		}
		edges = append(edges, edge)
	}
	edges[0] = min(edges[0], least)
	return edges
}

// geometricEdges cut each decade in three, or join whole ones.
func geometricEdges(least, most float64, bins int) (edges []float64) {
	first, last := decadeOf(least), decadeOf(most)+1
	if 3*(last-first) <= 3*bins/2 {
		for decade := first; decade < last; decade++ {
			power := math.Pow10(decade)
			edges = append(edges, power, power*2.154434690031884, power*4.641588833612779)
		}
		return append(edges, math.Pow10(last))
	}
	stride := (last - first + bins - 1) / bins
	for decade := first; decade < last+stride; decade += stride {
		edges = append(edges, math.Pow10(min(decade, 308)))
	}
	return edges
}

// decadeOf is the floor of the common logarithm, whatever the rounding of that.
func decadeOf(v float64) int {
	decade := int(math.Round(math.Log10(v)))
	if math.Pow10(decade) > v {
		decade--
	}
	return decade
}
