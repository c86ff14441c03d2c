package lang

import (
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// shifted lowers x(t - tau), x(n - 1) and x(n + 1), also of a named quantity.
func (r *resolver) shifted(e *syntax.Shifted, local scope) *expr.Node {
	n, s := r.lookUp(e.Of.Ident, local)
	switch name := r.Excerpt(e.Of.Ident.Span); {
	case s == nil || !s.isOfTime():
		panic(r.Errorf(errcode.MisplacedTime, e.Span, "%s is the same in all generations; write %[1]s alone, or * for a product", name).WithFix(r.Text(e.Of.Span) + " "))
	case e.Next && s.kind == stepped:
		return s.next
	}
	delay := r.delayOf(e, local)
	switch {
	case delay.Is(0) || delay.Uses&expr.UsesCell != 0:
		return n
	case n.Uses&expr.UsesDraw != 0:
		panic(r.Errorf(errcode.MisplacedDraw, e.Span, "%s holds a draw, and earlier draws are not kept; store it in a variable", r.Excerpt(e.Of.Span)))
	case r.counter != "":
		return r.recalled(n, r.generationsAgo(e, delay), e.Span)
	}
	return r.delayed(n, model.Delay{Value: delay, Text: r.delayText(e.Time, delay)}, e.Span)
}

// asProduct returns the factors of q(t - 1) or q(t - 1)^2 if q only seemed to move, as q = 0*x does.
// Otherwise name is nil.
func (r *resolver) asProduct(e syntax.Expr) (name *syntax.Name, factor syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Power:
		if name, base := r.asProduct(e.Base); name != nil {
			return name, &syntax.Power{Span: e.Span, Base: base, Exponent: e.Exponent}
		}
	case *syntax.Shifted:
		s := r.symbols[e.Of.Ident.Name]
		if _, alone := e.Time.(*syntax.Name); s != nil && !s.isOfTime() && (!alone || r.counter == "") {
			return e.Of, &syntax.Group{Span: e.Span, Inner: e.Time}
		}
	}
	return nil, nil
}

// delayOf returns how long before t the time in e is.
func (r *resolver) delayOf(e *syntax.Shifted, local scope) *expr.Node {
	inner := scope{r.counter: r.graph.Leaf(expr.Time, 0)}
	maps.Copy(inner, local)
	time := r.nested(e.Time, inner)
	delay := beforeNow(time)
	switch written := r.Excerpt(e.Span); {
	case r.onTrial && time.Uses&expr.UsesCell != 0:
		return r.graph.Const(0)
	case delay == nil && time.Uses&expr.UsesVar != 0:
		panic(r.Errorf(errcode.ChangingDelay, e.Span, "%s reads like a delay that depends on the state, which is not supported; "+
			"use numbers and parameters for a delay, or write * for a product", written))
	case delay == nil && r.counter != "":
		panic(r.Errorf(errcode.UnknownGeneration, e.Span, "%s is not an earlier generation; write one like %s(%s-1), or * for a product", written, r.Excerpt(e.Of.Span), syntax.Shorten(r.counter)))
	case delay == nil:
		panic(r.Errorf(errcode.ChangingDelay, e.Span, "%s reads like a delay that changes with time, which is not supported; "+
			"write a constant one like %s(t - 1), or * for a product", written, r.Excerpt(e.Of.Span)))
	case delay.Uses&expr.UsesBound != 0:
		panic(r.Errorf(errcode.DistributedDelay, e.Span, "%s spreads a delay over an integral, which is not supported; make the integral a variable with an equation of its own", written))
	case delay.Uses&(expr.UsesDraw|expr.UsesCell) != 0:
		panic(r.Errorf(errcode.ChangingDelay, e.Span, "the delay in %s must be constant; use numbers and parameters only", written))
	}
	return delay
}

// beforeNow returns d if time is t - d for a constant d, and nil otherwise.
func beforeNow(time *expr.Node) *expr.Node {
	if time.Op == expr.Time {
		return time.Const(0)
	}
	if time.Op != expr.Add && time.Op != expr.Sub {
		return nil
	}
	moving, constant := time.Args[0], time.Args[1]
	if time.Op == expr.Add && constant.Moves() {
		moving, constant = constant, moving
	}
	if constant.Moves() {
		return nil
	}
	switch delay := beforeNow(moving); {
	case delay == nil:
		return nil
	case time.Op == expr.Add:
		return delay.Sub(constant)
	default:
		return delay.Add(constant)
	}
}

