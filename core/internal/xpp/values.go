package xpp

import (
	"strings"

	"saltus/core/internal/lang/syntax"
)

func items(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
}

// eachValue goes through a list such as a=1, b=2 c.
func (im *importer) eachValue(list string, visit func(name, value string)) {
	for rest := items(list); len(rest) > 0; {
		item := rest[0]
		rest = rest[1:]
		// XPPAUT stops at a = 1, whose meaning is plain all the same.
		if !strings.Contains(item, "=") && len(rest) > 0 && rest[0][0] == '=' {
			if item, rest = item+rest[0], rest[1:]; strings.HasSuffix(item, "=") && len(rest) > 0 {
				item, rest = item+rest[0], rest[1:]
			}
		}
		name, value, hasValue := strings.Cut(item, "=")
		switch {
		case hasValue && value == "" && len(rest) > 0 && !strings.Contains(rest[0], "="):
			im.warnOfSlip(name)
			visit(name, rest[0])
			rest = rest[1:]
		case !hasValue && !isWord(name):
			im.warn("The item %s has no value and is left out; XPPAUT takes it for a name", syntax.Shorten(plain(name)))
		case !hasValue:
			visit(name, "0")
		default:
			visit(name, value)
		}
	}
}

func (im *importer) warnOfSlip(name string) {
	im.warn("Saltus takes the value of %s as written, but XPPAUT 6.11 trips over a space or sign beside it and takes 0", syntax.Shorten(plain(name)))
}

// leadingNumber reads a value as XPPAUT does, which stops at the end of the first number.
func (im *importer) leadingNumber(name, text string) string {
	unsigned := strings.TrimPrefix(text, "+")
	if unsigned == text {
		unsigned = strings.TrimPrefix(text, "-")
	}
	n, value := numberLength(unsigned), "0"
	switch lower := strings.ToLower(unsigned); {
	case strings.HasPrefix(lower, "inf"), strings.HasPrefix(lower, "nan"):
		panic(refuse("XPPAUT reads %s=%s as %s, which is no finite number", syntax.Shorten(plain(name)), syntax.Shorten(plain(text)), lower[:3]))
	case hexadecimalLength(lower) > 0:
		n = hexadecimalLength(lower)
		value = hexadecimal(lower[:n])
		im.warn("XPPAUT reads %s as hexadecimal, so it is %s", syntax.Shorten(unsigned[:n]), value)
	case n > 0:
		value = tidy(strings.ToLower(unsigned[:n]))
	}
	if n > 0 && text[0] == '-' {
		value = "-" + value
	}
	if n == 0 || strings.Trim(unsigned[n:], "; \t") != "" {
		im.warn("A value is a number and no formula, so XPPAUT reads %s=%s as %s", syntax.Shorten(plain(name)), syntax.Shorten(plain(text)), syntax.Shorten(value))
	}
	return value
}

func (im *importer) declareConstant(name, value string, role role) {
	s := im.declare(name, role)
	if variable, isStart := strings.CutSuffix(name, "(0)"); isStart {
		im.warn("To XPPAUT, %s here is the name of a parameter and sets no start value; for that, write init %s=%s",
			syntax.Shorten(plain(name)), syntax.Shorten(plain(variable)), syntax.Shorten(plain(value)))
	} else if strings.ContainsAny(name, operators) {
		im.warn("XPPAUT takes %s for one name, wherever it stands in a formula", syntax.Shorten(plain(name)))
	}
	s.body = literal(im.leadingNumber(name, value))
	im.constants[s.key] = im.value(s.body)
}

// readStart reads the number of x(0)=…, if that is the start value in the end.
func (im *importer) readStart(s *symbol) {
	if s.start == nil || s.start.value != nil {
		return
	}
	left := s.start.name + "(0)"
	if im.line = s.start.line; s.start.slips {
		im.warnOfSlip(left)
	}
	s.start.value = literal(im.leadingNumber(left, s.start.text))
}

func (im *importer) addStart(name, text string) {
	im.add(entry{start: &startValue{name: name, line: im.line, value: literal(text)}})
}
