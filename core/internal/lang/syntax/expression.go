package syntax

import (
	"strconv"
	"strings"

	"saltus/core/internal/lang/errcode"
)

// Precedence says how tightly an operator binds.
type Precedence int

// The levels, loosest first.
const (
	OrLevel Precedence = iota + 1
	AndLevel
	NotLevel
	ComparisonLevel
	SumLevel
	ProductLevel
)

var precedence = map[Kind]Precedence{
	Or: OrLevel, And: AndLevel,
	Less: ComparisonLevel, LessEq: ComparisonLevel, Greater: ComparisonLevel,
	GreaterEq: ComparisonLevel, Equal: ComparisonLevel, NotEqual: ComparisonLevel,
	Plus: SumLevel, Minus: SumLevel, Times: ProductLevel, Over: ProductLevel,
}

// Level returns the precedence of the chain's operators.
func (c *Chain) Level() Precedence { return precedence[c.Links[0].Op] }

func (p *parser) expression() Expr { return p.chain(OrLevel) }

// arithmetic reads an expression that stops before a comparison.
func (p *parser) arithmetic() Expr { return p.chain(SumLevel) }

func (p *parser) condition() Expr {
	outer := p.inCondition
	p.inCondition = true
	e := p.expression()
	p.inCondition = outer
	return e
}

// TooDeep is the fault of nesting beyond MaxNesting at span.
func (s Source) TooDeep(span Span) *Error {
	return s.Errorf(errcode.ModelTooLarge, span, "this is nested deeper than the limit of %d; give an inner part a name of its own", MaxNesting)
}

// descend counts one level of nesting, opened by the last token, until its result is called.
func (p *parser) descend() (ascend func()) {
	if p.depth++; p.depth > MaxNesting {
		panic(p.TooDeep(p.last().Span))
	}
	return func() { p.depth-- }
}

func (p *parser) operator() Kind {
	if p.inCondition && p.at("=") {
		return Equal
	}
	return p.peek(0).kind
}

func (p *parser) chain(level Precedence) Expr {
	start := p.peek(0).Span
	switch {
	case level == ProductLevel:
		return p.product()
	case level == NotLevel && p.accept(Not):
		defer p.descend()()
		operand := p.chain(NotLevel)
		return &Unary{p.since(start), Not, operand}
	}
	first := p.chain(level + 1)
	var links []Link
	for op := p.operator(); precedence[op] == level; op = p.operator() {
		if level == ComparisonLevel && links != nil {
			panic(p.Errorf(errcode.ChainedComparison, p.peek(0).Span, "comparisons cannot be chained; write a < x and x < b"))
		}
		p.next()
		links = append(links, Link{op, p.chain(level + 1)})
	}
	return p.linked(first, links)
}

func (p *parser) linked(first Expr, links []Link) Expr {
	if links == nil {
		return first
	}
	return &Chain{p.since(first.Where()), first, links}
}

func (p *parser) signed() Expr {
	if !p.atAny(Plus, Minus) {
		return p.power()
	}
	sign := p.next()
	defer p.descend()()
	operand := p.signed()
	return &Unary{p.since(sign.Span), sign.kind, operand}
}

func (p *parser) power() Expr {
	base := p.primary()
	var exponent Expr
	switch {
	case p.at(superscriptToken):
		exponent = p.superscript(p.next())
	case p.accept("^"):
		defer p.descend()()
		exponent = p.signed()
	default:
		return base
	}
	return &Power{p.since(base.Where()), base, exponent}
}

func (p *parser) superscript(raised token) Expr {
	digits, negative := strings.CutPrefix(raised.text, "-")
	value, err := strconv.ParseUint(digits, 10, 32)
	if err != nil {
		panic(p.Errorf(errcode.FaultySuperscript, raised.Span, "a superscript must be a whole number; write other powers with ^"))
	}
	number := &Number{raised.Span, float64(value), digits}
	if negative {
		return &Unary{raised.Span, Minus, number}
	}
	return number
}

func (p *parser) primary() Expr {
	switch first := p.peek(0); {
	case p.at(numberToken):
		return p.number()
	case p.at("if", "("), p.at(nameToken) && p.isFunction(first.text):
		return p.call()
	case p.at(nameToken):
		return p.name()
	case p.at("("):
		return p.group()
	}
	panic(p.unexpected("a number, a name or ("))
}

func (p *parser) closeBracket(open token) {
	closer := map[string]string{"(": ")", "[": "]"}[p.Text(open.Span)]
	switch {
	case p.atAny(endToken, textToken):
		panic(p.Errorf(errcode.UnclosedBracket, open.Span, "this %s is never closed; add %s before the statement ends", p.Text(open.Span), closer))
	case p.at(")") && p.Text(p.peek(0).Span) != closer:
		panic(p.unexpected(closer).WithFix(closer))
	}
	p.expect(")", closer)
}

func (p *parser) number() Expr {
	literal := p.next()
	written := p.Text(literal.Span)
	if i := strings.IndexAny(written, "eE"); i >= 0 {
		p.refuseNameAsExponent(literal, written[:i], written[i:])
	}
	value, err := strconv.ParseFloat(literal.text, 64)
	mantissa, _, _ := strings.Cut(literal.text, "e")
	if err != nil || value == 0 && strings.Trim(mantissa, "0.") != "" {
		panic(p.Errorf(errcode.NumberOutOfRange, literal.Span, "%s is out of range; rescale so that numbers lie between 1e-308 and 1e308", Shorten(written)))
	}
	return &Number{literal.Span, value, literal.text}
}

// refuseNameAsExponent stops at 2e1 where e1 is a name, and at 2e1x where e1x is.
func (p *parser) refuseNameAsExponent(literal token, mantissa, name string) {
	if rest := p.peek(0); !p.isDeclared(name) && rest.kind == nameToken && literal.touches(rest) {
		name += rest.text
	}
	if p.isDeclared(name) {
		exponent := p.Text(literal.Span)[len(mantissa):]
		panic(p.Errorf(errcode.NumberOrProduct, literal.Span, "%s could be a number or a product with %s; write %s*%[2]s or %[3]s*10^%s",
			p.Excerpt(literal.Span), Shorten(name), Shorten(mantissa), Shorten(exponent[1:])).WithFix(mantissa + " " + exponent))
	}
}

func (p *parser) name() Expr {
	word := p.next()
	name := &Name{Ident: Ident{word.Span, word.text}}
	name.Rate = p.acceptPrime()
	name.OfTime = p.acceptOfTime()
	name.Span = p.since(word.Span)
	if p.at("(") && p.comma() > 0 && !p.atDecimalComma(p.comma()) {
		panic(p.Errorf(errcode.NotFunction, word.Span, "%s is not a function; define it, as in %[1]s(u, v) = u*v", Shorten(word.text)))
	}
	return p.shifted(name)
}

// comma returns the index of the first comma directly inside the parenthesis that comes next,
// or 0 if there is none.
func (p *parser) comma() int {
	depth := 0
	for i := p.index; p.tokens[i].kind != endToken; i++ {
		switch kind := p.tokens[i].kind; {
		case kind == "(":
			depth++
		case kind == ")" && depth == 1:
			return 0
		case kind == ")":
			depth--
		case kind == "," && depth == 1:
			return i
		}
	}
	return 0
}
