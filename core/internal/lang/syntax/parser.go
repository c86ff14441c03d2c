package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"saltus/core/internal/lang/errcode"
)

// Limits on a text.
const (
	MaxBytes   = 256 << 10
	MaxNesting = 200
)

// Parse reads a model. isBuiltin tells the names of the built-in functions. Its error is an *Error.
func Parse(source string, isBuiltin func(name string) bool) (file *File, err error) {
	defer Catch(&err)
	p := newParser(source, isBuiltin)
	p.noteDeclarations()
	var statements []Statement
	for p.index < len(p.tokens) {
		if !p.accept(endToken) {
			statements = append(statements, p.statement())
		}
	}
	return &File{p.Source, statements, p.counter, p.moving, p.declared}, nil
}

// ParseExpr reads one expression that stands alone, as Parse does a model.
func ParseExpr(source string, isBuiltin func(name string) bool) (e Expr, err error) {
	defer Catch(&err)
	return newParser(source, isBuiltin).alone(), nil
}

func (p *parser) alone() Expr {
	whole := p.expression()
	for p.index < len(p.tokens) {
		p.expect(endToken, "nothing more")
	}
	return whole
}

type parser struct {
	Source
	tokens []token
	index  int

	isBuiltin func(string) bool
	// declared holds every name that the text declares, and whether it is a function.
	declared map[string]bool
	// locals counts the arguments and variables of integration in scope, by name.
	locals map[string]int
	// moving holds the names that seem to change with time, so that x(t - 1) is no product.
	moving map[string]bool
	// differentials holds the first token of each statement such as dx = a*dt.
	differentials map[int]bool
	// counter is the n in x(n+1), if the model is a map.
	counter string
	ahead   readGroup

	depth int
	// inCondition lets a single = compare.
	inCondition bool
}

func newParser(source string, isBuiltin func(string) bool) *parser {
	if len(source) > MaxBytes {
		panic(Source(source).Errorf(errcode.ModelTooLarge, Span{Line: 1, Column: 1},
			"the text is longer than the limit of %d KiB; shorten it", MaxBytes>>10))
	}
	return &parser{
		Source: Source(source), tokens: scan(Source(source)), isBuiltin: isBuiltin,
		declared: map[string]bool{}, locals: map[string]int{}, moving: map[string]bool{}, differentials: map[int]bool{},
	}
}

func (p *parser) isDeclared(name string) bool { return p.declares(name) || p.locals[name] > 0 }

func (p *parser) isFunction(name string) bool {
	if p.isDeclared(name) {
		return p.declared[name] && p.locals[name] == 0
	}
	return p.isBuiltin(name)
}

func (p *parser) peek(ahead int) token { return p.tokens[min(p.index+ahead, len(p.tokens)-1)] }

func (p *parser) last() token { return p.tokens[p.index-1] }

func (p *parser) next() token {
	p.index++
	return p.last()
}

// since spans from start to the last token read.
func (p *parser) since(start Span) Span { return start.Through(p.last().Span) }

// at reports whether the coming tokens are of the given kinds.
func (p *parser) at(kinds ...Kind) bool {
	for i, kind := range kinds {
		if p.peek(i).kind != kind {
			return false
		}
	}
	return true
}

func (p *parser) atAny(kinds ...Kind) bool { return slices.Contains(kinds, p.peek(0).kind) }

func (p *parser) accept(kinds ...Kind) bool {
	found := p.at(kinds...)
	if found {
		p.index += len(kinds)
	}
	return found
}

func (p *parser) expect(kind Kind, wanted string) token {
	if !p.at(kind) {
		panic(p.unexpected(wanted))
	}
	return p.next()
}

func (p *parser) atOfTime() bool { return p.at("(", nameToken, ")") && p.peek(1).text == Time }

// acceptOfTime reads (t).
func (p *parser) acceptOfTime() bool { return p.atOfTime() && p.accept("(", nameToken, ")") }

// ident reads a name that a model may declare.
func (p *parser) ident(wanted string) Ident {
	if word := p.peek(0); word.kind != textToken && Reserved(word.text) {
		panic(p.reserved(word.Span, word.text))
	}
	name := p.expect(nameToken, wanted)
	return Ident{name.Span, name.text}
}

func (p *parser) idents(wanted string) []Ident {
	list := []Ident{p.ident(wanted)}
	for p.accept(",") {
		list = append(list, p.ident(wanted))
	}
	return list
}

// afterPrefix returns the name that follows the first letter of word, as x does in dx and Δx.
func (p *parser) afterPrefix(word token) Ident {
	_, size := utf8.DecodeRuneInString(p.Text(word.Span))
	span := Span{word.Line, word.Column + 1, word.Start + size, word.End}
	name := Canonical(p.Text(span))
	if first, _ := utf8.DecodeRuneInString(name); !IsLetter(first) {
		panic(p.Errorf(errcode.UnexpectedText, word.Span, "%s names no variable; put the variable after its first letter", p.Excerpt(word.Span)))
	}
	if Reserved(name) {
		panic(p.reserved(span, name))
	}
	return Ident{span, name}
}

func (p *parser) reserved(span Span, word string) *Error {
	return p.Errorf(errcode.ReservedWord, span, "%s is a reserved word; choose another name, such as %s0", word, word)
}

// unexpected says that the coming token is not what is wanted.
func (p *parser) unexpected(wanted string) *Error {
	if p.atDecimalComma(p.index) {
		return p.decimalComma(p.index)
	}
	found := p.peek(0)
	what := "“" + p.Excerpt(found.Span) + "”"
	switch {
	case found.kind == endToken:
		what = "the end of the statement"
	case found.kind == textToken:
		what = "a quotation"
	case keywords[found.text]:
		what = "the reserved word " + found.text
	}
	return p.Errorf(errcode.UnexpectedText, found.Span, "expected %s, but found %s", wanted, what)
}

// atDecimalComma reports whether token i is a comma that could be a decimal point.
func (p *parser) atDecimalComma(i int) bool {
	if i == 0 || i+1 >= len(p.tokens) {
		return false
	}
	whole, comma, fraction := p.tokens[i-1], p.tokens[i], p.tokens[i+1]
	return whole.kind == numberToken && comma.kind == "," && fraction.kind == numberToken &&
		whole.touches(comma) && comma.touches(fraction) &&
		!strings.ContainsAny(whole.text, ".e") && !strings.Contains(fraction.text, ".")
}

func (p *parser) decimalComma(i int) *Error {
	span := p.tokens[i-1].Through(p.tokens[i+1].Span)
	fix := strings.Replace(p.Text(span), ",", ".", 1)
	if whole, fraction := p.tokens[i-1].text, p.tokens[i+1].text; fraction == "000" && whole[0] != '0' {
		for p.atDecimalComma(i+2) && len(p.tokens[i+3].text) == 3 {
			i += 2
		}
		span = span.Through(p.tokens[i+1].Span)
		fix = strings.ReplaceAll(p.Text(span), ",", "")
		return p.Errorf(errcode.CommaInNumber, span, "%s has a comma in it; write %s, or a fraction with a decimal point", p.Excerpt(span), Shorten(fix)).WithFix(fix)
	}
	return p.Errorf(errcode.CommaInNumber, span, "%s has a comma in it; write %s with a decimal point, or a large number without commas",
		p.Excerpt(span), Shorten(fix)).WithFix(fix)
}