func (r *resolver) delayText(time syntax.Expr, delay *expr.Node) string {
	switch delay.Op {
	case expr.Const:
		return shortest(delay.Value)
	case expr.Param:
		return r.model.Parameters[delay.Index].Name
	}
	if chain, ok := syntax.Ungroup(time).(*syntax.Chain); ok && r.Text(chain.First.Where()) == syntax.Time {
		var terms []string
		for _, link := range chain.Links {
			if link.Op == syntax.Minus {
				terms = append(terms, r.Text(link.Operand.Where()))
			}
		}
		if len(terms) == len(chain.Links) {
			return strings.Join(terms, " + ")
		}
	}
	return "t - (" + r.Text(time.Where()) + ")"
}

// delayed returns n as it was a delay ago.
func (r *resolver) delayed(n *expr.Node, by model.Delay, span syntax.Span) *expr.Node {
	r.requireNotNegative(span, by.Value, "%s lies in the future; a delay cannot be negative")
	return r.rewriteLeaves(n, span, func(leaf *expr.Node) *expr.Node {
		switch leaf.Op {
		case expr.Time:
			return leaf.Sub(by.Value)
		case expr.Var:
			return r.graph.Past(leaf.Index, r.delayIndex(by, span))
		default:
			variable, i := leaf.Delayed()
			first := r.model.Delays[i]
			sum := model.Delay{Value: first.Value.Add(by.Value), Text: syntax.Shorten(first.Text + " + " + by.Text)}
			return r.graph.Past(variable, r.delayIndex(sum, span))
		}
	})
}

// rewriteLeaves replaces the leaves of n that move.
func (r *resolver) rewriteLeaves(n *expr.Node, span syntax.Span, replace func(leaf *expr.Node) *expr.Node) *expr.Node {
	return r.graph.Rewrite(func(n *expr.Node, rewrite func(*expr.Node) *expr.Node) *expr.Node {
		switch {
		case !n.Moves():
			return n
		case n.Args == nil:
			return replace(n)
		}
		return r.inheritOrigin(r.spend(r.graph.Rebuild(n, rewrite), span), n)
	})(n)
}

func (r *resolver) inheritOrigin(n, from *expr.Node) *expr.Node {
	if _, known := r.model.Origins[n]; !known {
		if origin, ok := r.model.Origins[from]; ok {
			r.model.Origins[n] = origin
		}
	}
	return n
}

func (r *resolver) delayIndex(delay model.Delay, span syntax.Span) int {
	v := delay.Value
	i := slices.IndexFunc(r.model.Delays, func(known model.Delay) bool {
		k := known.Value
		return k == v || k.Op == v.Op && (k.Op == expr.Add || k.Op == expr.Mul) && k.Args[0] == v.Args[1] && k.Args[1] == v.Args[0]
	})
	if i >= 0 {
		return i
	}
	if len(r.model.Delays) == maxDelays {
		panic(r.Errorf(errcode.ModelTooLarge, span, "the model has more than the limit of %d different delays; leave some out", maxDelays))
	}
	r.model.Delays = append(r.model.Delays, delay)
	return len(r.model.Delays) - 1
}

func (r *resolver) history(s *syntax.History) {
	name := syntax.Shorten(s.Variable.Name)
	if !r.isVariable(s.Variable.Name) {
		fault := r.Errorf(errcode.FaultyHistory, s.Variable.Span, "%s is not a variable of this model, so it has no history; name one that is", name)
		if alike := r.alike(s.Variable.Name); r.isVariable(alike) {
			fault.Fix = alike
		}
		panic(fault)
	}
	r.once("history "+name, s.Span)
	n := r.flowing(s.Value, "a history")
	if n.Uses&expr.UsesVar != 0 {
		panic(r.Errorf(errcode.FaultyHistory, s.Value.Where(), "a history cannot depend on the variables; use t, numbers and parameters only"))
	}
	r.model.Variables[r.symbols[s.Variable.Name].index].History = n
}

// historyAt returns the value of v's history at a time.
func (r *resolver) historyAt(v model.Variable, time float64) *expr.Node {
	return r.graph.Substitute(map[*expr.Node]*expr.Node{r.graph.Leaf(expr.Time, 0): r.graph.Const(time)})(v.History)
}
