package paper

import "strings"

// Fill replaces each {name} in text.
func Fill(text string, replace func(name string) string) string {
	var filled strings.Builder
	for {
		before, rest, opened := strings.Cut(text, "{")
		filled.WriteString(before)
		if !opened {
			return filled.String()
		}
		var name string
		name, text, _ = strings.Cut(rest, "}")
		filled.WriteString(replace(name))
	}
}

// Formulas lists all that a theory computes, with the names that its probes read.
func (t *Theory) Formulas() (names, formulas []string) {
	names, formulas = Needs(t.Probes)
	add := func(more ...string) { formulas = append(formulas, more...) }
	inSentence := func(formula string) string {
		add(formula)
		return ""
	}
	for _, theorem := range t.Theorems {
		for _, conditions := range [][]string{theorem.Assume, theorem.If} {
			for _, condition := range conditions {
				add(formulasOf(condition)...)
			}
		}
		Fill(theorem.Holds+theorem.Fails, inSentence)
		for _, exception := range theorem.Except {
			add(formulasOf(exception.When)...)
			Fill(exception.Say, inSentence)
		}
		for _, value := range theorem.Values {
			add(value.Closed, value.Computed)
		}
	}
	for _, mark := range t.Marks {
		add(mark.At)
		add(formulasOf(mark.When)...)
	}
	for _, curve := range t.Curves {
		add(curve.Formula, curve.From, curve.To, curve.When)
	}
	return names, formulas
}
