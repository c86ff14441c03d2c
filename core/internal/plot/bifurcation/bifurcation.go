// Package bifurcation has the names, values and marks that the pictures of bifurcations share.
package bifurcation

import (
	"math"
	"strconv"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// Digits of a point's value are shown. A click sets more, since the two equilibria at a fold are apart
// by the square root of the error.
const Digits, setDigits = 9, 12

// Name writes the type of a point or a curve as a book would.
func Name(kind string) string {
	return strings.NewReplacer("hopf", "Hopf", "bogdanov-takens", "Bogdanov–Takens", "bautin", "Bautin").Replace(kind)
}

// Rounded returns a point's value as a click sets it, and 0 for what is only rounding error on an axis.
func Rounded(value float64, axis sheet.Axis) float64 {
	const noise = 1e-11
	if math.Abs(value) < noise*(axis.Max-axis.Min) {
		return 0
	}
	return notation.Rounded(value, setDigits)
}

// WhyLost returns the sentence among a result's warnings that is about a line lost at a value.
func WhyLost(warnings []string, value float64) string {
	// A sentence gives at least so many digits.
	const same = 1e-3
	for _, warning := range warnings {
		sentence, lost := strings.CutPrefix(warning, "lost: ")
		for word := range strings.FieldsSeq(strings.ReplaceAll(sentence, "−", "-")) {
			v, err := strconv.ParseFloat(strings.TrimRight(word, ".,:;"), 64)
			if lost && err == nil && math.Abs(v-value) <= same*math.Abs(value) {
				return sentence
			}
		}
	}
	return "It could not be followed further."
}

// MarkLost draws a cross where a line is lost, which tells the pointer why.
func MarkLost(j *plot.Job, box sheet.Box, at scene.Point, why string, labelled bool) {
	const arm = 4
	if !box.Holds(at) {
		return
	}
	for _, slope := range [...]float64{arm, -arm} {
		j.Curve(box.Grow(arm), sheet.Stroke{Color: j.Theme.Ink, Width: 1.6}, at.Shift(-arm, -slope), at.Shift(arm, slope))
	}
	j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: j.Model.Prose(why)})
	if labelled {
		j.Note(box, at, scene.Plain("lost"), j.Theme.Ink)
	}
}
