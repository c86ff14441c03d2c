// Package vary reads the list of parameters and start values that a study varies, and turns values into cases.
package vary

import (
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/option"
)

// Option is the list. Its entries are joined by commas again, so a range may hold one.
var Option = option.Of[[]string]{
	Name: "vary", Link: "vary", Placeholder: "a,b:0..2,x(0)",
	Help: "The parameters and start values to vary, each with its range or else that of its slider.",
}

// Entry is a parameter or a start value that varies.
type Entry struct {
	// Name is such as "K" or "x(0)".
	Name string
	// Index counts the variables if Start is set, and otherwise the parameters.
	Start bool
	Index int
	// Value is the one in the setting. It may lie outside the range.
	Value float64
	// From is less than To. Unless Typed they are the slider's ends, and for a start 0 and twice its value.
	From, To float64
	Typed    bool
}

// List has no entry twice.
type List []Entry

// Case is one setting of a model.
type Case struct {
	Params, Start []float64
	// Set has the variables whose start is given, and so is not drawn anew for each random path.
	Set uint64
}

// Own returns the setting's own case.
func Own(s *lab.Setting) Case { return Case{Params: s.Params, Start: s.Start} }

// In reads the setting's Option. The list is empty if that is not given.
func In(s *lab.Setting) (List, error) { return Parse(s, strings.Join(Option.In(s.Options), ",")) }

// Parse reads a list such as "r,K:0..50,x(0)". Its error is a *lab.InputError.
func Parse(s *lab.Setting, text string) (list List, err error) {
	for _, item := range split(text) {
		entry, err := entryOf(s, item)
		if err != nil {
			return nil, err
		}
		if slices.Contains(list.Names(), entry.Name) {
			return nil, lab.BadInput("%s is listed twice in vary.", entry.Name)
		}
		list = append(list, entry)
	}
	return list, nil
}

// split cuts at the commas outside parentheses, and drops what is blank.
func split(text string) (items []string) {
	depth := 0
	for _, item := range strings.FieldsFunc(text, func(r rune) bool {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		return r == ',' && depth <= 0
	}) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func entryOf(s *lab.Setting, item string) (Entry, error) {
	if strings.IndexAny(item, "0123456789") == 0 {
		return Entry{}, lab.BadInput("In vary, “%s” has no name. Commas part the entries, so write decimals with a point, as in p:0..0.5.", syntax.Shorten(item))
	}
	name, bounds, typed := strings.Cut(strings.Replace(item, "=", ":", 1), ":")
	e, err := named(s, strings.TrimSpace(name))
	if err != nil || !typed {
		return e, err
	}
	low, high, found := strings.Cut(bounds, "..")
	if !found || strings.HasPrefix(high, ".") || strings.Contains(high, "..") {
		return e, lab.BadInput("In vary, “%s” has no range. Write its two ends with two dots between, as in %s:0..0.5.", syntax.Shorten(item), e.Name)
	}
	if e.From, err = lab.ParseNumber(low); err == nil {
		e.To, err = lab.ParseNumber(high)
	}
	switch e.Typed = true; {
	case err != nil:
		return e, lab.BadInput("In the range of %s, %v.", e.Name, err)
	case e.From >= e.To:
		return e, lab.BadInput("The range of %s runs from %v to %v, but its first end must be the lower.", e.Name, e.From, e.To)
	case max(-e.From, e.To) > lab.MaxTime:
		return e, lab.BadInput("The range of %s must lie between %v and %v.", e.Name, -lab.MaxTime, lab.MaxTime)
	}
	return e, nil
}

// named finds a parameter or a start, with its usual range.
func named(s *lab.Setting, name string) (e Entry, err error) {
	if name, e.Start = strings.CutSuffix(strings.ReplaceAll(name, " (", "("), "(0)"); s.ODE != nil {
		name = s.ODE.Name(name)
	}
	if e.Start {
		if e.Index, err = lab.IndexOf(name, s.Variables[:s.Model.Declared()], "variable"); err != nil {
			return e, err
		}
		e.Name, e.Value = s.Variables[e.Index]+"(0)", s.Start[e.Index]
		if e.From, e.To = min(0, 2*e.Value), max(0, 2*e.Value); e.Value == 0 {
			e.To = 1
		}
		return e, nil
	}
	if e.Index, err = lab.IndexOf(name, s.ParameterNames(), "parameter"); err != nil {
		return e, notAParameter(s, syntax.Canonical(name), err)
	}
	p := s.Model.Parameters[e.Index]
	e.Name, e.Value, e.From, e.To = p.Name, s.Params[e.Index], p.Min, p.Max
	return e, nil
}

func notAParameter(s *lab.Setting, name string, otherwise error) error {
	if slices.Contains(s.Variables, name) {
		return lab.BadInput("%s is a variable. To vary its start value, write %[1]s(0).", name)
	}
	for _, q := range s.Model.Derived {
		if q.Name == name {
			return lab.BadInput("%s is computed from the parameters, so it cannot be varied. Vary those in its formula.", name)
		}
	}
	return otherwise
}

// Names lists those of the entries.
func (l List) Names() []string {
	names := make([]string, len(l))
	for i, e := range l {
		names[i] = e.Name
	}
	return names
}

// Values lists those of the entries in the setting.
func (l List) Values() []float64 {
	values := make([]float64, len(l))
	for i, e := range l {
		values[i] = e.Value
	}
	return values
}

// Case returns the setting with a value for each entry. Start values that are not listed follow the
// parameters. Calls for one setting must not overlap.
func (l List) Case(s *lab.Setting, values []float64) Case {
	c := Case{Params: slices.Clone(s.Params)}
	for i, e := range l {
		if !e.Start {
			c.Params[e.Index] = values[i]
		}
	}
	c.Start = s.StartAt(c.Params)
	for i, e := range l {
		if e.Start {
			c.Start[e.Index], c.Set = values[i], c.Set|1<<e.Index
		}
	}
	s.Recalling(c.Start)
	return c
}
