package lang

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/paste"
	"saltus/core/internal/lang/syntax"
)

// unit is the fault of the mV in 30 mV, or nil if use is no unit after a number.
func (r *resolver) unit(use syntax.Ident) *Error {
	if len(use.Name) < 2 || !paste.IsUnit(use.Name) {
		return nil
	}
	start, end, found := numberBefore(string(r.Source[:use.Start]))
	if !found {
		return nil
	}
	span := syntax.Span{Line: use.Line, Column: use.Column - utf8.RuneCountInString(string(r.Source[start:use.Start])), Start: start, End: use.End}
	fault := r.Errorf(errcode.NumberWithUnit, span, "%s reads like a unit, and numbers have none here; leave it out, or write * for a product", r.Text(use.Span))
	if endsTerm(string(r.Source[use.End:])) {
		fault.Fix = string(r.Source[start:end])
	}
	return fault
}

// numberBefore finds the decimal number and the space that text ends in. An exponent, or the end of
// a name, is no such number.
func numberBefore(text string) (start, end int, found bool) {
	end = len(strings.TrimRight(text, " \u00a0\u2009\u202f"))
	start = len(strings.TrimRight(text[:end], "0123456789."))
	number := text[start:end]
	before, _ := utf8.DecodeLastRuneInString(text[:start])
	decimal := number != "" && strings.Count(number, ".") <= 1 && !strings.HasSuffix(number, ".")
	return start, end, end < len(text) && decimal && !unicode.IsLetter(before) && before != '_' && before != '^'
}

// endsTerm reports whether a term is over where rest begins.
func endsTerm(rest string) bool {
	if strings.IndexAny(strings.TrimLeft(rest, " \t"), "\r\n") == 0 {
		return true
	}
	rest = strings.TrimLeft(rest, " \t\r\n\f")
	after := strings.TrimLeftFunc(rest, func(c rune) bool {
		return c < utf8.RuneSelf && (c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c))
	})
	word := rest[:len(rest)-len(after)]
	return rest == "" || strings.IndexAny(rest, `,:;)"#+-−`) == 0 || slices.Contains([]string{"if", "from", "until"}, word)
}
