package lab

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Digits writes a number for a sentence.
func Digits(v float64, significant int) string {
	if v == 0 {
		return "0"
	}
	text := strconv.FormatFloat(v, 'g', significant, 64)
	if math.Abs(v) >= 1 && math.Abs(v) < 1e6 && strings.Contains(text, "e") {
		text = strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strings.Replace(text, "-", "−", 1)
}

// Grouped writes a count for people to read.
func Grouped(count float64) string {
	if count >= 1e15 {
		return strings.Replace(strconv.FormatFloat(count, 'g', 2, 64), "e+", "e", 1)
	}
	text := strconv.FormatFloat(math.Round(count), 'f', 0, 64)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Plural writes a count with its noun.
func Plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// Reason turns a failure into a clause.
func Reason(failure error) string {
	text := strings.TrimSuffix(failure.Error(), ".")
	if strings.HasPrefix(text, "The ") || strings.HasPrefix(text, "There ") || strings.HasPrefix(text, "At ") {
		return strings.ToLower(text[:1]) + text[1:]
	}
	return text
}
