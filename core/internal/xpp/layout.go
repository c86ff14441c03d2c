package xpp

import (
	"slices"
	"strings"
)

// statement is a line of the model's text.
type statement struct {
	// line is the one in the file. It is 0 for what the file leaves unsaid.
	line int
	text string
}

func readable(statements []statement) string {
	var out strings.Builder
	blank := true
	for _, s := range statements {
		if s.text == "#" {
			s.text = ""
		}
		if s.text != "" || !blank {
			out.WriteString(s.text + "\n")
		}
		blank = s.text == ""
	}
	return out.String()
}

// notes keeps the warnings with the text. Empty ones are left out.
func notes(warnings []string) (list []statement) {
	for _, warning := range warnings {
		if sentence, ok := strings.CutPrefix(warning, "xppaut: "); ok {
			list = append(list, statement{text: "# " + plain(sentence)})
		}
	}
	if list == nil {
		return nil
	}
	return append([]statement{{}, {text: "# Notes on the .ode file, with its line numbers:"}}, list...)
}

func aligned(statements []statement) string {
	lines := [][]string{nil}
	for _, s := range statements {
		if s.text == "" || isComment(s.text) {
			continue
		}
		for len(lines) < s.line {
			lines = append(lines, nil)
		}
		i := max(s.line-1, 0)
		lines[i] = append(lines[i], s.text)
	}
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(strings.Join(line, "; ") + "\n")
	}
	return out.String()
}

// modelWriter writes an imported file in the model language.
type modelWriter struct {
	*importer
	printer printer
	// shift is added to t.
	shift float64
}

// statements returns the model, with its time shift behind the file's.
func (im *importer) statements(shift float64) (list []statement) {
	w := modelWriter{importer: im, printer: printer{names: im.names}, shift: shift}
	title, titleEntry := im.title()
	if title != "" {
		list = append(list, statement{text: `title "` + title + `"`}, statement{})
	}
	latest := 0
	for i, e := range im.entries {
		text := e.comment
		switch im.line = e.line; {
		case i == titleEntry, e.symbol != nil && (e.symbol.dropped || e.symbol.transitions != nil):
			continue
		case e.symbol != nil:
			text = w.definition(e.symbol)
		case e.global != nil:
			text = w.impulse(e.global)
		case e.start != nil:
			s := im.symbols[strings.ToLower(e.start.name)]
			if s.start != e.start || s.dropped {
				continue
			}
			text = im.names.of[s.key] + "(0) = " + w.print(e.start.value)
		}
		// A block of arrays goes back to its first line, but the order of variables and impulses must hold.
		latest = max(latest, e.line)
		list = append(list, statement{latest, text})
	}
	list = slices.Concat(list, w.chains(latest), []statement{{}}, w.unsaid())
	if im.period != nil {
		list = append(list, statement{}, statement{im.periodLine, "period " + w.print(im.period)})
	}
	return append(append(list, statement{}), w.defaults()...)
}

// unsaid returns the start values that the file leaves at 0, and the histories.
func (w *modelWriter) unsaid() (list []statement) {
	for _, s := range w.byRole[variableRole] {
		if s.start == nil && !s.dropped {
			list = append(list, statement{s.line, w.names.of[s.key] + "(0) = 0"})
		}
		if s.past != nil {
			list = append(list, statement{s.history.line, "history " + w.names.of[s.key] + " = " + w.print(s.past)})
		}
	}
	return list
}

// title is the first comment with words in it, if it comes before any statement.
func (im *importer) title() (text string, entry int) {
	const longest = 100
	for i, e := range im.entries {
		if e.symbol != nil || e.start != nil || e.global != nil {
			break
		}
		words := strings.Fields(strings.Trim(e.comment, "#*=-% "))
		words = slices.DeleteFunc(words, func(word string) bool {
			return strings.HasSuffix(strings.ToLower(strings.TrimRight(word, ":,")), ".ode")
		})
		if text = strings.TrimLeft(strings.Join(words, " "), "-: "); len(text) > longest {
			break
		} else if text != "" {
			return strings.NewReplacer(`"`, "'").Replace(text), i
		}
	}
	return "", -1
}

