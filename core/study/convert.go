package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/xpp"
)

// Conversion is a model's text in the model language or as a file for XPPAUT.
type Conversion struct {
	Header
	// Language is that of Text: "saltus" or "ode".
	Language string `json:"language"`
	Text     string `json:"text"`
	// Written lists what Text has from the request in place of the model's own, such as "q = 14".
	Written []string `json:"written,omitempty"`
}

func solveConvert(_ context.Context, s *setting) (*Conversion, error) {
	if until := s.request.Until; until != nil && (*until <= 0 || notFinite(*until)) {
		return nil, badInput("The length of a run must be a positive number.")
	}
	changes, written := s.changes()
	c := &Conversion{Language: cmp.Or(s.request.Language, "ode"), Written: written}
	var err error
	switch c.Language {
	case "saltus":
		c.Text, err = lang.Restate(s.source, s.model, changes)
	case "ode":
		setting := xpp.Setting{Params: s.params, Start: s.start, Section: s.section, Until: defaultsOf(s.model).Until}
		if changes.Until != nil {
			setting.Until = *changes.Until
		}
		var warnings []string
		c.Text, warnings, err = xpp.Export(s.source, s.model, setting)
		s.warn(warnings...)
	default:
		return nil, badInput("There is no language %q. Choose from ode and saltus.", c.Language)
	}
	c.Header = s.header
	return c, placed(err)
}

// changes returns where the request differs from the model's text, also in words.
func (s *setting) changes() (changes lang.Changes, written []string) {
	changes.Params, changes.Starts = map[string]float64{}, map[string]float64{}
	for i, p := range s.model.Parameters {
		if s.params[i] != p.Value {
			changes.Params[p.Name] = s.params[i]
			written = append(written, fmt.Sprint(typeset.Display(p.Name), " = ", s.params[i]))
		}
	}
	own := s.starts.At(0, nil, s.params)
	for i, v := range s.model.Variables {
		if s.start[i] != own[i] {
			changes.Starts[v.Name] = s.start[i]
			written = append(written, fmt.Sprint(typeset.Display(v.Name), "(0) = ", s.start[i]))
		}
	}
	if s.section != s.model.Section {
		changes.Section = &s.section
		written = append(written, "section "+s.model.Impulses[s.section].Text)
	}
	if until := s.request.Until; until != nil && *until != defaultsOf(s.model).Until {
		changes.Until = until
		written = append(written, fmt.Sprint("until ", *until))
	}
	return changes, written
}

func placed(err error) error {
	if fault, ok := errors.AsType[*lang.Error](err); ok {
		return &InputError{Message: fault.Message, Line: fault.Line, Column: fault.Column, EndColumn: fault.EndColumn}
	}
	return err
}

// lastImport keeps a slider from translating the file at every move.
var lastImport struct {
	sync.Mutex
	source string
	model  *xpp.Model
}

func imported(source string) (*xpp.Model, error) {
	lastImport.Lock()
	defer lastImport.Unlock()
	if lastImport.source != source {
		m, err := xpp.Import(source)
		if err != nil {
			return nil, placed(err)
		}
		lastImport.source, lastImport.model = source, m
	}
	return lastImport.model, nil
}

func isODE(r Request) bool { return xpp.IsODE(r.Source) }

// loadEither is load for a source that may be an .ode file, which keeps its own time.
func loadEither(r Request) (*setting, error) {
	if isODE(r) {
		m, err := imported(r.Source)
		if err != nil {
			return nil, err
		}
		if r, err = withOurNames(r, m); err != nil {
			return nil, err
		}
		r.Source = m.Timed
	}
	return load(r)
}

// solveODE carries out a request whose source is an .ode file.
func solveODE(ctx context.Context, r Request) (Result, error) {
	m, err := imported(r.Source)
	if err != nil {
		return nil, err
	}
	file, warnings := r.Source, slices.Clone(m.Warnings)
	if r, err = withOurNames(r, m); err != nil {
		return nil, err
	}
	switch r.Source = m.Aligned; {
	case r.Study == "convert" && (r.Language == "" || r.Language == "saltus"):
		r.Source, r.Language = m.Text, "saltus"
	case r.Study == "describe":
		r.Source = m.Timed
	case r.Study == "run", r.Study == "accuracy":
		if r.Source = m.Timed; r.Start == 0 {
			r.Start = m.Start
		}
		if until := r.Start + m.Total; r.Until == nil {
			r.Until = &until
		}
	}
	if m.Shifted != "" && (m.Start == 0 || r.Source != m.Timed) {
		warnings = append(warnings, m.Shifted)
	}
	result, err := Solve(ctx, r)
	if err != nil {
		return nil, err
	}
	if d, ok := result.(*Description); ok {
		d.Source = file
	}
	result.Head().Warnings = append(append([]string{}, warnings...), result.Head().Warnings...)
	return result, nil
}

// withOurNames lets a request spell the file's names in any case, and set a parameter that has
// become a discrete variable.
func withOurNames(r Request, m *xpp.Model) (Request, error) {
	var err error
	rename := func(values map[string]float64) map[string]float64 {
		if values == nil {
			return nil
		}
		renamed := map[string]float64{}
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if _, twice := renamed[m.Name(name)]; twice {
				err = badInput("The value of %s is given twice.", m.Name(name))
			}
			renamed[m.Name(name)] = values[name]
		}
		return renamed
	}
	r.Set, r.Init, r.Near = rename(r.Set), rename(r.Init), rename(r.Near)
	r.Param, r.Param2, r.Variable = m.Name(r.Param), m.Name(r.Param2), m.Name(r.Variable)
	for name, value := range r.Set {
		if m.BecameVariable(name) {
			starts := map[string]float64{name: value}
			maps.Copy(starts, r.Init)
			r.Init = starts
			delete(r.Set, name)
		}
	}
	return r, err
}
