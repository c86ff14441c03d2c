package paper

import (
	"math"
	"slices"
)

// Tolerance accepts a number within Abs + Rel·|expected| of the expected one.
type Tolerance struct {
	Rel, Abs float64
	// Of replaces Abs for the values that it names.
	Of map[string]float64
}

// Matches reports whether the JSON value got has all that is expected.
func (tol Tolerance) Matches(got, expected any) bool {
	switch expected := expected.(type) {
	case float64:
		number, ok := got.(float64)
		return ok && math.Abs(number-expected) <= tol.Abs+tol.Rel*math.Abs(expected)
	case []any:
		list, ok := got.([]any)
		return ok && slices.EqualFunc(list, expected, tol.Matches)
	case map[string]any:
		fields, _ := got.(map[string]any)
		for name, value := range expected {
			own := tol
			if abs, ok := tol.Of[name]; ok {
				own.Abs = abs
			}
			if !own.Matches(fields[name], value) {
				return false
			}
		}
		return true
	}
	return got == expected
}
