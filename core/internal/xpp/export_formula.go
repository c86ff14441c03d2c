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
	case *syntax.Shifted:
		return e.shifted(x, parts[0], parts[1])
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
			if t = apply(string(link.Op), t, parts[i+1]); link.Op == syntax.Times && e.isTimeStep(link.Operand) {
				t = t.args[0]
			}
		}
		return t
	case *syntax.Power:
		if base, ok := x.Base.(*syntax.Shifted); ok && parts[0].isBinary("*") && !e.isOfTime(base.Of.Ident.Name) {
			// It is a product after all, and the power binds tighter.
			return apply("*", parts[0].args[0], apply("^", parts[0].args[1], parts[1]))
		}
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
	panic(unwritable("XPPAUT has no counterpart of integral"))
}

// isTimeStep reports whether x is the dt of a differential, which XPPAUT leaves out.
func (e *exporter) isTimeStep(x syntax.Expr) bool {
	name, ok := x.(*syntax.Name)
	return ok && name.Ident.Name == syntax.TimeStep && !e.declares(syntax.TimeStep) && e.names.of[syntax.TimeStep] == ""
}

func (e *exporter) declares(name string) bool {
	_, isParameter := e.constants[name]
	return isParameter || e.definitions[name] != nil || e.variable(name) >= 0
}

func (e *exporter) variable(name string) int {
	for i, v := range e.variables {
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
		panic(unwritable("XPPAUT cannot hold a rate (%s') inside a function; pass it as an argument", syntax.Shorten(name)))
	case x.Rate:
		defer e.descend()()
		return e.term(e.equations[name], nil)
	case name == syntax.Time, name == e.counter && !e.declares(name):
		return now()
	case e.isTimeStep(x):
		return number(1)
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
	if slices.Contains([]string{"asinh", "acosh", "atanh", "uniform", "table"}, name) {
		e.once(x)
	}
	switch {
	case name == "table":
		return e.hinged(args)
	case name == "uniform":
		return withoutNeutral(apply("+", x, builtin(name, number(0), withoutNeutral(apply("-", args[1], x)))))
	case name == "besseli":
		e.warn(aboutBesselI)
	case reciprocals[name] != "":
		return apply("/", one, builtin(reciprocals[name], x))
	case name == "asinh":
		return apply("*", builtin("sign", x), builtin("ln", apply("+", builtin("abs", x), root("+"))))
	case name == "acosh":
		return builtin("ln", apply("+", x, root("-")))
	case name == "atanh":
		return apply("/", builtin("ln", apply("/", apply("+", one, x), apply("-", one, x))), number(2))
	case name == "mod" && !(e.value(args[1]) > 0):
		return apply("-", e.once(x), apply("*", e.once(args[1]), builtin("floor", apply("/", x, args[1]))))
	case name != "if" && name != "floor" && odeFunctions[name]+rareFunctions[name] == 0:
		panic(unwritable("XPPAUT has no counterpart of %s", name))
	}
	return builtin(name, args...)
}
