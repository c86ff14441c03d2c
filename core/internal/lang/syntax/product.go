package syntax

import (
	"strings"

	"saltus/core/internal/lang/errcode"
)

// product reads factors joined by *, / or nothing at all.
func (p *parser) product() Expr {
	first := p.signed()
	var links []Link
	for last := (Link{Times, first}); ; links = append(links, last) {
		switch {
		case p.atAny(Times, Over):
			last = Link{p.next().kind, p.signed()}
		case p.atFactor():
			last = Link{Times, p.juxtaposed(first.Where(), last)}
		default:
			return p.linked(first, links)
		}
	}
}

func (p *parser) atFactor() bool { return p.atAny(nameToken, numberToken, "(") }

// juxtaposed reads the factor that follows previous with no sign between, unless the two can be
// read in more than one way. The product began at start.
func (p *parser) juxtaposed(start Span, previous Link) Expr {
	next, spaced := p.peek(0), !p.last().touches(p.peek(0))
	left := unsigned(previous.Operand)
	switch {
	case p.at(nameToken, "->"):
		panic(p.Errorf(errcode.MissingColon, next.Span, "a sign is missing before this jump; write : before the first jump and a comma between jumps"))
	case p.at(numberToken) && p.last().kind == numberToken && len(next.text) == 3 && strings.Trim(p.last().text+next.text, "0123456789") == "":
		span := p.last().Through(next.Span)
		panic(p.Errorf(errcode.SpaceInNumber, span, "a number cannot have a space in it; write it in one piece, or * for a product").WithFix(p.last().text + next.text))
	case p.at(numberToken):
		panic(p.Errorf(errcode.MissingOperator, next.Span, "an operator is missing before %s; write * for a product or ^ for a power", p.Excerpt(next.Span)))
	case p.atOfTime():
		panic(p.Errorf(errcode.MisplacedTime, next.Through(p.peek(2).Span), "(t) may only follow a variable; write x(t)^2 for its power, or *t for a product"))
	}
	factor := p.power()
	between := Span{Start: previous.Operand.Where().End, End: next.Start}
	if previous.Op == Over {
		before := Span{Start: start.Start, End: previous.Operand.Where().Start}
		divisor, gap := p.Text(previous.Operand.Where()), p.Text(between)
		both := divisor + gap + p.Text(factor.Where())
		panic(p.ambiguous(p.since(start), p.Text(before)+"("+both+")", "("+p.Text(before)+divisor+")*"+p.Text(factor.Where())))
	}
	if power, ok := left.(*Power); ok {
		if !p.exponentEnds(power, spaced) {
			exponent := power.Exponent.Where()
			before := Span{Start: power.Start, End: exponent.Start}
			likelier, other := p.Text(power.Span)+"*"+p.Text(factor.Where()), p.Text(before)+"("+p.Text(p.since(exponent))+")"
			if p.Text(power.Base.Where()) == "e" && !p.isDeclared("e") {
				likelier, other = other, likelier
			}
			panic(p.ambiguous(p.since(power.Span), likelier, other))
		}
		left = power.Base
	}
	if name, ok := left.(*Name); ok && !name.OfTime {
		name.Factor = leadingGroup(factor)
	}
	return factor
}

// exponentEnds reports whether a reader can tell that a factor after power is no part of its
// exponent, as in x²y, x^(n)y and x^2 y.
func (p *parser) exponentEnds(power *Power, spaced bool) bool {
	if first := []rune(p.Excerpt(power.Exponent.Where()))[0]; superscripts[first] != 0 {
		return true
	}
	switch power.Exponent.(type) {
	case *Group:
		return true
	case *Number:
		return spaced
	}
	return false
}

func (p *parser) ambiguous(span Span, likelier, other string) *Error {
	return p.Errorf(errcode.AmbiguousProduct, span, "%s can be read in two ways; write %s or %s",
		p.Excerpt(span), Shorten(likelier), Shorten(other)).WithFix(likelier)
}

func unsigned(e Expr) Expr {
	for {
		signed, ok := e.(*Unary)
		if !ok {
			return e
		}
		e = signed.Operand
	}
}

func leadingGroup(factor Expr) *Group {
	if power, ok := factor.(*Power); ok {
		factor = power.Base
	}
	group, _ := factor.(*Group)
	return group
}
