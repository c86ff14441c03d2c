package lab

import (
	"math"
	"slices"

	"saltus/core/internal/number"
)

type (
	// Number may be NaN or infinite.
	Number = number.Number
	// Numbers is a list of such.
	Numbers = number.Numbers
	// Complex is a pair of such.
	Complex = number.Complex
)

// Complexes converts values for a result.
func Complexes(values []complex128) []Complex {
	list := make([]Complex, len(values))
	for i, v := range values {
		list[i] = Complex{Number(real(v)), Number(imag(v))}
	}
	return list
}

// NotFinite reports whether v is NaN or infinite.
func NotFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// Near reports whether two numbers agree within a relative tolerance.
func Near(x, y, tolerance float64) bool { return max(x-y, y-x) <= tolerance*max(x, -x, y, -y) }

// Spaced returns evenly spaced values, with both ends exact.
func Spaced(from, to float64, points int) []float64 {
	values := make([]float64, points)
	for i := range values {
		switch i {
		case 0:
			values[i] = from
		case points - 1:
			values[i] = to
		default:
			values[i] = from + (to-from)*float64(i)/float64(points-1)
		}
	}
	return values
}

// Override returns a copy of values with some replaced.
func Override(values []float64, changes map[int]float64) []float64 {
	values = slices.Clone(values)
	for i, v := range changes {
		values[i] = v
	}
	return values
}

// Marks says of each item whether it is marked, or is nil if none is.
func Marks[T any](items []T, marked func(T) bool) (list []bool) {
	if slices.ContainsFunc(items, marked) {
		for _, item := range items {
			list = append(list, marked(item))
		}
	}
	return list
}

// Roomy doubles a full list. Append grows a long one by only a quarter, which leaves four times its
// size as garbage.
func Roomy[List ~[]E, E any](list List) List {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}
