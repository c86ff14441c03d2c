package lang

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// name lowers the use of a value, unless it reads like that value at another time.
func (r *resolver) name(use *syntax.Name, local scope) *expr.Node {
	name := syntax.Shorten(use.Ident.Name)
	n, s := r.lookUp(use.Ident, local)
	if use.Rate {
		if s == nil || s.kind != variable {
			panic(r.Errorf(errcode.NoRate, use.Span, "%s has no rate; only a variable with an equation %[1]s' = … has one", name))
		}
		if r.model.Variables[s.index].Diffusion != nil {
			panic(r.Errorf(errcode.NoRate, use.Span, "%s is noisy, so it has no rate; give its drift a name, and use that", name))
		}
		n = r.model.Variables[s.index].Rate
	}
	ofTime := s != nil && (s.isOfTime() || n.Moves())
	isIncrement := n.Op == expr.Cell && r.isWiener(use.Ident.Name) && !r.onTrial
	if use.OfTime && !ofTime && !isIncrement {
		panic(r.Errorf(errcode.MisplacedTime, use.Span, "%s is not a function of time; write %[1]s alone, or %[1]s*t for a product", name).
			WithFix(r.Text(use.Ident.Span) + " "))
	}
	if use.Factor != nil {
		r.refuseOtherTime(use, use.Ident.Name != syntax.Time && (s != nil || use.Ident.Name != r.counter) && (ofTime || n.Moves()))
	}
	return n
}

// lookUp returns what name stands for, and its symbol if the model declares it.
func (r *resolver) lookUp(name syntax.Ident, local scope) (*expr.Node, *symbol) {
	switch s := r.symbols[name.Name]; {
	case local[name.Name] != nil:
		return local[name.Name], nil
	case s != nil:
		return s.value, s
	case name.Name == syntax.Time, name.Name == r.counter:
		return r.graph.Leaf(expr.Time, 0), nil
	case name.Name == syntax.Pi:
		return r.graph.Const(math.Pi), nil
	}
	panic(r.undefined(name, local))
}

// refuseOtherTime stops at x(0), and at u(t - tau) for an argument u, which would otherwise be products.
func (r *resolver) refuseOtherTime(use *syntax.Name, moves bool) {
	span := use.Through(use.Factor.Span)
	inner := syntax.Ungroup(use.Factor)
	power := strings.TrimFunc(string(r.Source[use.End:use.Factor.Start]), syntax.IsBlank)
	number, isNumber := inner.(*syntax.Number)
	switch {
	case isNumber && (moves || number.Value == 0):
		panic(r.Errorf(errcode.ValueAtFixedTime, span, "%s reads like a value at a fixed time, which an expression cannot use; "+
			"make that value a parameter, or write * for a product", r.Excerpt(span)))
	case moves && r.isMoment(inner):
		panic(r.Errorf(errcode.ValueAtFixedTime, span, "%s reads like the value at an impulse; in a jump write %s alone, or write * for a product",
			r.Excerpt(span), r.Text(use.Ident.Span)).WithFix(r.Text(use.Ident.Span) + "(t)"))
	case moves && syntax.HasBareTime(inner, r.counter) && power != "":
		fix := r.Text(use.Span) + r.Text(use.Factor.Span) + power
		panic(r.Errorf(errcode.MisplacedTime, span, "a power goes after the time, as in %s; for a product write *", syntax.Shorten(fix)).WithFix(fix))
	case moves && syntax.HasBareTime(inner, r.counter):
		panic(r.Errorf(errcode.DelayedArgument, span, "%s reads like an argument at another time; pass the earlier value, as in f(x(t - 1)), or write * for a product", r.Excerpt(span)))
	}
}

// momentIn reports whether a name has the form of nT or t_k, and returns the period in the first kind.
func momentIn(name string) (period string, found bool) {
	for _, index := range []string{"n", "k", "m", "i", "j"} {
		if rest, ok := strings.CutPrefix(name, index); ok && slices.Contains([]string{"T", "tau", "omega"}, rest) {
			return rest, true
		}
		if rest, ok := strings.CutSuffix(name, index); ok && slices.Contains([]string{"t", "t_", "tau", "tau_"}, rest) {
			return "", true
		}
	}
	return "", false
}

// isMoment reports whether e is the nT or t_k of a paper, and no name of the model.
func (r *resolver) isMoment(e syntax.Expr) bool {
	name, ok := e.(*syntax.Name)
	if !ok || r.symbols[name.Ident.Name] != nil {
		return false
	}
	period, found := momentIn(name.Ident.Name)
	return found && (r.symbols[period] == nil || !r.symbols[period].isState())
}
