package paste

import (
	"slices"
	"strings"
	"unicode"

	"saltus/core/internal/lang/syntax"
)

type kind int

const (
	sign kind = iota
	name
	number
	label
)

// token is read leniently: any character is at least a sign.
type token struct {
	kind kind
	// space comes before text. key is the plainest spelling of text.
	space, text, key string
}

type tokens []token

var pairs = []string{"->", "<=", ">=", "==", "!=", "**", ":=", "+=", "-=", "*=", "/=", "&&", "||", "=>"}

// lex splits a line, which has no comment.
func lex(line string) (list tokens) {
	runes := []rune(line)
	at := func(i int) rune {
		if i < len(runes) {
			return runes[i]
		}
		return 0
	}
	skip := func(i int, wanted func(rune) bool) int {
		for i < len(runes) && wanted(runes[i]) {
			i++
		}
		return i
	}
	for end := 0; ; {
		start := skip(end, syntax.IsBlank)
		if start == len(runes) {
			return list
		}
		t := token{space: string(runes[end:start])}
		switch r := runes[start]; {
		case isDigit(r) || r == '.' && isDigit(at(start+1)):
			t.kind, end = number, skip(start, isDigit)
			if at(end) == '.' && isDigit(at(end+1)) {
				end = skip(end+1, isDigit)
			}
			if digit := skip(end+1, isSign); unicode.ToLower(at(end)) == 'e' && isDigit(at(digit)) {
				end = skip(digit, isDigit)
			}
			t.key = string(runes[start:end])
		case syntax.IsLetter(r):
			t.kind, end = name, skip(start, syntax.ContinuesName)
			t.key = syntax.Canonical(string(runes[start:end]))
		case isQuote(r):
			t.kind, end = label, closingQuote(runes, start)
			t.key = string(runes[start:end])
		default:
			t.key, end = syntax.PlainSign(r), start+1
			if pair := t.key + syntax.PlainSign(at(end)); slices.Contains(pairs, pair) {
				t.key, end = pair, end+1
			}
		}
		t.text = string(runes[start:end])
		list = append(list, t)
	}
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isSign(r rune) bool { return r == '+' || syntax.PlainSign(r) == "-" }

func isQuote(r rune) bool { return strings.ContainsRune(`"“”„`, r) }

// closingQuote returns the index after the quotation that opens at start.
func closingQuote(runes []rune, start int) int {
	i := slices.Index(runes[start+1:], '"')
	if i < 0 || runes[start] != '"' {
		i = slices.IndexFunc(runes[start+1:], isQuote)
	}
	if i < 0 {
		return len(runes)
	}
	return start + i + 2
}

func (list tokens) String() string {
	var text strings.Builder
	for i, t := range list {
		if i > 0 {
			text.WriteString(t.space)
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// plain is equal for lists that differ only in spacing and in the shapes of signs.
func (list tokens) plain() string {
	keys := make([]string, len(list))
	for i, t := range list {
		keys[i] = t.key
	}
	return strings.Join(keys, " ")
}

// is reports whether t is one of the choices, which have | between them. Words match in any case.
func (t token) is(choices string) bool {
	if t.key == choices {
		return true
	}
	for choice := range strings.SplitSeq(choices, "|") {
		if t.key == choice || len(choice) > 1 && strings.EqualFold(t.key, choice) {
			return true
		}
	}
	return false
}

func (t token) nesting() int {
	switch t.key {
	case "(":
		return 1
	case ")":
		return -1
	}
	return 0
}

func (t token) endsOperand() bool {
	return t.kind == number || t.kind == name && !syntax.IsKeyword(t.key) || t.is(")|'|²|³|%")
}

// find returns the index of the first of the choices outside parentheses, or -1.
func (list tokens) find(choices string) int {
	depth := 0
	for i, t := range list {
		if depth == 0 && t.is(choices) {
			return i
		}
		depth += t.nesting()
	}
	return -1
}

// split cuts at each separator outside parentheses, and leaves out empty parts.
func (list tokens) split(separator string) (parts []tokens) {
	for len(list) > 0 {
		i := list.find(separator)
		if i < 0 {
			return append(parts, list)
		}
		if i > 0 {
			parts = append(parts, list[:i])
		}
		list = list[i+1:]
	}
	return parts
}
