package lang

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// Changes are what Restate writes into a model's text.
type Changes struct {
	// Params and Starts are by canonical name.
	Params, Starts map[string]float64
	// Section indexes the impulses. It and Until are nil to keep the model's own.
	Section *int
	Until   *float64
}

// Restate returns source, the text of m, with other values. Its comments, labels, ranges and layout
// stay. The error is an *Error if the values make the text faulty.
func Restate(source string, m *model.Model, changes Changes) (string, error) {
	file, err := Tree(source)
	if err != nil {
		return "", err
	}
	r := restater{Changes: changes, definitions: map[string]*syntax.Definition{}, moved: map[string]bool{}}
	var impulses []*syntax.Impulse
	var until syntax.Expr
	var histories []*syntax.History
	started := map[string]bool{}
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *syntax.Definition:
			r.definitions[s.Name.Name] = s
		case *syntax.History:
			histories = append(histories, s)
		case *syntax.Start:
			started[s.Variable.Name] = true
			if value, changed := r.Starts[s.Variable.Name]; changed {
				r.write(s.Value, value)
			}
		case *syntax.Impulse:
			impulses = append(impulses, s)
		case *syntax.Default:
			if s.Key == "until" {
				until = s.Values[0]
			}
		}
	}
	// A start value that came from a history gets a statement of its own.
	for _, s := range histories {
		if value, changed := r.Starts[s.Variable.Name]; changed && !started[s.Variable.Name] {
			r.replacements = append(r.replacements, replacement{s.Start, s.Start, file.Text(s.Variable.Span) + "(0) = " + shortest(value) + ";  "})
		}
	}
	for _, p := range m.Parameters {
		r.writeParameter(p)
	}
	r.markSection(impulses)
	if r.Until != nil && until != nil {
		r.write(until, *r.Until)
	}
	text := r.applyTo(source)
	if r.Until != nil && until == nil {
		text = strings.TrimRight(text, "\r\n") + "\n\ndefault until " + shortest(*r.Until) + "\n"
	}
	_, err = Parse(text)
	return text, err
}

// replacement is a text for the bytes from start up to end.
type replacement struct {
	start, end int
	text       string
}

type restater struct {
	Changes
	definitions map[string]*syntax.Definition
	// moved remembers whether a definition depends on a changed parameter.
	moved        map[string]bool
	replacements []replacement
}

func shortest(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

func (r *restater) write(e syntax.Expr, value float64) {
	r.replacements = append(r.replacements, replacement{e.Where().Start, e.Where().End, shortest(value)})
}

// writeParameter also pins what h = K/2 in [0, K] took from the old K, since no slider moves that.
func (r *restater) writeParameter(p model.Parameter) {
	d := r.definitions[p.Name]
	if value, changed := r.Params[p.Name]; changed {
		r.write(d.Value, value)
	} else if r.moves(d.Value) {
		r.write(d.Value, p.Value)
	}
	if r.moves(d.Min) {
		r.write(d.Min, p.Min)
	}
	if r.moves(d.Max) {
		r.write(d.Max, p.Max)
	}
}

// moves reports whether e depends on a changed parameter.
func (r *restater) moves(e syntax.Expr) bool {
	name := ""
	switch e := e.(type) {
	case *syntax.Name:
		name = e.Ident.Name
	case *syntax.Call:
		name = e.Function.Name
	}
	if _, known := r.moved[name]; !known && r.definitions[name] != nil {
		// A function's argument may have the function's name.
		r.moved[name] = false
		_, changed := r.Params[name]
		r.moved[name] = changed || r.moves(r.definitions[name].Value)
	}
	return r.moved[name] || slices.ContainsFunc(syntax.Parts(e), r.moves)
}

func (r *restater) markSection(impulses []*syntax.Impulse) {
	if r.Section == nil {
		return
	}
	for i, s := range impulses {
		mark := replacement{start: s.Start, end: s.Occasion.Start}
		if i == *r.Section {
			mark.text = "section "
		}
		r.replacements = append(r.replacements, mark)
	}
}

func (r *restater) applyTo(source string) string {
	slices.SortFunc(r.replacements, func(a, b replacement) int { return cmp.Compare(a.start, b.start) })
	var out strings.Builder
	done := 0
	for _, each := range r.replacements {
		out.WriteString(source[done:each.start] + each.text)
		done = each.end
	}
	return out.String() + source[done:]
}