func plus(t *term, v float64) *term {
	switch {
	case v > 0:
		return apply("+", t, number(v))
	case v < 0:
		return apply("-", t, number(-v))
	}
	return t
}

func (w *modelWriter) print(t *term) string {
	if t.contains(func(u *term) bool { return (u.kind == nameTerm || u.kind == callTerm) && w.isDropped(u.text) }) {
		panic(unsupported("white noise anywhere but in a rate", "wiener"))
	}
	if w.shift != 0 {
		t = w.rewrite(t, func(u *term) *term {
			if u.kind == timeTerm {
				return plus(u, w.shift)
			}
			return u
		})
	}
	return w.printer.print(t)
}

func (w *modelWriter) isDropped(key string) bool {
	return w.symbols[key] != nil && w.symbols[key].dropped
}

func (w *modelWriter) definition(s *symbol) string {
	left := w.names.of[s.key]
	switch {
	case s.parts != nil:
		return "d" + left + " = " + w.print(w.differential(s))
	case s.role == variableRole && w.isMap():
		left += "(t+1)"
	case s.role == variableRole:
		left += "'"
	case s.assigned:
		left += "(0)"
	case s.role == functionRole:
		var formals []string
		for _, key := range w.functions[s.key].formals {
			formals = append(formals, w.names.of[key])
		}
		left += "(" + strings.Join(formals, ", ") + ")"
	}
	return left + " = " + w.print(s.body)
}

func (w *modelWriter) impulse(g *global) string {
	text, condition := w.occasion(g), g.condition
	if slices.Index(w.section, g) == 0 {
		text = "section " + text
	}
	if g.notAtStart {
		later := apply(">", newTerm(timeTerm, "t"), number(w.t0))
		if condition == nil {
			condition = later
		} else {
			condition = apply("and", later, condition)
		}
	}
	if condition != nil {
		text += " if " + w.print(condition)
	}
	before := ": "
	for _, j := range g.jumps {
		action := "stop"
		if j.target != stopKey {
			action = w.names.of[j.target] + " -> " + w.print(j.value)
		}
		text, before = text+before+action, ", "
	}
	return text
}

func (w *modelWriter) occasion(g *global) string {
	if g.hazard != nil {
		return "randomly at rate " + w.print(g.hazard)
	}
	if g.first != nil {
		switch first := plus(g.first, -w.shift); {
		case g.sign == 0:
			return "at " + digits(w.t0-w.shift)
		case g.every == nil:
			text := "at " + w.print(first)
			for _, later := range g.later {
				text += ", " + w.print(plus(later, -w.shift))
			}
			return text
		case first.equals(g.every):
			return "every " + w.print(g.every)
		default:
			return "every " + w.print(g.every) + " from " + w.print(first)
		}
	}
	left, right, rises := g.threshold, number(0), g.sign > 0
	if left.isBinary("-") {
		left, right = left.args[0], left.args[1]
	}
	if w.isConstant(left) {
		left, right, rises = right, left, !rises
	}
	verb := " falls to "
	if g.bothWays {
		verb = " crosses "
	} else if rises {
		verb = " rises to "
	}
	return "when " + w.print(left) + verb + w.print(right)
}

func (w *modelWriter) defaults() []statement {
	list := []statement{{text: "default until " + digits(w.t0-w.shift+w.total)}}
	shown := func(key string) bool {
		return slices.ContainsFunc(w.byRole[variableRole], func(s *symbol) bool { return s.key == key && !s.dropped })
	}
	if shown(w.yp) {
		list = append(list, statement{text: "default plot " + w.names.of[w.yp]})
	}
	if w.xp == "t" || w.xp == "" && w.yp != "" {
		list = append(list, statement{text: "default view series, phase"})
	}
	return list
}
