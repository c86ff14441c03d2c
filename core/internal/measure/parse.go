package measure

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"saltus/core/internal/expr"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
)

// MaxLength limits the characters in a measure.
const MaxLength = 1000

// Measure is one number that a setting leads to. It never changes, and may be shared.
type Measure struct {
	Text  string
	Words []Word
	// Value has the model's Param leaves, and a Var leaf for each of the Words.
	Value *expr.Node
}

// InLongRun reports whether it has a word of the long run.
func (m *Measure) InLongRun() bool {
	return slices.ContainsFunc(m.Words, func(w Word) bool { return !w.Kind.OverRun() })
}

// OverRun reports whether it has a word over the run.
func (m *Measure) OverRun() bool {
	return slices.ContainsFunc(m.Words, func(w Word) bool { return w.Kind.OverRun() })
}

// Parse reads a measure of the setting's model. Its error is a *lab.InputError.
func Parse(s *lab.Setting, text string) (*Measure, error) {
	text = strings.TrimSpace(text)
	parsed, err := read(s, text, "measure")
	if err != nil {
		return nil, err
	}
	m := &Measure{Text: text, Value: parsed.Value}
	for _, name := range parsed.Words {
		w, _ := wordOf(s, name)
		m.Words = append(m.Words, w)
	}
	return m, nil
}

// read parses a text, which its refusals call what.
func read(s *lab.Setting, text, what string) (*lang.Measure, error) {
	switch length := utf8.RuneCountInString(text); {
	case length == 0:
		return nil, lab.BadInput("The %s is empty. A measure is such as mean.%s.", what, s.Variables[0])
	case length > MaxLength:
		return nil, lab.BadInput("The %s has %d characters, but the limit is %d. Give a part of it a name in the model.", what, length, MaxLength)
	}
	text = strings.NewReplacer("\n", " ", "\r", " ").Replace(text)
	parsed, err := lang.ParseMeasure(s.Source, text, func(name string) (bool, string) {
		w, refusal := wordOf(s, name)
		return w.Kind != "", refusal
	})
	if fault, refused := errors.AsType[*lang.Error](err); refused {
		message := strings.Replace(fault.Message, "the end of the statement", "the end", 1)
		if what == "constraint" {
			message = strings.Replace(message, "write a < x and x < b", "give each as a constraint of its own", 1)
		}
		if !strings.HasSuffix(message, "?") {
			message += "."
		}
		return nil, lab.BadInput("In the %s “%s”, at character %d: %s", what, syntax.Shorten(text), fault.Column, message)
	}
	return parsed, err
}
