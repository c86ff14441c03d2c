// Package notation sets a model's names and numbers in type, and says numbers in words.
package notation

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/describe"
	"saltus/internal/scene"
)

// Model is a model at its defaults, with its names ready to be typeset.
type Model struct {
	*describe.Result
	// Identity is the built-in model's name and the source, one of which is empty.
	Identity [2]string
	Symbols  map[string]describe.Symbol
	// Values are the parameters' defaults.
	Values map[string]float64
	// Flowing names the variables that are not discrete, or else all that are declared.
	Flowing []string
	// Map is set if it has generations.
	Map bool
}

// NewModel indexes a description.
func NewModel(d *describe.Result, identity [2]string) *Model {
	m := &Model{Result: d, Identity: identity, Values: map[string]float64{}}
	m.Symbols = map[string]describe.Symbol{"t": {Name: "t", Display: "t", Label: "time"}}
	for _, state := range d.States {
		m.Symbols[state.Name] = state.Symbol
		if !state.Discrete {
			m.Flowing = append(m.Flowing, state.Name)
		}
	}
	for _, parameter := range d.Parameters {
		m.Symbols[parameter.Name], m.Values[parameter.Name] = parameter.Symbol, parameter.Value
	}
	for _, quantity := range d.Quantities {
		m.Symbols[quantity.Name] = quantity
	}
	if m.Flowing == nil {
		for _, state := range d.States {
			if !state.Recalls {
				m.Flowing = append(m.Flowing, state.Name)
			}
		}
	}
	if m.Map = slices.Contains(d.Kinds, "map"); m.Map {
		time := describe.Symbol{Name: "t", Display: "n", Label: "generation"}
		if _, taken := m.Symbols["n"]; taken {
			time.Display = "t"
		}
		m.Symbols["t"] = time
	}
	return m
}

// Axis returns an axis, still without a range, titled with the name's symbol and label.
func (m *Model) Axis(name string, log bool) sheet.Axis {
	axis := sheet.Axis{Name: name, Role: sheet.Reading, Log: log, Title: m.Symbol(name)}
	axis.Unsigned, axis.Fraction = m.limits(name)
	if _, ok := m.Values[name]; ok {
		axis.Role = sheet.Parameter
	} else if name == "t" {
		axis.Role, axis.Log = sheet.Time, false
	} else if slices.Contains(m.Variables, name) {
		axis.Role = sheet.Variable
	}
	if label := m.Symbols[name].Label; label != "" {
		axis.Title = slices.Concat(scene.Plain(label+", "), axis.Title)
	}
	return axis
}

// Symbol sets a name in italics, with its subscripts.
func (m *Model) Symbol(name string) scene.Text {
	if variable, when, earlier := strings.Cut(name, "("); earlier && m.Map {
		ago := strings.TrimLeft(strings.TrimSuffix(when, ")"), "nt")
		return slices.Concat(m.Symbol(variable), Subscript(m.Symbols["t"].Display+operators.Replace(ago)))
	} else if earlier {
		return m.Formula(name)
	}
	if symbol, ok := m.Symbols[name]; ok {
		name = symbol.Display
	}
	return scene.Scripted(name, scene.Italic)
}

var operators = strings.NewReplacer("*", "·", "-", "−", "'", "′")

