package notation

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// Words sets each of a list in roman type.
func Words(list ...string) (texts []scene.Text) {
	for _, word := range list {
		texts = append(texts, scene.Plain(word))
	}
	return texts
}

// Number sets a value, or a dash where there is none.
func Number[T ~float64](value T, digits int) scene.Text {
	switch v := float64(value); {
	case math.IsNaN(v):
		return scene.Plain("–")
	case math.IsInf(v, -1):
		return scene.Plain("−∞")
	case math.IsInf(v, 1):
		return scene.Plain("∞")
	default:
		return sheet.Number(v, digits)
	}
}

// Joined puts commas between texts.
func Joined(texts []scene.Text) scene.Text {
	all := scene.Text{}
	for i, text := range texts {
		if i > 0 {
			all = append(all, scene.Span{Text: ", "})
		}
		all = append(all, text...)
	}
	return all
}

// Numbers sets a list of values.
func Numbers(values []float64, digits int) scene.Text {
	var texts []scene.Text
	for _, v := range values {
		texts = append(texts, Number(v, digits))
	}
	return Joined(texts)
}

// Eigenvalues sets those of a real matrix, each conjugate pair once.
func Eigenvalues(values []lab.Complex, digits int) scene.Text {
	var texts []scene.Text
	for _, z := range values {
		if z[1] > 0 {
			texts = append(texts, slices.Concat(Number(z[0], digits), scene.Plain("\u00a0±\u00a0"), Number(z[1], digits), Italic("i")))
		} else if !(z[1] < 0) {
			texts = append(texts, Number(z[0], digits))
		}
	}
	return Joined(texts)
}

// Italic sets text in italics.
func Italic(text string) scene.Text { return scene.Text{{Text: text, Style: scene.Italic}} }

// Subscript sets text lowered.
func Subscript(text string) scene.Text { return scene.Text{{Text: text, Style: scene.Subscript}} }

// Plus is the raised sign of a state just after a jump.
func Plus() scene.Text { return scene.Text{{Text: "+", Style: scene.Superscript}} }

// Stability names that of an orbit.
func Stability(stable, neutral bool) string {
	if neutral {
		return "neutral"
	}
	if stable {
		return "stable"
	}
	return "unstable"
}

var spoken = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−", "+Inf", "∞", "Inf", "∞")

// Spoken writes a number without the raised digits that plain text would lose.
func Spoken[T ~float64](v T) string {
	return spoken.Replace(strconv.FormatFloat(float64(v), 'g', 4, 64))
}

// Counted puts a count before a noun whose plural is regular.
func Counted(count int, noun string) string {
	if count == 1 {
		return "one " + noun
	}
	return strconv.Itoa(count) + " " + noun + "s"
}

// Percent writes a share, and never rounds it to none or all.
func Percent(share float64) string {
	switch {
	case share < 0.005:
		return "<1%"
	case share >= 0.995 && share < 1-1e-9:
		return ">99%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// Modulus is the size of a multiplier.
func Modulus(z lab.Complex) float64 { return math.Hypot(float64(z[0]), float64(z[1])) }

// Rounded keeps a link short.
func Rounded(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return short
}
