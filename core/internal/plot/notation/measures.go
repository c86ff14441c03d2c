package notation

import (
	"slices"
	"strings"

	"saltus/internal/scene"
)

// MeasureWord is a word of measures, with what menus and axes call it. One that ends in a dot takes a name, for which its caption has %s.
type MeasureWord struct{ Word, Caption string }

// LongRunWords lists the measures of the long run.
func LongRunWords() []MeasureWord {
	return []MeasureWord{
		{"mean.", "mean of %s"}, {"peak.", "peak of %s"}, {"least.", "least of %s"}, {"gain.", "gain of %s"},
		{"rate", "impulse rate"}, {"period", "period"}, {"order", "order of the cycle"}, {"multiplier", "multiplier"}, {"lyapunov", "Lyapunov exponent"},
	}
}

// RunWords lists the measures over the run.
func RunWords() []MeasureWord {
	return []MeasureWord{
		{"final.", "%s at the end"}, {"highest.", "highest %s in the run"}, {"count", "number of impulses"}, {"first", "time of the first impulse"},
	}
}

// caption returns that of a measure which is one word, with the name that it is of.
func (m *Model) caption(measure string) (caption, name string) {
	if _, own := m.Symbols[measure]; own || m.derives(measure) {
		return "", ""
	}
	for _, w := range slices.Concat(LongRunWords(), RunWords()) {
		name, begins := strings.CutPrefix(measure, w.Word)
		if _, known := m.Symbols[name]; begins && (name == "" || known && strings.HasSuffix(w.Word, ".")) {
			return w.Caption, name
		}
	}
	return "", ""
}

// Measure sets one as the menus call it, or else as a formula.
func (m *Model) Measure(measure string) scene.Text {
	caption, name := m.caption(measure)
	if caption == "" {
		return m.Formula(measure)
	}
	if before, after, named := strings.Cut(caption, "%s"); named {
		return slices.Concat(scene.Plain(before), m.Symbol(name), scene.Plain(after))
	}
	return scene.Plain(caption)
}

// InWords puts what the menus call some measures wherever they stand alone in a sentence.
func (m *Model) InWords(sentence string, measures ...string) string {
	words := strings.Split(sentence, " ")
	for i, word := range words {
		measure := strings.TrimRight(word, ".,:;")
		if !slices.Contains(measures, measure) {
			continue
		}
		if caption, name := m.caption(measure); caption != "" {
			words[i] = strings.Replace(caption, "%s", name, 1) + word[len(measure):]
		}
	}
	return strings.Join(words, " ")
}
