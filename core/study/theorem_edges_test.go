package study_test

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func TestNoStrictInequalityHoldsByRounding(t *testing.T) {
	for _, c := range []struct {
		model string
		set   values
		mark  string
		// silent are the theorems that need to be on one side of the mark.
		silent []string
	}{
		{"baek2012", values{}, "q₀", []string{"3.1", "3.3", "3.5"}},
		{"baek2012", values{"p": 0.6}, "q₀", []string{"3.1", "3.3", "3.5"}},
		{"dai2012", values{"tau": 0}, "q*", []string{"3.1", "3.3", "3.5"}},
		{"zhao2014", values{}, "p₂", []string{"7.1"}},
		{"nie2009", values{}, "α₀", []string{"2"}},
	} {
		marks := theorems(t, c.model, c.set).Marks
		mark := marks[slices.IndexFunc(marks, func(m study.Mark) bool { return m.Label == c.mark })]
		for _, value := range []float64{mark.Value, math.Nextafter(mark.Value, 0), mark.Value * (1 + 1e-15)} {
			c.set[mark.Param] = value
			for _, theorem := range theorems(t, c.model, c.set).Theorems {
				says := theorem.Verdict == "holds" || !strings.Contains(theorem.Sentence, "says nothing")
				if says && slices.Contains(c.silent, theorem.ID) {
					t.Errorf("%s %v: %s %s: %s", c.model, c.set, theorem.Name, theorem.Verdict, theorem.Sentence)
				}
			}
		}
	}
	equal(t, "just past q₀", theorems(t, "baek2012", values{"q": 0.5385}).Theorems[3].Verdict, "holds")
}

func TestNoSentenceLacksAValue(t *testing.T) {
	contains(t, theorems(t, "wei2012", values{"h": 1.7}).Theorems[2].Sentence, "no point C, and A jumps to above D, at 0.122.")
	gap := regexp.MustCompile(`(^|[ (])–|^$`)
	for _, model := range []string{"baek2012", "dai2012", "nie2009", "wei2012"} {
		d := solve[*study.Description](t, study.Request{Study: "describe", Model: model})
		for _, p := range d.Parameters {
			if !slices.Contains(d.Defaults.Controls, p.Name) {
				continue
			}
			for _, value := range []float64{p.Min, (p.Min + 2*p.Max) / 3, p.Max} {
				for _, theorem := range theorems(t, model, values{p.Name: value}).Theorems {
					if gap.MatchString(theorem.Sentence) {
						t.Errorf("%s at %s = %v: %s reads %q", model, p.Name, value, theorem.Name, theorem.Sentence)
					}
				}
			}
		}
	}
}
