package typeset

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// The levels that bind tighter than any of the parser's.
const (
	powerLevel = syntax.ProductLevel + 1 + iota
	atomLevel
)

// operators gives each operator's character and its LaTeX.
var operators = map[syntax.Kind][2]string{
	syntax.Plus: {"+", "+"}, syntax.Minus: {"−", "-"}, syntax.Equal: {"=", "="},
	syntax.NotEqual: {"≠", `\ne`}, syntax.Less: {"<", "<"}, syntax.LessEq: {"≤", `\le`},
	syntax.Greater: {">", ">"}, syntax.GreaterEq: {"≥", `\ge`},
}

func (w *writer) infix(op syntax.Kind) {
	if sign, ok := operators[op]; ok {
		w.token("mo", sign[0], " "+sign[1]+" ")
	} else {
		w.word(" " + string(op) + " ")
	}
}

// level says how tightly e holds together once it is set.
func level(e syntax.Expr) syntax.Precedence {
	switch e := syntax.Ungroup(e).(type) {
	case *syntax.Chain:
		if e.Level() == syntax.ProductLevel && isSigned(e) {
			return syntax.SumLevel
		}
		return e.Level()
	case *syntax.Unary:
		if e.Op == syntax.Not {
			return syntax.NotLevel
		}
		return syntax.SumLevel
	case *syntax.Number:
		if strings.Contains(e.Digits, "e") {
			return syntax.ProductLevel
		}
	case *syntax.Name:
		if e.Rate || isRaised(e.Ident.Name) {
			return powerLevel
		}
	case *syntax.Power:
		return powerLevel
	case *syntax.Integral:
		return syntax.ProductLevel
	}
	return atomLevel
}

// isSigned reports whether e may be set with a plus or minus sign first.
func isSigned(e syntax.Expr) bool {
	switch e := syntax.Ungroup(e).(type) {
	case *syntax.Unary:
		return e.Op != syntax.Not
	case *syntax.Chain:
		first, isChain := syntax.Ungroup(e.First).(*syntax.Chain)
		return (!isChain || first.Level() >= e.Level()) && isSigned(e.First)
	}
	return false
}

func isTall(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Integral:
		return true
	case *syntax.Chain:
		if slices.ContainsFunc(e.Links, func(link syntax.Link) bool { return link.Op == syntax.Over }) {
			return true
		}
	}
	return slices.ContainsFunc(syntax.Parts(e), isTall)
}

// operand writes e, in parentheses if it binds less tightly than least.
func (w *writer) operand(e syntax.Expr, least syntax.Precedence) {
	if level(e) < least {
		w.fenced(parentheses, isTall(e), func() { w.expression(e) })
	} else {
		w.expression(e)
	}
}

func (w *writer) expression(e syntax.Expr) {
	switch e := syntax.Ungroup(e).(type) {
	case *syntax.Number:
		w.number(e.Digits)
	case *syntax.Name:
		w.use(e)
	case *syntax.Shifted:
		w.shifted(e)
	case *syntax.Unary:
		w.unary(e)
	case *syntax.Chain:
		w.chain(e)
	case *syntax.Power:
		w.power(func() { w.operand(e.Base, atomLevel) }, func() { w.expression(e.Exponent) })
	case *syntax.Call:
		w.call(e)
	case *syntax.Integral:
		w.integral(e)
	}
}

// primed writes a variable's rate. To LaTeX a prime is a superscript, and it refuses a second one.
func (w *writer) primed(name string) {
	if isRaised(name) {
		w.argument(func() { w.name(name) })
	} else {
		w.name(name)
	}
	w.write(`<mo lspace="0.05em" rspace="0">′</mo>`, "'")
}

func (w *writer) sign(op syntax.Kind) {
	w.write(`<mo form="prefix">`+operators[op][0]+"</mo>", operators[op][1])
}

func (w *writer) number(written string) {
	mantissa, exponent, scientific := strings.Cut(written, "e")
	if mantissa != "1" || !scientific {
		w.token("mn", mantissa, mantissa)
	}
	if !scientific {
		return
	}
	if mantissa != "1" {
		w.token("mo", "×", ` \times `)
	}
	w.power(func() { w.token("mn", "10", "10") }, func() {
		if exponent[0] == '-' {
			w.sign(syntax.Minus)
		}
		whole := strings.TrimLeft(exponent[:len(exponent)-1], "+-0") + exponent[len(exponent)-1:]
		w.token("mn", whole, whole)
	})
}

func (w *writer) power(base, exponent func()) {
	w.write("<msup><mrow>", "")
	base()
	w.write("</mrow>", "^")
	w.argument(exponent)
	w.write("</msup>", "")
}

func (w *writer) unary(e *syntax.Unary) {
	if e.Op == syntax.Not {
		w.word("not ")
		w.operand(e.Operand, syntax.NotLevel)
		return
	}
	w.sign(e.Op)
	w.operand(e.Operand, syntax.ProductLevel)
}

func (w *writer) chain(chain *syntax.Chain) {
	least := chain.Level()
	switch least {
	case syntax.ProductLevel:
		w.product(chain)
		return
	case syntax.ComparisonLevel:
		least = syntax.SumLevel
	default:
	}
	w.operand(chain.First, least)
	for _, link := range chain.Links {
		w.infix(link.Op)
		if link.Op == syntax.Minus || link.Op == syntax.Plus && isSigned(link.Operand) {
			w.operand(link.Operand, syntax.ProductLevel)
		} else {
			w.operand(link.Operand, least)
		}
	}
}