// Formula sets a piece of the model's text, with its names as symbols.
func (m *Model) Formula(source string) (text scene.Text) {
	for source != "" {
		start := strings.IndexFunc(source, unicode.IsLetter)
		if start < 0 {
			start = len(source)
		}
		rest := strings.TrimLeftFunc(source[start:], func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_' })
		before, name := source[:start], source[start:len(source)-len(rest)]
		if _, known := m.Symbols[name]; known {
			text = slices.Concat(text, scene.Plain(operators.Replace(before)), m.Symbol(name))
		} else if m.derives(name) {
			text = slices.Concat(text, scene.Plain(operators.Replace(before)), m.Symbol(typeset.Display(name)))
		} else {
			text = append(text, scene.Span{Text: operators.Replace(before) + name})
		}
		source = rest
	}
	return text
}

// derives reports whether a name is that of a value which depends on parameters alone.
func (m *Model) derives(name string) bool {
	return name != "" && slices.ContainsFunc(m.Equations, func(e describe.Equation) bool { return e.Derived == name })
}

// Prose sets a sentence, with the model's names as symbols. "a" and "I" are taken for words.
func (m *Model) Prose(sentence string) (text scene.Text) {
	for word := range strings.SplitAfterSeq(sentence, " ") {
		name := strings.TrimRight(word, " .,:;)”")
		_, known := m.Symbols[name]
		switch {
		case known && (slices.Contains(m.Variables, name) || !slices.Contains([]string{"a", "A", "I"}, name)):
			text = slices.Concat(text, m.Symbol(name), scene.Plain(word[len(name):]))
		case strings.HasPrefix(word, "-"):
			text = append(text, scene.Span{Text: "−" + word[1:]})
		default:
			text = append(text, scene.Span{Text: word})
		}
	}
	return text
}

// Moment says when the returns to a section are read. A section below 0 is the maxima of watched.
func (m *Model) Moment(section int, watched string, after bool) scene.Text {
	switch {
	case m.Map && section >= len(m.Own()):
		return scene.Plain("in each generation")
	case section < 0 || section >= len(m.Impulses):
		return m.Formula("at the maxima of " + cmp.Or(watched, m.Variables[0]))
	case m.Impulses[section].Jumpless:
		return m.Formula(m.Impulses[section].Text)
	case after:
		return scene.Plain("just after the impulse")
	}
	return scene.Plain("just before the impulse")
}

// Own lists the declared impulses, of which the generation is none.
func (m *Model) Own() []describe.ImpulseInfo {
	if m.Map {
		return m.Impulses[:len(m.Impulses)-1]
	}
	return m.Impulses
}

// Say puts what is said of returns and orders in the words of a map, if the model is one.
func (m *Model) Say(text string) string {
	if m.Map {
		return lab.InGenerations(text)
	}
	return text
}

// Jumps reports whether any impulse changes the state.
func (m *Model) Jumps() bool {
	return slices.ContainsFunc(m.Impulses, func(i describe.ImpulseInfo) bool { return !i.Jumpless })
}

// Named sets a name after its label, if it has one.
func (m *Model) Named(name string) scene.Text { return m.Axis(name, false).Title }

// Equalities sets "x = 1, y = 2".
func (m *Model) Equalities(names []string, values ...float64) (text scene.Text) {
	for i, name := range names {
		if i > 0 {
			text = append(text, scene.Span{Text: ", "})
		}
		text = slices.Concat(text, m.Symbol(name), scene.Plain(" = "), sheet.Number(values[i], 5))
	}
	return text
}

// State sets the first few variables of a state that have a value.
func (m *Model) State(state []float64) scene.Text {
	const most = 4
	var names []string
	var values []float64
	for i, v := range state {
		if !math.IsNaN(v) && len(names) < most {
			names, values = append(names, m.Variables[i]), append(values, v)
		}
	}
	return m.Equalities(names, values...)
}

// namesFraction does without a regular expression, which would swell the page's first download.
func namesFraction(label string) bool {
	words := strings.FieldsFunc(strings.ToLower(label), func(r rune) bool {
		return r != '_' && (r < 'a' || r > 'z') && (r < '0' || r > '9')
	})
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"fraction", "probability", "proportion", "share"}, word)
	})
}

// limits says whether a variable or a parameter makes no sense below 0, and whether also above 1.
func (m *Model) limits(name string) (unsigned, fraction bool) {
	if i := slices.IndexFunc(m.Parameters, func(p describe.ParameterInfo) bool { return p.Name == name }); i >= 0 {
		p := m.Parameters[i]
		return p.Min >= 0, p.Min >= 0 && p.Max <= 1 && namesFraction(p.Label)
	}
	return slices.ContainsFunc(m.States, func(s describe.StateInfo) bool { return s.Name == name && s.Nonnegative }), false
}
