package plot

import (
	"math"
	"slices"

	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// Choice is a value that the pointer reads and that a click sets: the same in both, to the digit.
type Choice struct {
	Name   string
	Value  float64
	Digits int
}

// ChooseNode rounds one of an axis's rising nodes, by less than a hundredth of their spacing.
func ChooseNode(name string, value float64, nodes []float64) Choice {
	const fewest, most = 5, 15
	digits := fewest
	if spacing := (nodes[len(nodes)-1] - nodes[0]) / float64(len(nodes)); spacing > 0 && value != 0 {
		digits = int(min(max(math.Ceil(math.Log10(500*math.Abs(value)/spacing)), fewest), most))
	}
	return Choice{name, value, digits}
}

// Offer returns the reading "p = 1, q = 2", with which a click sets just that.
func (j *Job) Offer(choices ...Choice) Reading {
	found := Reading{Values: map[string]float64{}}
	var texts []scene.Text
	for _, c := range choices {
		found.Values[c.Name] = notation.Rounded(c.Value, c.Digits)
		texts = append(texts, slices.Concat(j.Model.Symbol(c.Name), scene.Plain(" = "), sheet.Number(c.Value, c.Digits)))
	}
	found.Text = notation.Joined(texts)
	return found
}

// Then returns the reading with more words.
func (r Reading) Then(more ...scene.Text) Reading {
	r.Text = slices.Concat(r.Text, slices.Concat(more...))
	return r
}
