package lang

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// scope binds the arguments of a function and the variables of integration.
type scope map[string]*expr.Node

// constant lowers e, which as the given part of a model may use parameters only.
func (r *resolver) constant(e syntax.Expr, part string) *expr.Node {
	n := r.still(e, part)
	if n != nil {
		r.refuseDraws(n, e, part)
	}
	return n
}

// still lowers e, which as the given part of a model may use parameters and draws only.
func (r *resolver) still(e syntax.Expr, part string) *expr.Node {
	n := r.optional(e)
	if n != nil && n.Moves() {
		panic(r.Errorf(errcode.MustBeConstant, e.Where(), "%s cannot depend on the variables or on t; use numbers and parameters only", part))
	}
	return n
}

// flowing lowers e, which as the given part of a model is computed at every step of the flow.
func (r *resolver) flowing(e syntax.Expr, part string) *expr.Node {
	n := r.lower(e, nil)
	r.requireFlowing(n, e, part)
	return n
}

func (r *resolver) requireFlowing(n *expr.Node, e syntax.Expr, part string) {
	r.refuseDraws(n, e, part)
	if r.shape(n).movingIntegral {
		panic(r.Errorf(errcode.ChangingIntegral, e.Where(), "%s cannot hold an integral that depends on the variables or on t; "+
			"make the integral a variable with an equation of its own", part))
	}
}

func (r *resolver) optional(e syntax.Expr) *expr.Node {
	if e == nil {
		return nil
	}
	return r.lower(e, nil)
}

// lower builds e in the model's graph, with the arithmetic in the order written.
func (r *resolver) lower(e syntax.Expr, local scope) *expr.Node {
	if name, factor := r.asProduct(e); name != nil {
		return r.spend(r.lower(name, local).Mul(r.nested(factor, local)), e.Where())
	}
	var n *expr.Node
	switch e := e.(type) {
	case *syntax.Number:
		n = r.graph.Const(e.Value)
	case *syntax.Name:
		n = r.name(e, local)
	case *syntax.Shifted:
		n = r.shifted(e, local)
	case *syntax.Group:
		return r.nested(e.Inner, local)
	case *syntax.Unary:
		n = unary(e.Op, r.nested(e.Operand, local))
	case *syntax.Chain:
		return r.chain(e, local)
	case *syntax.Power:
		n = r.power(e, local)
	case *syntax.Call:
		n = r.call(e, local)
	case *syntax.Integral:
		n = r.integral(e, local)
	}
	return r.spend(n, e.Where())
}

// nested lowers e one level of nesting further in.
func (r *resolver) nested(e syntax.Expr, local scope) *expr.Node {
	if r.depth++; r.depth > syntax.MaxNesting {
		panic(r.TooDeep(e.Where()))
	}
	n := r.lower(e, local)
	r.depth--
	return n
}

func unary(op syntax.Kind, n *expr.Node) *expr.Node {
	switch op {
	case syntax.Minus:
		return n.Neg()
	case syntax.Not:
		return truth(n).Not()
	default:
		return n
	}
}

var operators = map[syntax.Kind]func(a, b *expr.Node) *expr.Node{
	syntax.Plus:      (*expr.Node).Add,
	syntax.Minus:     (*expr.Node).Sub,
	syntax.Times:     (*expr.Node).Mul,
	syntax.Over:      (*expr.Node).Div,
	syntax.Less:      (*expr.Node).Less,
	syntax.LessEq:    (*expr.Node).LessEq,
	syntax.Equal:     (*expr.Node).Equal,
	syntax.Greater:   func(a, b *expr.Node) *expr.Node { return b.Less(a) },
	syntax.GreaterEq: func(a, b *expr.Node) *expr.Node { return b.LessEq(a) },
	syntax.NotEqual:  func(a, b *expr.Node) *expr.Node { return a.Equal(b).Not() },
	syntax.And:       func(a, b *expr.Node) *expr.Node { return truth(a).And(truth(b)) },
	syntax.Or:        func(a, b *expr.Node) *expr.Node { return truth(a).Or(truth(b)) },
}

// truth returns 1 where n is not zero, and 0 where it is.
func truth(n *expr.Node) *expr.Node {
	const lookAhead = 6 // Giving up is harmless, and keeps the cost constant.
	if isTruth(n, lookAhead) {
		return n
	}
	return n.IsZero().Not()
}

// isTruth reports whether n is seen to be 0 or 1 within the given depth.
func isTruth(n *expr.Node, depth int) bool {
	switch {
	case n.Op == expr.Less, n.Op == expr.LessEq, n.Op == expr.Equal, n.Is(0), n.Is(1):
		return true
	case depth == 0:
		return false
	case n.Op == expr.Sub:
		return n.Args[0].Is(1) && isTruth(n.Args[1], depth-1)
	case n.Op == expr.Mul:
		return isTruth(n.Args[0], depth-1) && isTruth(n.Args[1], depth-1)
	case n.Op == expr.Select:
		return isTruth(n.Args[1], depth-1) && isTruth(n.Args[2], depth-1)
	}
	return false
}

func (r *resolver) chain(chain *syntax.Chain, local scope) *expr.Node {
	n := r.lower(chain.First, local)
	for _, link := range chain.Links {
		span := chain.Through(link.Operand.Where())
		if name, factor := r.asProduct(link.Operand); name != nil && link.Op == syntax.Times {
			n, link.Operand = n.Mul(r.lower(name, local)), factor
		}
		n = r.spend(operators[link.Op](n, r.lower(link.Operand, local)), span)
		if link.Op == syntax.Over {
			r.noteOrigin(n, span)
		}
	}
	return n
}

func (r *resolver) power(power *syntax.Power, local scope) *expr.Node {
	if base, ok := power.Base.(*syntax.Name); ok && base.Span == base.Ident.Span && base.Ident.Name == "e" {
		if local["e"] == nil && r.symbols["e"] == nil {
			return r.noteOrigin(r.nested(power.Exponent, local).Call(expr.Exp), power.Span)
		}
		if _, warned := r.onlyOnce["e"]; !warned {
			r.onlyOnce["e"] = power.Line
			r.warn(errcode.Euler, "%s on line %d is a power of the model's own e. For Euler's number, write exp(…).",
				r.Excerpt(power.Span), power.Line)
		}
	}
	return r.noteOrigin(r.lower(power.Base, local).Pow(r.nested(power.Exponent, local)), power.Span)
}

// noteOrigin records where n is first written, if it can be undefined, and returns n.
func (r *resolver) noteOrigin(n *expr.Node, span syntax.Span) *expr.Node {
	risky := n.Op == expr.Div || n.Op == expr.Sqrt || n.Op >= expr.Pow || !isFinite(n.Value)
	if !risky || n.Uses&expr.UsesCell != 0 {
		return n
	}
	known, ok := r.model.Origins[n]
	if !ok || span.Line < known.Line || span.Line == known.Line && span.Column < known.Column {
		r.model.Origins[n] = model.Origin{Text: r.Text(span), Line: span.Line, Column: span.Column}
	}
	return n
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
