package lang

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// laws are the built-in functions that draw. Each is a quantile at the Draw leaf, its first argument.
var laws = map[string]builtin{
	"uniform":  {2, "low, high", func(a []*expr.Node) *expr.Node { return a[1].Add(a[2].Sub(a[1]).Mul(a[0])) }},
	"normal":   {2, "mean, deviation", func(a []*expr.Node) *expr.Node { return a[1].Add(a[2].Mul(a[0].Call(expr.Probit))) }},
	"poisson":  {arity: 1, usage: "mean"},
	"binomial": {arity: 2, usage: "trials, chance"},
}

func isLaw(name string) bool {
	_, ok := laws[name]
	return ok
}

// draw lowers a call of a law, with a leaf of its own.
func (r *resolver) draw(call *syntax.Call, args []*expr.Node) *expr.Node {
	law := laws[call.Function.Name]
	r.requireArity(call, law.arity, law.usage)
	if r.draws == maxDraws {
		panic(r.Errorf(errcode.ModelTooLarge, call.Span, "the model has more than the limit of %d draws; leave some out", maxDraws))
	}
	args = append([]*expr.Node{r.graph.Leaf(expr.Draw, r.draws)}, args...)
	r.draws++
	switch call.Function.Name {
	case "poisson":
		return r.noteOrigin(r.graph.Apply(expr.Poisson, args...), call.Span)
	case "binomial":
		return r.noteOrigin(r.graph.Apply(expr.Binomial, args...), call.Span)
	}
	return law.build(args)
}

// refuseDraws stops at a draw in n, which is written as e in the given part of a model.
func (r *resolver) refuseDraws(n *expr.Node, e syntax.Expr, part string) {
	if n.Uses&expr.UsesDraw == 0 {
		return
	}
	wayOut := "draws belong in jumps and start values"
	switch part {
	case "a rate", "a differential":
		wayOut = "for noise write dx = a*dt + s*dW, and for a value that is drawn once, a start value such as r(0) = normal(1, 0.1)"
	case "a threshold", "the rate of a random impulse":
		wayOut = "keep it in a variable, as in h(0) = uniform(1, 2), which a jump may draw anew"
	}
	span, found := e.Where(), false
	freeNames(e, map[string]int{}, func(name syntax.Ident, _ bool) {
		s := r.symbols[name.Name]
		if !found && (s == nil && isLaw(name.Name) || s != nil && s.value != nil && s.value.Uses&expr.UsesDraw != 0) {
			span, found = name.Span, true
		}
	})
	panic(r.Errorf(errcode.MisplacedDraw, span, "%s cannot hold a draw; %s", part, wayOut))
}
