// Package langtest writes a syntax tree as text again, for the tests of properties.
package langtest

import (
	"fmt"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// Printer writes statements in the plainest spelling. Its functions, each of which may be nil,
// change the text of some parts.
type Printer struct {
	// Name changes each of the model's names.
	Name func(name string) string
	// Use changes a name in an expression, and Value what is given to a variable or to its rate.
	Use, Value func(text, name string, rate bool) string
	// Duration and Instant change the times of clocks and seasons.
	Duration, Instant func(text string) string
}

// File writes a statement on each line.
func (p Printer) File(file *syntax.File) string {
	return join(file.Statements, "\n", p.Statement)
}

// Statement writes s with its label.
func (p Printer) Statement(s syntax.Statement) string {
	switch s := s.(type) {
	case *syntax.Rate:
		return labelled(s.Head, p.name(s.Variable)+"' = "+p.value(s.Value, s.Variable, true))
	case *syntax.Differential:
		return labelled(s.Head, "d"+p.name(s.Variable)+" = "+p.expr(s.Value))
	case *syntax.Step:
		return labelled(s.Head, p.name(s.Variable)+"("+s.Counter+"+1) = "+p.value(s.Value, s.Variable, false))
	case *syntax.History:
		return labelled(s.Head, "history "+p.name(s.Variable)+" = "+p.value(s.Value, s.Variable, false))
	case *syntax.Start:
		return labelled(s.Head, p.name(s.Variable)+"(0) = "+p.value(s.Value, s.Variable, false))
	case *syntax.Definition:
		return labelled(s.Head, p.definition(s))
	case *syntax.Impulse:
		return labelled(s.Head, p.impulse(s))
	case *syntax.Period:
		return labelled(s.Head, "period "+p.duration(s.Value))
	case *syntax.Caption:
		return labelled(s.Head, s.Key+` "`+s.Text+`"`)
	case *syntax.Default:
		text := "default " + s.Key + " " + join(s.Names, ", ", p.name)
		switch len(s.Values) {
		case 1:
			text += p.duration(s.Values[0])
		case 2:
			text += " from " + join(s.Values, " to ", p.expr)
		}
		return labelled(s.Head, text)
	}
	panic(fmt.Sprintf("cannot print %T", s))
}

func labelled(head syntax.Head, text string) string {
	if head.Label == "" {
		return text
	}
	return text + ` "` + head.Label + `"`
}

func (p Printer) definition(d *syntax.Definition) string {
	text := p.name(d.Name)
	switch {
	case d.OfTime:
		text += "(t)"
	case d.Formals != nil:
		text += "(" + join(d.Formals, ", ", p.name) + ")"
	}
	text += " = " + p.expr(d.Value)
	if d.Min != nil {
		text += " in [" + p.expr(d.Min) + ", " + p.expr(d.Max) + "]"
	}
	return text
}

func (p Printer) impulse(s *syntax.Impulse) string {
	var text string
	switch {
	case s.Left != nil:
		verb := string(s.Crossing)
		if s.Crossing == syntax.Rises || s.Crossing == syntax.Falls {
			verb += " to"
		}
		text = "when " + p.expr(s.Left) + " " + verb + " " + p.expr(s.Right)
	case s.Every != nil:
		text = "every " + p.duration(s.Every)
	case s.Hazard != nil:
		text = "randomly at rate " + p.expr(s.Hazard)
	default:
		text = "at " + join(s.At, ", ", p.instant)
	}
	if s.From != nil {
		text += " from " + p.instant(s.From)
	}
	if s.Until != nil {
		text += " until " + p.instant(s.Until)
	}
	if s.Lag != nil {
		text += " after " + p.duration(s.Lag)
	}
	if s.Condition != nil {
		text += " if " + p.expr(s.Condition)
	}
	if s.Section {
		text = "section " + text
	}
	switch {
	case s.Stops && s.Jumps == nil:
		return text + ": stop"
	case s.Jumps == nil:
		return text
	case s.Stops:
		text += ": stop, "
	default:
		text += ": "
	}
	return text + join(s.Jumps, ", ", func(jump syntax.Jump) string {
		if jump.Change {
			return "Delta " + p.name(jump.Variable) + " = " + p.value(jump.Value, jump.Variable, false)
		}
		return p.name(jump.Variable) + " -> " + p.value(jump.Value, jump.Variable, false)
	})
}

func (p Printer) expr(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.Number:
		// A bare exponent could be taken for a name such as e1.
		return strings.NewReplacer("e+", "e+", "e-", "e-", "e", "e+").Replace(e.Digits)
	case *syntax.Name:
		text := p.name(e.Ident)
		if e.Rate {
			text += "'"
		}
		if e.OfTime {
			text += "(t)"
		}
		if p.Use != nil {
			return p.Use(text, e.Ident.Name, e.Rate)
		}
		return text
	case *syntax.Shifted:
		return p.expr(e.Of) + "(" + p.expr(e.Time) + ")"
	case *syntax.Group:
		return "(" + p.expr(e.Inner) + ")"
	case *syntax.Unary:
		return string(e.Op) + " " + p.expr(e.Operand)
	case *syntax.Chain:
		return p.expr(e.First) + join(e.Links, "", func(link syntax.Link) string { return " " + string(link.Op) + " " + p.expr(link.Operand) })
	case *syntax.Power:
		return p.expr(e.Base) + "^" + p.expr(e.Exponent)
	case *syntax.Call:
		name := e.Function.Name
		if !e.Builtin {
			name = p.name(e.Function)
		}
		return name + "(" + join(e.Args, ", ", p.expr) + ")"
	case *syntax.Integral:
		return fmt.Sprintf("integral(%s, %s, %s, %s)", p.expr(e.Body), p.name(e.Variable), p.expr(e.From), p.expr(e.To))
	}
	panic(fmt.Sprintf("cannot print %T", e))
}

func (p Printer) name(ident syntax.Ident) string { return apply(p.Name, ident.Name) }

func (p Printer) duration(e syntax.Expr) string { return apply(p.Duration, p.expr(e)) }

func (p Printer) instant(e syntax.Expr) string { return apply(p.Instant, p.expr(e)) }

func (p Printer) value(e syntax.Expr, variable syntax.Ident, rate bool) string {
	if p.Value == nil {
		return p.expr(e)
	}
	return p.Value(p.expr(e), variable.Name, rate)
}

func apply(change func(string) string, text string) string {
	if change == nil {
		return text
	}
	return change(text)
}

func join[T any](items []T, separator string, write func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return strings.Join(texts, separator)
}
