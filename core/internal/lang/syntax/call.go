package syntax

import (
	"strings"

	"saltus/core/internal/lang/errcode"
)

func (p *parser) call() Expr {
	word := p.next()
	function := Ident{word.Span, word.text}
	builtin := !p.isDeclared(function.Name)
	if !p.at("(") {
		return p.bareCall(function, builtin)
	}
	if builtin && function.Name == "integral" {
		return p.integral(function)
	}
	open := p.next()
	defer p.descend()()
	var args []Expr
	if function.Name == "if" {
		args = append(args, p.condition())
		p.expect(",", "a comma, as in if(condition, yes, no)")
	}
	most := len(p.tokens)
	if builtin && function.Name != "table" {
		most = 2
	}
	args = append(args, p.list(most)...)
	p.closeBracket(open)
	return &Call{p.since(function.Span), function, builtin, args}
}

// bareCall reads sin x, which is clear only where the argument plainly ends.
func (p *parser) bareCall(function Ident, builtin bool) Expr {
	name := Shorten(function.Name)
	if p.atAny("^", superscriptToken) {
		panic(p.powerOfFunction(function))
	}
	if !builtin || !p.atAny(nameToken, numberToken) || p.isFunction(p.peek(0).text) {
		panic(p.Errorf(errcode.FunctionWithoutArgument, function.Span, "%s is a function; write %[1]s(…) with its argument in parentheses", name))
	}
	arg := p.primary()
	if p.atFactor() || p.atAny(Times, Over, "^", superscriptToken) {
		panic(p.openArgument(function, arg.Where()))
	}
	return &Call{p.since(function.Span), function, builtin, []Expr{arg}}
}

// openArgument is the fault of sin 2x and sin x y. The likeliest argument ends at a space, except
// that a number alone is none.
func (p *parser) openArgument(function Ident, arg Span) *Error {
	for p.atAny(nameToken, numberToken, "^", superscriptToken) && !p.isFunction(p.peek(0).text) &&
		(p.last().touches(p.peek(0)) || p.last().kind == numberToken && p.last().Span == arg) {
		p.next()
	}
	fault := p.Errorf(errcode.UnclearArgument, p.since(function.Span), "it is unclear where the argument of %s ends; put it in parentheses, as in %[1]s(%s)",
		Shorten(function.Name), p.Excerpt(p.since(arg)))
	if p.last().kind != "^" {
		fault.Fix = p.Text(function.Span) + "(" + p.Text(p.since(arg)) + ")"
	}
	return fault
}

// powerOfFunction is the fault of sin^2(x). A power of -1 may mean the inverse, so it gets no fix.
func (p *parser) powerOfFunction(function Ident) *Error {
	const message = "a power of a function goes after its argument; write %s(x)^2"
	power := p.peek(0).Span
	if p.accept("^", numberToken) || !strings.HasPrefix(p.peek(0).text, "-") && p.accept(superscriptToken) {
		power = p.since(power)
		if p.atAny("(", nameToken) {
			defer p.descend()()
			arg := Ungroup(p.primary()).Where()
			return p.Errorf(errcode.PowerOfFunction, p.since(function.Span), message, Shorten(function.Name)).
				WithFix(p.Text(function.Span) + "(" + p.Text(arg) + ")" + p.Text(power))
		}
	}
	return p.Errorf(errcode.PowerOfFunction, function.Span, message, Shorten(function.Name))
}

// list reads expressions with commas between. If there are more than most, a comma that could
// be a decimal one takes the blame.
func (p *parser) list(most int) []Expr {
	list := []Expr{p.expression()}
	suspect := 0
	for p.at(",") {
		if suspect == 0 && p.atDecimalComma(p.index) {
			suspect = p.index
		}
		p.next()
		list = append(list, p.expression())
	}
	if len(list) > most && suspect > 0 {
		panic(p.decimalComma(suspect))
	}
	return list
}

func (p *parser) integral(function Ident) Expr {
	const comma = "a comma, as in integral(s^2, s, 0, 1)"
	// The variable comes after the body, in which it hides any function of its name.
	variable := ""
	if i := p.comma(); i > 0 {
		variable = p.tokens[i+1].text
	}
	open := p.next()
	defer p.descend()()
	p.locals[variable]++
	integral := &Integral{Body: p.expression()}
	p.locals[variable]--
	p.expect(",", comma)
	integral.Variable = p.ident("the variable of integration")
	p.expect(",", comma)
	integral.From = p.expression()
	p.expect(",", comma)
	integral.To = p.expression()
	p.closeBracket(open)
	integral.Span = p.since(function.Span)
	return integral
}
