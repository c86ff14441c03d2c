package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"saltus/core/internal/lang/errcode"
)

const (
	byteOrderMark = "\ufeff"
	endOfText     = -1
	quotes        = `"“”„`
)

type scanner struct {
	Source
	offset, line, column int
	// inMeasure lets a dot join two words into one name, and makes a name of the keyword period.
	inMeasure bool
}

// scan splits source into tokens, of which the last is always an end.
func scan(source Source) []token {
	s := scanner{Source: source, line: 1, column: 1}
	if strings.HasPrefix(string(source), byteOrderMark) {
		s.offset = len(byteOrderMark)
	}
	return s.tokens()
}

func (s *scanner) tokens() (tokens []token) {
	for {
		s.skipWhile(IsBlank)
		last := s.peek() == endOfText
		next := token{Span: s.here()}
		next.kind, next.text = s.token(next.Span)
		if next.kind != endToken {
			next.End = s.offset
		}
		tokens = append(tokens, next)
		if last {
			return tokens
		}
	}
}

func isLineEnd(r rune) bool { return r == '\n' || r == '\r' || r == endOfText }

// IsBlank includes the invisible characters that come along with copied formulas.
func IsBlank(r rune) bool {
	return r == '\t' || unicode.Is(unicode.Zs, r) || strings.ContainsRune("\u200b\u2061\u2062\ufeff", r)
}

func (s *scanner) rest() string { return string(s.Source[s.offset:]) }

func (s *scanner) here() Span { return Span{s.line, s.column, s.offset, s.offset} }

func (s *scanner) since(start Span) Span { return start.Through(s.here()) }

func (s *scanner) peek() rune {
	if s.offset == len(s.Source) {
		return endOfText
	}
	r, _ := utf8.DecodeRuneInString(s.rest())
	return r
}

func (s *scanner) next() rune {
	r, size := utf8.DecodeRuneInString(s.rest())
	s.offset += size
	s.column++
	return r
}

func (s *scanner) skipWhile(wanted func(rune) bool) {
	for r := s.peek(); r != endOfText && wanted(r); r = s.peek() {
		s.next()
	}
}

func (s *scanner) token(start Span) (Kind, string) {
	switch r := s.peek(); {
	case r == '#' || isLineEnd(r):
		s.endLine()
		return endToken, ""
	case startsWithDigit(strings.TrimPrefix(s.rest(), ".")):
		return numberToken, s.number(start)
	case IsLetter(r):
		return s.word(start)
	case strings.ContainsRune(quotes, r):
		return textToken, s.quoted(start)
	case superscripts[r] != 0:
		s.skipWhile(func(r rune) bool { return superscripts[r] != 0 })
		return superscriptToken, strings.Map(func(r rune) rune { return superscripts[r] }, s.Text(s.since(start)))
	}
	return s.sign(start), ""
}

func (s *scanner) endLine() {
	s.skipWhile(func(r rune) bool { return !isLineEnd(r) })
	if s.peek() == endOfText {
		return
	}
	if s.next() == '\r' && s.peek() == '\n' {
		s.next()
	}
	s.line, s.column = s.line+1, 1
}

func startsWithDigit(text string) bool { return text != "" && isDigit(rune(text[0])) }

// Percent returns the fraction that is the given number per cent.
func Percent(digits string) (string, bool) {
	value, err := strconv.ParseFloat(digits+"e-2", 64)
	return strconv.FormatFloat(value, 'g', -1, 64), err == nil
}

func (s *scanner) number(start Span) string {
	s.skipWhile(isDigit)
	if s.peek() == '.' {
		s.next()
		s.skipWhile(isDigit)
	}
	digits := s.Text(s.since(start))
	if s.peek() != 'e' && s.peek() != 'E' {
		return digits
	}
	beforeExponent := *s
	s.next()
	digits += "e"
	if sign := signs[s.peek()]; sign == Plus || sign == Minus {
		s.next()
		digits += string(sign)
	}
	if !isDigit(s.peek()) {
		*s = beforeExponent
		return s.Text(s.since(start))
	}
	exponent := s.here()
	s.skipWhile(isDigit)
	return digits + s.Text(s.since(exponent))
}

// dotted are the letters that stand for a rate in Newton's notation.
var dotted = map[string]string{"ẋ": "x", "ẏ": "y", "ż": "z", "ẇ": "w", "Ṡ": "S", "İ": "I", "Ṙ": "R", "Ṅ": "N", "Ṗ": "P"}

func (s *scanner) word(start Span) (Kind, string) {
	s.skipWhile(ContinuesName)
	name := Canonical(s.Text(s.since(start)))
	if plain, ok := dotted[name]; ok {
		panic(s.Errorf(errcode.DotForRate, s.since(start), "a dot does not mark a rate here; write %s'", plain).WithFix(plain + "'"))
	}
	if s.inMeasure {
		if name = s.dottedTo(name); name == "period" {
			return nameToken, name
		}
	}
	if keywords[name] {
		return Kind(name), name
	}
	return nameToken, name
}

func (s *scanner) quoted(start Span) string {
	closers := quotes
	// Straight quotes may hold curly ones.
	if s.next() == '"' {
		if i := strings.IndexAny(s.rest(), "\"\r\n"); i >= 0 && s.rest()[i] == '"' {
			closers = `"`
		}
	}
	inside := s.here()
	s.skipWhile(func(r rune) bool {
		return !strings.ContainsRune(closers, r) && (r == '\t' || !unicode.IsControl(r))
	})
	text := s.Text(s.since(inside))
	switch r := s.peek(); {
	case isLineEnd(r):
		panic(s.Errorf(errcode.UnclosedQuotation, s.since(start), "this quotation is not closed; end it with \" on the same line"))
	case unicode.IsControl(r):
		panic(s.Errorf(errcode.UnknownCharacter, s.here(), "a quotation cannot hold the control character %U; delete it", r))
	}
	s.next()
	return strings.ToValidUTF8(text, "\ufffd")
}

func (s *scanner) sign(start Span) Kind {
	r := s.next()
	if r == '!' && s.peek() == '=' {
		s.next()
		return NotEqual
	}
	kind, ok := signs[r]
	if !ok {
		wayOut := advice[r]
		if wayOut == "" {
			wayOut = "delete it, or start a comment with #"
		}
		panic(s.Errorf(errcode.UnknownCharacter, s.since(start), "the character %q has no meaning here; %s", r, wayOut))
	}
	if pair, ok := pairs[[2]Kind{kind, signs[s.peek()]}]; ok {
		s.next()
		return pair
	}
	return kind
}
