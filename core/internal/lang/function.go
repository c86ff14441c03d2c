package lang

import (
	"maps"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// builtin is a function that every model has, unless it takes the name for itself.
type builtin struct {
	arity int
	// usage shows the arguments, where there are several.
	usage string
	build func(args []*expr.Node) *expr.Node
}

func ofOne(op expr.Op) builtin {
	return builtin{1, "x", func(a []*expr.Node) *expr.Node { return a[0].Call(op) }}
}

func ofTwo(build func(a, b *expr.Node) *expr.Node) builtin {
	return builtin{2, "a, b", func(a []*expr.Node) *expr.Node { return build(a[0], a[1]) }}
}

// reciprocal is one over the function op.
func reciprocal(op expr.Op) builtin {
	return builtin{1, "x", func(a []*expr.Node) *expr.Node { return a[0].Const(1).Div(a[0].Call(op)) }}
}

var builtins = map[string]builtin{
	"exp": ofOne(expr.Exp), "ln": ofOne(expr.Log), "log": ofOne(expr.Log), "log10": ofOne(expr.Log10),
	"sqrt": ofOne(expr.Sqrt), "abs": ofOne(expr.Abs), "floor": ofOne(expr.Floor),
	"sin": ofOne(expr.Sin), "cos": ofOne(expr.Cos), "tan": ofOne(expr.Tan),
	"csc": reciprocal(expr.Sin), "sec": reciprocal(expr.Cos), "cot": reciprocal(expr.Tan),
	"asin": ofOne(expr.Asin), "acos": ofOne(expr.Acos), "atan": ofOne(expr.Atan),
	"sinh": ofOne(expr.Sinh), "cosh": ofOne(expr.Cosh), "tanh": ofOne(expr.Tanh),
	"csch": reciprocal(expr.Sinh), "sech": reciprocal(expr.Cosh), "coth": reciprocal(expr.Tanh),
	"asinh": ofOne(expr.Asinh), "acosh": ofOne(expr.Acosh), "atanh": ofOne(expr.Atanh),
	"min": ofTwo((*expr.Node).Min), "max": ofTwo((*expr.Node).Max), "mod": ofTwo((*expr.Node).Mod),
	"sign":     {1, "x", func(a []*expr.Node) *expr.Node { return a[0].Sign() }},
	"heav":     {1, "x", func(a []*expr.Node) *expr.Node { return a[0].Heav() }},
	"if":       {3, "condition, yes, no", func(a []*expr.Node) *expr.Node { return truth(a[0]).Select(a[1], a[2]) }},
	"lambertw": ofOne(expr.LambertW),
	// The parser makes a node of its own from a complete integral, so only faulty ones come here.
	"integral": {arity: 4, usage: "s^2, s, 0, 1"},
}

func isBuiltin(name string) bool {
	_, ok := builtins[name]
	return ok || isLaw(name) || isSpecial(name)
}

func (r *resolver) call(call *syntax.Call, local scope) *expr.Node {
	name := call.Function.Name
	args := make([]*expr.Node, len(call.Args))
	for i, arg := range call.Args {
		args[i] = r.nested(arg, local)
	}
	if !call.Builtin {
		s := r.symbols[name]
		formals := s.definition.Formals
		r.requireArity(call, len(formals), r.Excerpt(formals[0].Through(formals[len(formals)-1].Span)))
		return r.expand(s, args)
	}
	if isLaw(name) {
		return r.draw(call, args)
	}
	if isSpecial(name) {
		return r.special(call, args)
	}
	if name == "lambertw" && len(args) == 2 {
		return r.noteOrigin(args[1].Call(r.lambertBranch(call.Args[0], args[0])), call.Span)
	}
	f := builtins[name]
	r.requireArity(call, f.arity, f.usage)
	n := f.build(args)
	switch name {
	case "mod":
		r.noteOrigin(args[0].Div(args[1]), call.Span)
	case "if":
	default:
		r.noteOrigin(n, call.Span)
	}
	return n
}

func (r *resolver) requireArity(call *syntax.Call, arity int, usage string) {
	if len(call.Args) == arity {
		return
	}
	noun := "arguments"
	if arity == 1 {
		noun = "argument"
	}
	panic(r.Errorf(errcode.NumberOfArguments, call.Span, "%s takes %d %s, not %d; write %[1]s(%[5]s)",
		syntax.Shorten(call.Function.Name), arity, noun, len(call.Args), usage))
}

func (r *resolver) lambertBranch(written syntax.Expr, branch *expr.Node) expr.Op {
	switch {
	case branch.Is(0):
		return expr.LambertW
	case branch.Is(-1):
		return expr.LambertWLower
	}
	panic(r.Errorf(errcode.OrderOrBranch, written.Where(), "the real branches of lambertw are 0 and -1; write lambertw(x) or lambertw(-1, x)"))
}

// expand lowers the body of the model's function s for the given arguments.
func (r *resolver) expand(s *symbol, args []*expr.Node) *expr.Node {
	s.called = true
	local := make(scope, len(args))
	for i, formal := range s.definition.Formals {
		local[formal.Name] = args[i]
	}
	return r.nested(s.body, local)
}

func (r *resolver) integral(integral *syntax.Integral, local scope) *expr.Node {
	// Each integral has a leaf of its own, so no expansion can capture another's variable.
	if r.integrals == maxIntegrals {
		panic(r.Errorf(errcode.ModelTooLarge, integral.Span, "the model has more than the limit of %d integrals; give a repeated one a name", maxIntegrals))
	}
	bound := r.graph.Leaf(expr.Bound, r.integrals)
	r.integrals++
	inner := scope{}
	maps.Copy(inner, local)
	inner[integral.Variable.Name] = bound
	n := r.graph.Apply(expr.Integral, r.nested(integral.Body, inner), bound,
		r.nested(integral.From, local), r.nested(integral.To, local))
	return r.noteOrigin(n, integral.Span)
}
