package syntax

import (
	"strings"

	"saltus/core/internal/lang/errcode"
)

func (p *parser) statement() Statement {
	start := p.peek(0).Span
	s := p.unlabelled()
	s.head().Span = p.since(start)
	if p.at(textToken) {
		s.head().Label = p.next().text
	}
	switch {
	case p.at(",", nameToken):
		panic(p.Errorf(errcode.StatementsRunTogether, p.peek(0).Span, "a comma does not end a statement; write ; or start a new line").WithFix(";"))
	case p.at("="):
		panic(p.Errorf(errcode.StatementsRunTogether, p.peek(0).Span, "one = too many; give each definition its own line, or put ; between them"))
	case p.at("after"):
		panic(p.Errorf(errcode.MisplacedLag, p.peek(0).Span, "a lag goes before an impulse's colon, as in when x rises to h after 2: x -> x/2"))
	case p.at("if", "("):
		panic(p.Errorf(errcode.MissingOperator, p.peek(0).Span, "a product with if(…) needs its sign; write * before it").WithFix("*if"))
	}
	p.expect(endToken, "the end of the statement")
	return s
}

func (p *parser) unlabelled() Statement {
	first, second := p.peek(0), p.peek(1).kind
	switch {
	case first.kind != textToken && Reserved(first.text) && (second == "=" || second == "'"):
		panic(p.reserved(first.Span, first.text))
	case p.atAny("section", "when", "every", "at"), p.atRandomly():
		return p.impulse()
	case p.atStep():
		return p.step()
	case p.differentials[p.index]:
		variable := p.afterPrefix(p.next())
		p.acceptOfTime()
		return &Differential{Variable: variable, Value: p.rightSide()}
	case first.text == "history" && p.at(nameToken, nameToken):
		p.next()
		variable := p.ident("a variable")
		p.acceptOfTime()
		return &History{Variable: variable, Value: p.rightSide()}
	case p.accept("period"):
		return &Period{Value: p.expression()}
	case p.at("title"), p.at(nameToken, textToken) && (first.text == "cite" || first.text == "about"):
		return &Caption{Key: p.next().text, Text: p.expect(textToken, "a text in double quotes").text}
	case first.text == "default" && (p.at(nameToken, nameToken) || p.at(nameToken, "until")):
		p.next()
		return p.choice()
	case p.atLeibniz():
		variable := p.afterPrefix(p.next())
		p.acceptOfTime()
		p.expect(Over, "/dt")
		p.next()
		return &Rate{Variable: variable, Value: p.rightSide()}
	}
	p.refuseRecurrence()
	return p.declaration(p.ident("a statement, such as x' = -x or a = 1"))
}

// atLeibniz reports whether dx/dt or dx(t)/dt comes next.
func (p *parser) atLeibniz() bool {
	slash := 1
	if p.at(nameToken, "(", nameToken, ")") {
		slash = 4
	}
	dt := p.peek(slash + 1)
	return p.at(nameToken) && strings.HasPrefix(p.Text(p.peek(0).Span), "d") &&
		p.peek(slash).kind == Over && dt.kind == nameToken && dt.text == "dt"
}

func (p *parser) rightSide() Expr {
	p.expect("=", "=")
	return p.expression()
}

func (p *parser) declaration(name Ident) Statement {
	switch {
	case p.at("->"), strings.HasPrefix(name.Name, "Delta") && p.at(nameToken), p.at("(", nameToken, Plus):
		panic(p.Errorf(errcode.JumpOutsideImpulse, name.Span, "a jump belongs to an impulse; put it on that line after the colon, with commas between jumps"))
	case p.at("(", Minus):
		panic(p.Errorf(errcode.StartNotAtZero, name.Span, "values before the start are given by a history; write history %s = …, with t for the time", Shorten(name.Name)))
	case name.Name == "stop" && p.atAny(endToken, "when", "if", "at"):
		panic(p.Errorf(errcode.MisplacedStop, name.Span, "stop belongs to an impulse; put it after the colon, as in when x falls to 0: stop"))
	case p.acceptPrime():
		p.acceptOfTime()
		return &Rate{Variable: name, Value: p.rightSide()}
	case p.accept("(", numberToken):
		if strings.Trim(p.last().text, "0.") != "" {
			panic(p.Errorf(errcode.StartNotAtZero, p.last().Span, "start values are given at 0; write %s(0)", Shorten(name.Name)))
		}
		p.expect(")", ")")
		return &Start{Variable: name, Value: p.rightSide()}
	}
	d := &Definition{Name: name, OfTime: p.acceptOfTime() || !p.declared[name.Name] && p.counts(p.peek(1).text) && p.accept("(", nameToken, ")")}
	if !d.OfTime && p.accept("(") {
		d.Formals = p.idents("the name of an argument")
		p.expect(")", "a comma or )")
	}
	for _, formal := range d.Formals {
		if p.locals[formal.Name]++; p.locals[formal.Name] > 1 {
			panic(p.Errorf(errcode.DefinedTwice, formal.Span, "two arguments are called %s; rename one", Shorten(formal.Name)))
		}
	}
	d.Value = p.rightSide()
	p.locals = map[string]int{}
	if p.accept("in") {
		p.sliderRange(d)
	}
	return d
}

func (p *parser) acceptPrime() bool {
	if p.at("'", "'") {
		panic(p.Errorf(errcode.SecondDerivative, p.peek(0).Through(p.peek(1).Span), "there are no second derivatives; %s", advice['″']))
	}
	return p.accept("'")
}

func (p *parser) sliderRange(d *Definition) {
	if d.Formals != nil || d.OfTime {
		panic(p.Errorf(errcode.FaultyRange, p.last().Span, "only a parameter has a range; delete it"))
	}
	open := p.expect("(", "a range such as [0, 1]")
	ends := p.list(2)
	p.closeBracket(open)
	if len(ends) != 2 {
		panic(p.Errorf(errcode.FaultyRange, p.since(open.Span), "a range has two ends; write it like [0, 1]"))
	}
	d.Min, d.Max = ends[0], ends[1]
}

// choice reads what follows the word default.
func (p *parser) choice() *Default {
	key := p.next()
	d := &Default{Key: key.text}
	switch d.Key {
	case "until":
		d.Values = []Expr{p.expression()}
	case "sweep":
		d.Names = []Ident{p.ident("a parameter")}
		if p.accept("from") {
			from := p.expression()
			p.expect("to", "to and the end of the range")
			d.Values = []Expr{from, p.expression()}
		}
	case "plot":
		d.Names = []Ident{p.ident("a variable")}
	case "view", "show", "controls":
		d.Names = p.idents("a name")
	default:
		panic(p.Errorf(errcode.FaultyDefault, key.Span, "there is no default %s; choose until, sweep, plot, view, show or controls", p.Excerpt(key.Span)))
	}
	return d
}
