package paper

import (
	"math"
	"slices"
	"strings"
)

const (
	// tieRatio is the relative difference below which two computed values cannot be told apart.
	tieRatio = 1e-9
	// engineZero is the size below which a probe's reading cannot be told from 0.
	engineZero = 1e-12
)

// Comparison splits a condition such as "q < q0". It reports false for any other kind.
func Comparison(condition string) (left, sign, right string, ok bool) {
	if strings.Contains(condition, " or ") || strings.Contains(condition, " and ") {
		return "", "", "", false
	}
	for _, pair := range [][2]string{{"<=", "≤"}, {">=", "≥"}, {"==", "="}, {"<", "<"}, {">", ">"}} {
		if left, right, ok = strings.Cut(condition, pair[0]); ok {
			return strings.TrimSpace(left), pair[1], strings.TrimSpace(right), balanced(left)
		}
	}
	return "", "", "", false
}

func balanced(text string) bool { return strings.Count(text, "(") == strings.Count(text, ")") }

// operands splits a condition at its outermost "or", "and" or "not". It has none if word is empty.
func operands(condition string) (word string, parts []string) {
	for _, word := range []string{"or", "and"} {
		parts := strings.Split(condition, " "+word+" ")
		for i := 1; i < len(parts); i++ {
			if left := strings.Join(parts[:i], " "+word+" "); balanced(left) {
				return word, []string{left, strings.Join(parts[i:], " "+word+" ")}
			}
		}
	}
	if inner, ok := strings.CutPrefix(condition, "not ("); ok && strings.HasSuffix(inner, ")") {
		return "not", []string{strings.TrimSuffix(inner, ")")}
	}
	return "", nil
}

// formulasOf lists the formulas that Met needs for a condition.
func formulasOf(condition string) []string {
	formulas := []string{condition}
	_, parts := operands(condition)
	for _, part := range parts {
		formulas = append(formulas, formulasOf(part)...)
	}
	if left, _, right, ok := Comparison(condition); ok {
		formulas = append(formulas, left, right)
	}
	return formulas
}

// Met is like True for a condition of the theory, but takes sides that are Tied to be equal: no
// strict inequality holds by rounding alone.
func (v Values) Met(condition string) bool {
	switch word, parts := operands(condition); word {
	case "or":
		return v.Met(parts[0]) || v.Met(parts[1])
	case "and":
		return v.Met(parts[0]) && v.Met(parts[1])
	case "not":
		return !v.Met(parts[0])
	}
	if _, sign, _, _ := Comparison(condition); v.Tied(condition) {
		return sign != "<" && sign != ">"
	}
	return v.True(condition)
}

// Tied reports whether a condition compares two values that differ by no more than their errors.
func (v Values) Tied(condition string) bool {
	left, _, right, ok := Comparison(condition)
	if !ok {
		return false
	}
	size := func(formula string) float64 {
		if slices.Contains(v.sheet.readings, formula) && math.Abs(v.Of(formula)) < engineZero {
			return 0
		}
		return v.Of(formula)
	}
	a, b := size(left), size(right)
	return math.Abs(a-b) <= tieRatio*min(math.Abs(a), math.Abs(b))
}
