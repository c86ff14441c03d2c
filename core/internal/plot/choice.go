package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// choice is a value that the pointer reads and that a click sets: the same in both, to the digit.
type choice struct {
	name   string
	value  float64
	digits int
}

// chooseNode rounds one of an axis's rising nodes, by less than a hundredth of their spacing.
func chooseNode(name string, value float64, nodes []float64) choice {
	const fewest, most = 5, 15
	digits := fewest
	if spacing := (nodes[len(nodes)-1] - nodes[0]) / float64(len(nodes)); spacing > 0 && value != 0 {
		digits = int(min(max(math.Ceil(math.Log10(500*math.Abs(value)/spacing)), fewest), most))
	}
	return choice{name, value, digits}
}

// offer returns the reading "p = 1, q = 2", with which a click sets just that.
func (m *described) offer(choices ...choice) reading {
	found := reading{values: map[string]float64{}}
	var texts []scene.Text
	for _, c := range choices {
		found.values[c.name] = rounded(c.value, c.digits)
		texts = append(texts, slices.Concat(m.symbol(c.name), scene.Plain(" = "), sheet.Number(c.value, c.digits)))
	}
	found.text = joined(texts)
	return found
}

// then returns the reading with more words.
func (r reading) then(more ...scene.Text) reading {
	r.text = slices.Concat(r.text, slices.Concat(more...))
	return r
}
