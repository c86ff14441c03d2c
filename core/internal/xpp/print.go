package xpp

import (
	"strings"

	"saltus/core/internal/lang/syntax"
)

// How tightly the model language binds, loosest first.
const (
	logicLevel = iota
	comparisonLevel
	sumLevel
	productLevel
	signLevel
	powerLevel
	atomLevel
)

func (t *term) level() int {
	if t.kind != operatorTerm {
		return atomLevel
	}
	switch t.text {
	case "and", "or", "not":
		return logicLevel
	case "+", "-":
		if len(t.args) == 1 {
			return signLevel
		}
		return sumLevel
	case "*", "/":
		return productLevel
	case "^":
		return powerLevel
	}
	return comparisonLevel
}

func (t *term) startsWithSign() bool {
	level := t.level()
	return level == signLevel || (level == sumLevel || level == productLevel) && t.args[0].startsWithSign()
}

// odeSpelling is XPPAUT's for the operators and functions where it differs.
var odeSpelling = map[string]string{"and": "&", "or": "|", "floor": "flr"}

// printer writes terms in the model language or, with ode, in XPPAUT's.
type printer struct {
	ode   bool
	names *spellings
	// printed counts all that has been written.
	printed int
	out     strings.Builder
}

func (p *printer) print(t *term) string {
	p.out.Reset()
	p.term(t)
	return p.out.String()
}

func (p *printer) write(text string) {
	if p.printed += len(text); p.printed > 4*syntax.MaxBytes {
		panic(refuse("written out, the model is longer than the limit of 256 KiB"))
	}
	p.out.WriteString(text)
}

func (p *printer) word(text string) {
	if p.ode && odeSpelling[text] != "" {
		text = odeSpelling[text]
	}
	p.write(text)
}

func (p *printer) term(t *term) {
	switch t.kind {
	case numberTerm, timeTerm, piTerm:
		p.write(t.text)
	case nameTerm, formalTerm:
		p.write(p.names.of[t.text])
	case callTerm:
		p.write(p.names.of[t.text])
		p.arguments(t.args)
	case pastTerm:
		p.past(t)
	case builtinTerm:
		if p.ode && t.text == "uniform" {
			// Only uniform(0, b) comes here.
			p.term(builtin("ran", t.args[1]))
			return
		}
		if p.ode && t.text == "if" {
			for i, word := range []string{"if", "then", "else"} {
				p.write(word)
				p.operand(t.args[i], true)
			}
			return
		}
		p.word(t.text)
		p.arguments(t.args)
	case operatorTerm:
		p.operator(t)
	}
}

func (p *printer) past(t *term) {
	if p.ode {
		p.term(builtin("delay", named(t.text), t.args[0]))
	} else {
		p.term(newTerm(callTerm, t.text, apply("-", now(), t.args[0])))
	}
}

func (p *printer) arguments(args []*term) {
	before := "("
	for _, arg := range args {
		p.write(before)
		p.term(arg)
		if before = ", "; p.ode {
			before = ","
		}
	}
	p.write(")")
}

func (p *printer) operand(t *term, enclosed bool) {
	if enclosed {
		p.arguments([]*term{t})
	} else {
		p.term(t)
	}
}

func (p *printer) operator(t *term) {
	level, left := t.level(), t.args[0]
	switch {
	case len(t.args) == 1:
		p.write(t.text)
		p.operand(left, t.text == "not" || left.level() < powerLevel)
		return
	case p.ode && t.text == "!=":
		// XPPAUT cannot read != after a number.
		p.term(apply("not", apply("==", t.args...)))
		return
	}
	right := t.args[1]
	encloseLeft, encloseRight := left.level() < level, right.level() <= level || right.startsWithSign()
	switch {
	case level == powerLevel, p.ode && level < sumLevel:
		// The two languages disagree on how these bind. A bare e^x would earn a warning.
		encloseLeft = left.level() < atomLevel || !p.ode && left.kind != numberTerm && p.names.of[left.text] == "e"
		encloseRight = right.level() < atomLevel
	case level < sumLevel:
		encloseLeft, encloseRight = left.level() <= level, right.level() <= level
	}
	p.operand(left, encloseLeft)
	if !p.ode && level <= sumLevel {
		p.write(" " + t.text + " ")
	} else {
		p.word(t.text)
	}
	p.operand(right, encloseRight)
}
