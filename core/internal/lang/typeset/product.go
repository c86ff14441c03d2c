package typeset

import "saltus/core/internal/lang/syntax"

// product sets a*b/c*d as the fraction ab over c, followed by d.
func (w *writer) product(chain *syntax.Chain) {
	first := chain.First
	if signed, ok := syntax.Ungroup(first).(*syntax.Unary); ok && signed.Op != syntax.Not {
		w.sign(signed.Op)
		first = signed.Operand
	}
	links := append([]syntax.Link{{Op: syntax.Times, Operand: first}}, chain.Links...)
	take := func(op syntax.Kind) (run []syntax.Expr) {
		for len(links) > 0 && links[0].Op == op {
			run, links = append(run, links[0].Operand), links[1:]
		}
		return run
	}
	for afterFraction := false; len(links) > 0; afterFraction = true {
		above, below := take(syntax.Times), take(syntax.Over)
		if afterFraction {
			w.times(nil, above[0])
		}
		if below == nil {
			w.factors(above)
			return
		}
		w.write("<mfrac>", `\frac`)
		w.storey(above)
		w.storey(below)
		w.write("</mfrac>", "")
	}
}

// storey writes a numerator or denominator, where the bar does the work of parentheses.
func (w *writer) storey(factors []syntax.Expr) {
	w.argument(func() {
		if len(factors) == 1 {
			w.expression(factors[0])
		} else {
			w.factors(factors)
		}
	})
}

func (w *writer) factors(factors []syntax.Expr) {
	for i, factor := range factors {
		if i > 0 {
			w.times(factors[i-1], factor)
		}
		w.operand(factor, syntax.ProductLevel)
	}
}

// times writes as little between two factors as keeps them apart.
func (w *writer) times(left, right syntax.Expr) {
	_, beforeNumber := leading(right).(*syntax.Number)
	_, afterNumber := syntax.Ungroup(left).(*syntax.Number)
	switch {
	case beforeNumber, afterNumber && level(right) == syntax.ProductLevel, w.readsAsShift(left, right):
		w.token("mo", "⋅", ` \cdot `)
	case isWordy(leading(left)) || isWordy(leading(right)):
		w.thinSpace()
	default:
		w.write(`<mo lspace="0" rspace="0">&#x2062;</mo>`, " ")
	}
}

// leading returns what a factor starts with, or nil if that is a parenthesis.
func leading(factor syntax.Expr) syntax.Expr {
	if level(factor) < syntax.ProductLevel {
		return nil
	}
	switch e := syntax.Ungroup(factor).(type) {
	case *syntax.Chain:
		return leading(e.First)
	case *syntax.Power:
		if level(e.Base) < atomLevel {
			return nil
		}
		return leading(e.Base)
	default:
		return e
	}
}

func isWordy(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Name:
		return isWord(e.Ident.Name)
	case *syntax.Shifted:
		return isWordy(e.Of)
	case *syntax.Call:
		return true
	}
	return false
}
