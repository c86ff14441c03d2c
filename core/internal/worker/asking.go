package worker

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
)

// VetQuestion asks whether what has been typed in a field will do for a model. If not, the answer is a failure.
type VetQuestion struct {
	Request lab.Request `json:"request"`
	Kind    TypedKind   `json:"kind"`
	Text    string      `json:"text"`
}

// TypedKind says what a text is meant as.
type TypedKind string

// The kinds.
const (
	TypedMeasure TypedKind = "measure"
	TypedVary    TypedKind = "vary"
)

func (w *Worker) vet(q VetQuestion, _ []byte) (Nothing, []byte, error) {
	s, err := w.settingOf(q.Request)
	switch {
	case err != nil:
	case q.Kind == TypedVary:
		_, err = vary.Parse(s, q.Text)
	default:
		_, err = measure.Parse(s, q.Text)
	}
	return nil, nil, err
}

func (w *Worker) settingOf(r lab.Request) (*lab.Setting, error) {
	return w.studies.Prepare(lab.Study{Takes: model.AllKinds}, r)
}

// MeasureGroup is a part of the menu of measures.
type MeasureGroup struct {
	Title   string       `json:"title"`
	Entries []plot.Entry `json:"entries"`
}

// usualMeasures has every word, still without names.
func usualMeasures() []MeasureGroup {
	group := func(title string, words []notation.MeasureWord) MeasureGroup {
		g := MeasureGroup{Title: title}
		for _, w := range words {
			g.Entries = append(g.Entries, plot.Entry{Value: w.Word, Caption: w.Caption})
		}
		return g
	}
	return []MeasureGroup{group("In the long run", notation.LongRunWords()), group("Over the run", notation.RunWords())}
}

// measures lists those that a model can have without a formula.
func (w *Worker) measures(r lab.Request, _ []byte) ([]MeasureGroup, []byte, error) {
	s, err := w.settingOf(r)
	if err != nil {
		return nil, nil, err
	}
	derived := MeasureGroup{Title: "From the parameters"}
	for _, value := range s.Model.Derived {
		derived.Entries = append(derived.Entries, plot.Entry{Value: value.Name, Caption: typeset.Display(value.Name)})
	}
	groups := []MeasureGroup{}
	for _, group := range append(usualMeasures(), derived) {
		group.Entries = slices.DeleteFunc(withNames(group.Entries, s.Names()), func(e plot.Entry) bool {
			_, refusal := measure.Parse(s, e.Value)
			return refusal != nil
		})
		if len(group.Entries) > 0 {
			groups = append(groups, group)
		}
	}
	return groups, nil, nil
}

func withNames(words []plot.Entry, names []string) (entries []plot.Entry) {
	for _, word := range words {
		if !strings.HasSuffix(word.Value, ".") {
			entries = append(entries, word)
			continue
		}
		for _, name := range names {
			entries = append(entries, plot.Entry{Value: word.Value + name, Caption: fmt.Sprintf(word.Caption, typeset.Display(name))})
		}
	}
	return entries
}
