package xpp

import (
	"slices"

	"saltus/core/internal/lang/syntax"
)

// term turns a formula of the model into one that uses only what XPPAUT has.
func (e *exporter) term(x syntax.Expr, formals []string) *term {
	e.spend(1)
	var parts []*term
	for _, part := range syntax.Parts(x) {
		if _, isIntegral := x.(*syntax.Integral); !isIntegral {
			parts = append(parts, e.term(part, formals))
		}
	}
	switch x := x.(type) {
	case *syntax.Number:
		return number(x.Value)
	case *syntax.Name:
		return e.name(x, formals)
	case *syntax.Group:
		return parts[0]
	case *syntax.Unary:
		if x.Op == syntax.Plus {
			return parts[0]
		}
		return apply(string(x.Op), parts[0])
	case *syntax.Chain:
		t := parts[0]
		for i, link := range x.Links {
			t = apply(string(link.Op), t, parts[i+1])
		}
		return t
	case *syntax.Power:
		if parts[0].isName("e") && !e.declares("e") {
			return builtin("exp", parts[1])
		}
		return apply("^", parts...)
	case *syntax.Call:
		if !x.Builtin {
			return newTerm(callTerm, x.Function.Name, parts...)
		}
		return e.builtin(x.Function.Name, parts)
	}
	panic(refuse("XPPAUT has no counterpart of integral"))
}

func (e *exporter) declares(name string) bool {
	_, isParameter := e.constants[name]
	return isParameter || e.definitions[name] != nil || e.variable(name) >= 0
}

func (e *exporter) variable(name string) int {
	for i, v := range e.model.Variables {
		if v.Name == name {
			return i
		}
	}
	return -1
}

func (e *exporter) name(x *syntax.Name, formals []string) *term {
	switch name := x.Ident.Name; {
	case slices.Contains(formals, name):
		return newTerm(formalTerm, name)
	case x.Rate && formals != nil:
		panic(refuse("XPPAUT cannot hold a rate (%s') inside a function; pass it as an argument", syntax.Shorten(name)))
	case x.Rate:
		defer e.descend()()
		return e.term(e.rates[name].Value, nil)
	case name == syntax.Time:
		return newTerm(timeTerm, name)
	case name == syntax.Pi:
		return newTerm(piTerm, name)
	default:
		return named(name)
	}
}

var reciprocals = map[string]string{"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}

func (e *exporter) builtin(name string, args []*term) *term {
	x, one := args[0], number(1)
	root := func(op string) *term { return builtin("sqrt", apply(op, apply("^", x, number(2)), one)) }
	switch {
	case reciprocals[name] != "":
		return apply("/", one, builtin(reciprocals[name], x))
	case name == "asinh":
		return apply("*", builtin("sign", x), builtin("ln", apply("+", builtin("abs", x), root("+"))))
	case name == "acosh":
		return builtin("ln", apply("+", x, root("-")))
	case name == "atanh":
		return apply("/", builtin("ln", apply("/", apply("+", one, x), apply("-", one, x))), number(2))
	case name == "mod" && !(e.value(args[1]) > 0):
		return apply("-", x, apply("*", args[1], builtin("floor", apply("/", x, args[1]))))
	case name != "if" && name != "floor" && odeFunctions[name] == 0:
		panic(refuse("XPPAUT has no counterpart of %s", name))
	}
	return builtin(name, args...)
}
