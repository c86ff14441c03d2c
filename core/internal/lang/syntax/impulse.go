package syntax

import (
	"unicode/utf8"

	"saltus/core/internal/lang/errcode"
)

func (p *parser) impulse() *Impulse {
	impulse := &Impulse{Section: p.accept("section")}
	start := p.peek(0).Span
	switch {
	case p.accept("when"):
		p.threshold(impulse)
	case p.accept("every"):
		impulse.Every = p.arithmetic()
		if p.accept("from") {
			impulse.From = p.arithmetic()
		}
		if p.accept("until") {
			impulse.Until = p.arithmetic()
		}
	case p.at("at", nameToken) && p.peek(1).text == "rate" && !p.isDeclared("rate"):
		panic(p.Errorf(errcode.RateWithoutRandomly, start, "an impulse with a rate fires at random; write randomly at rate").WithFix("randomly at"))
	case p.accept("at"):
		impulse.At = p.times()
	case p.atRandomly():
		impulse.Hazard = p.hazard()
	default:
		panic(p.unexpected("when, every, at or randomly"))
	}
	if p.accept("after") {
		impulse.Lag = p.arithmetic()
	}
	if p.accept("if") {
		impulse.Condition = p.condition()
	}
	if impulse.Lag == nil && p.accept("after") {
		impulse.Lag = p.arithmetic()
	}
	impulse.Occasion = p.since(start)
	if p.atAny(endToken, textToken) {
		return impulse
	}
	if p.at(And) {
		panic(p.Errorf(errcode.TwoOccasions, p.peek(0).Span, "an impulse has one occasion; write if before a further condition").WithFix("if"))
	}
	p.expect(":", "a colon and then the jumps")
	p.actions(impulse)
	return impulse
}

func (p *parser) atRandomly() bool {
	return p.peek(0).text == "randomly" && (p.at(nameToken, "at") || p.at(nameToken, nameToken))
}

func (p *parser) hazard() Expr {
	const wanted = "at rate, as in randomly at rate 2*x"
	p.next()
	p.expect("at", wanted)
	if !p.at(nameToken) || p.peek(0).text != "rate" {
		panic(p.unexpected("the word rate, as in randomly at rate 2*x"))
	}
	p.next()
	return p.arithmetic()
}

// actions reads the jumps, and any stop among them.
func (p *parser) actions(impulse *Impulse) {
	for {
		if p.peek(0).text == "stop" && (p.at(nameToken, endToken) || p.at(nameToken, textToken) || p.at(nameToken, ",")) {
			p.next()
			impulse.Stops = true
		} else {
			impulse.Jumps = append(impulse.Jumps, p.jump())
		}
		if p.atDecimalComma(p.index) {
			panic(p.decimalComma(p.index))
		}
		if !p.accept(",") {
			return
		}
	}
}

func (p *parser) threshold(impulse *Impulse) {
	impulse.Left = p.arithmetic()
	sign := p.peek(0)
	impulse.Crossing = sign.kind
	switch {
	case p.accept(Rises), p.accept(Falls):
		p.expect("to", "to")
	case p.accept(Crosses), p.accept("="), p.accept(Equal):
		impulse.Crossing = Crosses
	case p.accept(GreaterEq), p.accept(LessEq):
	case p.atAny(Greater, Less):
		verb := map[Kind]string{Greater: "rises to", Less: "falls to"}[sign.kind]
		panic(p.Errorf(errcode.StrictThreshold, sign.Span, "there is no first instant at which %s holds; write %s, or %s= to fire from beyond the threshold too",
			sign.kind, verb, sign.kind).WithFix(" " + verb + " "))
	default:
		panic(p.unexpected("rises to, falls to, crosses, >= or <="))
	}
	impulse.Right = p.arithmetic()
}

// times reads the list after at. In 0,5, 2 the spacing shows that the first comma is a decimal
// one, while 1,2,3 is a list.
func (p *parser) times() []Expr {
	times := []Expr{p.arithmetic()}
	suspect, spaced := 0, false
	for p.at(",") {
		if suspect == 0 && p.atDecimalComma(p.index) {
			suspect = p.index
		}
		if comma := p.next(); !comma.touches(p.peek(0)) {
			spaced = true
		}
		times = append(times, p.arithmetic())
	}
	if suspect > 0 && spaced {
		panic(p.decimalComma(suspect))
	}
	return times
}

func (p *parser) jump() Jump {
	const wanted = "a jump, such as x -> x/2"
	word := p.peek(0)
	initial, _ := utf8.DecodeRuneInString(p.Text(word.Span))
	var jump Jump
	switch {
	case word.text == "Delta" && p.at(nameToken, nameToken):
		p.next()
		jump = Jump{Variable: p.ident(wanted), Change: true}
	case plainLetter(initial) == 'Δ' && word.text != "Delta" && p.peek(1).kind != "->":
		jump = Jump{Variable: p.afterPrefix(p.next()), Change: true}
	default:
		jump = Jump{Variable: p.ident(wanted)}
	}
	switch {
	case jump.Change:
		p.acceptOfTime()
		p.expect("=", "=")
	case p.acceptJustAfter():
		p.expect("=", "=")
	case !p.accept("="):
		p.expect("->", "-> and the new value")
	}
	jump.Value = p.expression()
	return jump
}

// acceptJustAfter reads (t+), however the plus is raised.
func (p *parser) acceptJustAfter() bool {
	return p.peek(1).text == Time && (p.accept("(", nameToken, Plus, ")") ||
		p.accept("(", nameToken, "^", Plus, ")") ||
		p.peek(2).text == "+" && p.accept("(", nameToken, superscriptToken, ")"))
}
