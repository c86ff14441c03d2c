package theorems

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/paper"
)

func shown(value float64, significant int) string {
	if lab.NotFinite(value) {
		return "–"
	}
	return lab.Digits(value, significant)
}

// numbersOf puts the values into a comparison. Sides that cannot be told apart are shown as equal.
func numbersOf(condition string, values paper.Values) string {
	left, sign, right, ok := paper.Comparison(condition)
	if !ok {
		return ""
	}
	a, b := values.Of(left), values.Of(right)
	if values.Tied(condition) {
		if math.Abs(a) < math.Abs(b) {
			b = a
		}
		a, sign = b, "="
	}
	return strings.Join([]string{shown(a, 5), sign, shown(b, 5)}, " ")
}

// filled puts the values into a text, and leaves out the sentences that lack one.
func filled(text string, values paper.Values) string {
	var kept, excuse string
	for sentence := range strings.SplitAfterSeq(text, ". ") {
		whole := true
		sentence = paper.Fill(sentence, func(formula string) string {
			whole = whole && !lab.NotFinite(values.Of(formula))
			return shown(values.Of(formula), 4)
		})
		if whole {
			kept += sentence
		} else {
			excuse = " Not all of its values could be computed here."
		}
	}
	return strings.TrimSpace(strings.TrimSpace(kept) + excuse)
}

func (t *theory) judge(theorem paper.Theorem, values paper.Values) Theorem {
	judged := Theorem{
		ID: theorem.ID, Name: theorem.Name, Title: theorem.Title, Text: theorem.Text, Note: theorem.Note,
		Values: []Twofold{}, Conditions: []Condition{},
	}
	allHold := func(role string, conditions []string) bool {
		all := true
		for _, text := range conditions {
			c := Condition{Role: role, MathML: t.sheet.Typeset(text), Text: text, Holds: values.Met(text)}
			c.Numbers = numbersOf(text, values)
			judged.Conditions, all = append(judged.Conditions, c), all && c.Holds
		}
		return all
	}
	applies, holds := allHold("assumption", theorem.Assume), allHold("condition", theorem.If)
	switch {
	case !applies:
		judged.Verdict, judged.Sentence = "inapplicable", "Its assumptions are not met, so it says nothing about these values."
	case holds:
		judged.Verdict, judged.Sentence = "holds", theorem.Holds
	case !slices.ContainsFunc(theorem.If, func(c string) bool { return !values.Met(c) && !values.Tied(c) }):
		judged.Verdict, judged.Sentence = "fails", "These values lie on the boundary of its condition, where it says nothing."
	default:
		judged.Verdict, judged.Sentence = "fails", theorem.Fails
	}
	for _, exception := range theorem.Except {
		if applies && values.Met(exception.When) {
			judged.Verdict, judged.Sentence = cmp.Or(exception.Verdict, judged.Verdict), exception.Say
			break
		}
	}
	judged.Contradicted = holds && judged.Verdict == "fails"
	judged.Sentence = filled(judged.Sentence, values)
	for _, value := range theorem.Values {
		closed, computed := values.Of(value.Closed), values.Of(value.Computed)
		if !applies {
			closed, computed = math.NaN(), math.NaN()
		}
		judged.Values = append(judged.Values, Twofold{
			value.Label, t.sheet.Typeset(cmp.Or(value.Closed, value.Function)), lab.Number(closed), lab.Number(computed), [2]string{shown(closed, 9), shown(computed, 9)},
		})
	}
	return judged
}
