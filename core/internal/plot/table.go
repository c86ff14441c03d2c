package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// Table is typeset numbers that the page shows as HTML. The first cell of a row names it.
type Table struct {
	Title string `json:"title"`
	// Folded keeps the table behind its title until that is pressed.
	Folded bool         `json:"folded"`
	Head   []scene.Text `json:"head"`
	Rows   []Row        `json:"rows"`
	Note   scene.Text   `json:"note,omitempty"`
}

// Row is one line of a Table.
type Row struct {
	Cells []scene.Text `json:"cells"`
	// Color is that of the row's curve, if it has one.
	Color string `json:"color,omitempty"`
	// Set has the parameters that a click on the row sets.
	Set map[string]float64 `json:"set,omitempty"`
}

func (t *Table) add(cells ...scene.Text) *Row {
	t.Rows = append(t.Rows, Row{Cells: cells})
	return &t.Rows[len(t.Rows)-1]
}

func words(list ...string) (texts []scene.Text) {
	for _, word := range list {
		texts = append(texts, scene.Plain(word))
	}
	return texts
}

// number sets a value, or a dash where there is none.
func number[T ~float64](value T, digits int) scene.Text {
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

func joined(texts []scene.Text) scene.Text {
	all := scene.Text{}
	for i, text := range texts {
		if i > 0 {
			all = append(all, scene.Span{Text: ", "})
		}
		all = append(all, text...)
	}
	return all
}

func numbers(values []float64, digits int) scene.Text {
	var texts []scene.Text
	for _, v := range values {
		texts = append(texts, number(v, digits))
	}
	return joined(texts)
}

// eigenvalues sets those of a real matrix, each conjugate pair once.
func eigenvalues(values []study.Complex, digits int) scene.Text {
	var texts []scene.Text
	for _, z := range values {
		if z[1] > 0 {
			texts = append(texts, slices.Concat(number(z[0], digits), scene.Plain("\u00a0±\u00a0"), number(z[1], digits), italic("i")))
		} else if !(z[1] < 0) {
			texts = append(texts, number(z[0], digits))
		}
	}
	return joined(texts)
}

func italic(text string) scene.Text { return scene.Text{{Text: text, Style: scene.Italic}} }

func subscript(text string) scene.Text { return scene.Text{{Text: text, Style: scene.Subscript}} }

var plus = scene.Text{{Text: "+", Style: scene.Superscript}}

func stability(stable, neutral bool) string {
	if neutral {
		return "neutral"
	}
	if stable {
		return "stable"
	}
	return "unstable"
}

// markStability draws a filled dot for what is stable, and an open one for what is not.
func (j *job) markStability(box sheet.Box, at scene.Point, stable bool, color scene.Color, text scene.Text) {
	if !box.Holds(at) {
		return
	}
	j.Marks(box, scene.Dots, j.Theme.Paper, 5.6, at)
	if stable {
		j.Marks(box, scene.Dots, color, 4.3, at)
	} else {
		j.Marks(box, scene.Rings, color, 3.7, at)
	}
	j.landmarks = append(j.landmarks, landmark{at, text})
}
