package plot

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// described is a model at its defaults, with its names ready to be typeset.
type described struct {
	*study.Description
	identity [2]string
	symbols  map[string]study.Symbol
	values   map[string]float64
	// flowing names the variables that are not discrete.
	flowing []string
}

func (p *Plotter) describe(ctx context.Context, r study.Request) error {
	identity := [2]string{r.Model, r.Source}
	if p.model != nil && p.model.identity == identity {
		return nil
	}
	d, err := solve[*study.Description](ctx, study.Request{Study: "describe", Model: r.Model, Source: r.Source})
	if err != nil {
		return err
	}
	m := &described{Description: d, identity: identity, values: map[string]float64{}}
	m.symbols = map[string]study.Symbol{"t": {Name: "t", Display: "t", Label: "time"}}
	for _, state := range d.States {
		m.symbols[state.Name] = state.Symbol
		if !state.Discrete {
			m.flowing = append(m.flowing, state.Name)
		}
	}
	for _, parameter := range d.Parameters {
		m.symbols[parameter.Name], m.values[parameter.Name] = parameter.Symbol, parameter.Value
	}
	for _, quantity := range d.Quantities {
		m.symbols[quantity.Name] = quantity
	}
	if m.flowing == nil {
		m.flowing = d.Variables
	}
	p.model, p.pictures, p.latest, p.others = m, map[string]*Picture{}, nil, nil
	return nil
}

// axis returns an axis, still without a range, titled with the name's symbol and label.
func (m *described) axis(name string, log bool) sheet.Axis {
	axis := sheet.Axis{Name: name, Role: sheet.Reading, Log: log, Title: m.symbol(name)}
	axis.Unsigned, axis.Fraction = m.limits(name)
	if _, ok := m.values[name]; ok {
		axis.Role = sheet.Parameter
	} else if name == "t" {
		axis.Role, axis.Log = sheet.Time, false
	} else if slices.Contains(m.Variables, name) {
		axis.Role = sheet.Variable
	}
	if label := m.symbols[name].Label; label != "" {
		axis.Title = slices.Concat(scene.Plain(label+", "), axis.Title)
	}
	return axis
}

// symbol sets a name in italics, with its subscripts.
func (m *described) symbol(name string) (text scene.Text) {
	if symbol, ok := m.symbols[name]; ok {
		name = symbol.Display
	}
	for _, r := range name {
		style := scene.Italic
		if r >= '₀' && r <= '₉' {
			r, style = r-'₀'+'0', scene.Subscript
		}
		if len(text) == 0 || text[len(text)-1].Style != style {
			text = append(text, scene.Span{Style: style})
		}
		text[len(text)-1].Text += string(r)
	}
	return text
}

var operators = strings.NewReplacer("*", "·", "-", "−", "'", "′")

// formula sets a piece of the model's text, with its names as symbols.
func (m *described) formula(source string) (text scene.Text) {
	for source != "" {
		start := strings.IndexFunc(source, unicode.IsLetter)
		if start < 0 {
			start = len(source)
		}
		rest := strings.TrimLeftFunc(source[start:], func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_' })
		before, name := source[:start], source[start:len(source)-len(rest)]
		if _, known := m.symbols[name]; known {
			text = slices.Concat(text, scene.Plain(operators.Replace(before)), m.symbol(name))
		} else {
			text = append(text, scene.Span{Text: operators.Replace(before) + name})
		}
		source = rest
	}
	return text
}

// prose sets a sentence, with the model's names as symbols. "a" and "I" are taken for words.
func (m *described) prose(sentence string) (text scene.Text) {
	for word := range strings.SplitAfterSeq(sentence, " ") {
		name := strings.TrimRight(word, " .,:;)”")
		_, known := m.symbols[name]
		switch {
		case known && (slices.Contains(m.Variables, name) || !slices.Contains([]string{"a", "A", "I"}, name)):
			text = slices.Concat(text, m.symbol(name), scene.Plain(word[len(name):]))
		case strings.HasPrefix(word, "-"):
			text = append(text, scene.Span{Text: "−" + word[1:]})
		default:
			text = append(text, scene.Span{Text: word})
		}
	}
	return text
}

// moment says when the returns to a section are read. A section below 0 is the maxima of watched.
func (m *described) moment(section int, watched string, after bool) scene.Text {
	switch {
	case section < 0 || section >= len(m.Impulses):
		return m.formula("at the maxima of " + cmp.Or(watched, m.Variables[0]))
	case m.Impulses[section].Jumpless:
		return m.formula(m.Impulses[section].Text)
	case after:
		return scene.Plain("just after the impulse")
	}
	return scene.Plain("just before the impulse")
}

// named sets a name after its label, if it has one.
func (m *described) named(name string) scene.Text { return m.axis(name, false).Title }

// equalities sets "x = 1, y = 2".
func (m *described) equalities(names []string, values ...float64) (text scene.Text) {
	for i, name := range names {
		if i > 0 {
			text = append(text, scene.Span{Text: ", "})
		}
		text = slices.Concat(text, m.symbol(name), scene.Plain(" = "), sheet.Number(values[i], 5))
	}
	return text
}
