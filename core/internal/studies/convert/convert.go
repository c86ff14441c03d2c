// Package convert writes a model in the model language or as an .ode file, and reads such files.
package convert

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/xpp"
)

// Name is the verb.
const Name = "convert"

const ours, theirs = "saltus", "ode"

var (
	language = option.Of[string]{
		Name: "language", Flag: "to", Placeholder: "L", Choices: []string{theirs, ours}, Default: theirs,
		Usual: "the one that the model is not in", Help: "The language to write.",
	}
	until = option.Of[float64]{Name: "until", Placeholder: "T", Usual: "the model's", Help: "The length of a run."}
)

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:    "Translate a model to or from XPPAUT's .ode format, with the given values written into it.",
		Options: []option.Any{language, until},
		Prints:  true, Takes: model.AllKinds, FromODE: fromODE,
	}
}

// Result is a model's text in the model language or as a file for XPPAUT.
type Result struct {
	lab.Header
	// Language is that of Text: "saltus" or "ode".
	Language string `json:"language"`
	Text     string `json:"text"`
	// Written lists what Text has from the request in place of the model's own, such as "q = 14".
	Written []string `json:"written,omitempty"`
}

func solve(_ context.Context, s *lab.Setting) (*Result, error) {
	if length, given := until.Given(s.Options); given && (length <= 0 || lab.NotFinite(length)) {
		return nil, lab.BadInput("The length of a run must be a positive number.")
	}
	if declared := s.Model.Declared(); !slices.Equal(s.Start[declared:], recalledStarts(s)) {
		return nil, lab.BadInput("A start value for an earlier generation cannot be written; give the model a history instead.")
	}
	changes, written := changesOf(s)
	c := &Result{Language: language.In(s.Options), Written: written}
	var err error
	if c.Language == ours {
		c.Text, err = lang.Restate(s.Source, s.Model, changes)
	} else {
		setting := xpp.Setting{Params: s.Params, Start: s.Start, Section: s.Section, Until: lab.DefaultsOf(s.Model).Until}
		for _, v := range s.Model.Variables {
			_, given := changes.Starts[v.Name]
			setting.Drawn = append(setting.Drawn, v.Start.Uses&expr.UsesDraw != 0 && !given)
		}
		if changes.Until != nil {
			setting.Until = *changes.Until
		}
		var warnings []string
		c.Text, warnings, err = xpp.Export(s.Source, s.Model, setting)
		s.Warn(warnings...)
	}
	return c, lab.Placed(err)
}

// recalledStarts returns the start values that a map's earlier generations get from its text and its variables.
func recalledStarts(s *lab.Setting) (starts []float64) {
	for i, own := range s.OwnStarts.At(0, nil, s.Params) {
		switch earlier := s.Model.Variables[i].Recalls; {
		case earlier == nil:
		case s.Model.Variables[earlier.Variable].History == nil:
			starts = append(starts, s.Start[earlier.Variable])
		default:
			starts = append(starts, own)
		}
	}
	return starts
}

func report(c *Result, _ lab.Request) lab.Report { return lab.Report{Text: c.Text} }

// fromODE takes the text that is laid out for reading, unless the file is to be written again.
func fromODE(r *lab.Request, file *lab.Imported) {
	if language.Or(r.Options, ours) == ours {
		*r = r.With(language.Is(ours))
		r.Source = file.Text
	}
}

// changesOf returns where the request differs from the model's text, also in words.
func changesOf(s *lab.Setting) (changes lang.Changes, written []string) {
	changes.Params, changes.Starts = map[string]float64{}, map[string]float64{}
	for i, p := range s.Model.Parameters {
		if s.Params[i] != p.Value {
			changes.Params[p.Name] = s.Params[i]
			written = append(written, fmt.Sprint(typeset.Display(p.Name), " = ", s.Params[i]))
		}
	}
	own := s.OwnStarts.At(0, nil, s.Params)
	for i, v := range s.Model.Variables[:s.Model.Declared()] {
		if s.Start[i] != own[i] {
			changes.Starts[v.Name] = s.Start[i]
			written = append(written, fmt.Sprint(typeset.Display(v.Name), "(0) = ", s.Start[i]))
		}
	}
	if s.Section != s.Model.Section {
		changes.Section = &s.Section
		written = append(written, "section "+s.Model.Impulses[s.Section].Text)
	}
	if length, given := until.Given(s.Options); given && length != lab.DefaultsOf(s.Model).Until {
		changes.Until = &length
		written = append(written, fmt.Sprint("until ", length))
	}
	return changes, written
}
