package syntax

import (
	"slices"

	"saltus/core/internal/lang/errcode"
)

// readGroup is a group that was read ahead, and the index of the token after it.
type readGroup struct {
	group      *Group
	start, end int
}

func (p *parser) group() *Group {
	if ahead := p.ahead; ahead.group != nil && ahead.start == p.index {
		p.index = ahead.end
		return ahead.group
	}
	open := p.next()
	defer p.descend()()
	inner := p.expression()
	p.closeBracket(open)
	return &Group{p.since(open.Span), inner}
}

// shifted reads the (t - tau) or (n - 1) after name. It leaves any other group to be a factor.
func (p *parser) shifted(name *Name) Expr {
	word := name.Ident.Name
	atCounter := p.at("(", nameToken, ")") && p.peek(1).text == p.counter && !p.isDeclared(p.counter)
	if !p.at("(") || name.OfTime || p.locals[word] > 0 || !p.moving[word] && !atCounter {
		return name
	}
	start := p.index
	next := p.at("(", nameToken, Plus, numberToken, ")") && p.peek(3).text == "1" && p.counts(p.peek(1).text)
	group := p.group()
	if !HasBareTime(group, p.counter) {
		p.ahead, p.index = readGroup{group, start, p.index}, start
		return name
	}
	if span := p.since(name.Span); name.Rate {
		panic(p.Errorf(errcode.DelayedRate, span, "%s is a rate at another time, and neutral equations are not supported; write * for a product", p.Excerpt(span)))
	}
	return &Shifted{p.since(name.Span), name, group.Inner, next}
}

// counts reports whether name counts the generations of a map.
func (p *parser) counts(name string) bool {
	return p.counter != "" && (name == p.counter || name == Time) && p.locals[name] == 0
}

// HasBareTime reports whether e mentions t or a map's counter, other than in the argument of a
// function or in an exponent. So x(1 + sin(t)) is plainly a product.
func HasBareTime(e Expr, counter string) bool {
	switch e := e.(type) {
	case *Name:
		return e.Ident.Name == Time || e.Ident.Name == counter
	case *Shifted:
		return false
	case *Power:
		return HasBareTime(e.Base, counter)
	case *Call:
		// These shift or clip a time, as in x(floor(t)) and x(max(t - tau, 0)).
		if !slices.Contains([]string{"floor", "mod", "min", "max"}, e.Function.Name) {
			return false
		}
	}
	return slices.ContainsFunc(Parts(e), func(part Expr) bool { return HasBareTime(part, counter) })
}

// atStep reports whether x(n+1) comes next, or a slip such as x(n+2).
func (p *parser) atStep() bool { return p.at(nameToken, "(", nameToken, Plus, numberToken, ")") }

func (p *parser) step() *Step {
	counter, ahead := p.peek(2), p.peek(4)
	s := &Step{Variable: p.ident("a variable"), Counter: counter.text}
	switch name := Shorten(s.Variable.Name); {
	case ahead.text != "1":
		panic(p.Errorf(errcode.NotNextGeneration, ahead.Span, "a map gives the very next generation; write %s(%s+1) = …, with %[1]s(%[2]s-1) and so on for earlier ones",
			name, Shorten(counter.text)))
	case !p.counts(counter.text):
		panic(p.Errorf(errcode.TwoCounters, counter.Span, "this map counts its generations with %s; use one letter throughout", Shorten(p.counter)).WithFix(p.counter))
	}
	p.accept("(", nameToken, Plus, numberToken, ")")
	p.expect("=", "= right after the next generation")
	s.Value = p.expression()
	return s
}

// refuseRecurrence stops at x(n) = 2x(n-1), which would define a function through itself.
func (p *parser) refuseRecurrence() {
	name, counter := p.peek(0), p.peek(2).text
	if !p.at(nameToken, "(", nameToken, ")", "=") || !slices.Contains([]string{"n", "k", Time}, counter) || name.text == counter {
		return
	}
	rest := p.rest()
	if boundIn(rest)[name.text] {
		return
	}
	for i := 0; i+3 < len(rest); i++ {
		if rest[i].text == name.text && rest[i+1].kind == "(" && rest[i+2].text == counter && rest[i+3].kind == Minus {
			panic(p.Errorf(errcode.NotNextGeneration, name.Span, "%s is defined by its earlier values; write a map for the next generation, as in %[1]s(%s+1) = 2*%[1]s(%[2]s)",
				Shorten(name.text), counter))
		}
	}
}
