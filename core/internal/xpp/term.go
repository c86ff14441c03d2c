package xpp

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/lang/syntax"
)

// The limits on one term, and on the nodes that one translation may visit.
const (
	maxHeight = 2000
	maxSize   = 200_000
	maxWork   = 2_000_000
)

type kind int

const (
	numberTerm kind = iota
	nameTerm
	formalTerm // an argument, inside its function
	timeTerm
	piTerm
	operatorTerm
	builtinTerm
	callTerm // of a function that the model defines
	pastTerm // a variable, as it was its argument ago
)

// term is a formula. Operators and built-in functions are spelt as in the model language.
type term struct {
	kind         kind
	text         string
	args         []*term
	height, size int
}

func newTerm(kind kind, text string, args ...*term) *term {
	t := &term{kind: kind, text: text, args: args, size: 1}
	for _, arg := range args {
		t.height, t.size = max(t.height, arg.height+1), t.size+arg.size
	}
	if t.height > maxHeight || t.size > maxSize {
		panic(refuse("written out, this formula is longer or deeper than a model may be"))
	}
	return t
}

// Among the names that a term reads, timeKey stands for time and the past, and drawKey for any draw.
const timeKey, drawKey = "t", " draw"

func now() *term                               { return newTerm(timeTerm, timeKey) }
func named(key string) *term                   { return newTerm(nameTerm, key) }
func apply(op string, args ...*term) *term     { return newTerm(operatorTerm, op, args...) }
func builtin(name string, args ...*term) *term { return newTerm(builtinTerm, name, args...) }

func digits(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func number(v float64) *term {
	t := newTerm(numberTerm, digits(math.Abs(v)))
	if v < 0 {
		return apply("-", t)
	}
	return t
}

func (t *term) isName(key string) bool { return t.kind == nameTerm && t.text == key }

func (t *term) isBinary(op string) bool {
	return t.kind == operatorTerm && t.text == op && len(t.args) == 2
}

func (t *term) equals(u *term) bool {
	return t.kind == u.kind && t.text == u.text && slices.EqualFunc(t.args, u.args, (*term).equals)
}

func (t *term) contains(wanted func(*term) bool) bool {
	return wanted(t) || slices.ContainsFunc(t.args, func(arg *term) bool { return arg.contains(wanted) })
}

// function is one that a model defines.
type function struct {
	formals []string
	body    *term
	reads   map[string]bool
	open    bool
}

// algebra works on the terms of one model, within a budget.
type algebra struct {
	functions map[string]*function
	// constants holds the values of the parameters.
	constants   map[string]float64
	work, depth int
}

func newAlgebra() algebra {
	return algebra{functions: map[string]*function{}, constants: map[string]float64{}}
}

func (a *algebra) spend(work int) {
	if a.work += work; a.work > maxWork {
		panic(refuse("with its sums and functions written out, the model is too large"))
	}
}

// descend counts a level of recursion, until the function that it returns is called.
func (a *algebra) descend() func() {
	if a.depth++; a.depth > syntax.MaxNesting {
		panic(refuse("this is nested deeper than the limit of %d", syntax.MaxNesting))
	}
	return func() { a.depth-- }
}

// rewrite rebuilds t from the leaves up.
func (a *algebra) rewrite(t *term, change func(*term) *term) *term {
	a.spend(1)
	args := make([]*term, len(t.args))
	for i, arg := range t.args {
		args[i] = a.rewrite(arg, change)
	}
	return change(newTerm(t.kind, t.text, args...))
}

// reads returns the names that t uses, itself or through functions.
func (a *algebra) reads(t *term) map[string]bool {
	names := map[string]bool{}
	a.spend(t.size)
	t.contains(func(u *term) bool {
		switch u.kind {
		case nameTerm, timeTerm:
			names[u.text] = true
		case pastTerm:
			names[timeKey] = true
		case callTerm:
			maps.Copy(names, a.readsOfFunction(u.text))
		default:
			if u.isDraw() {
				names[drawKey] = true
			}
		}
		return false
	})
	return names
}

func (a *algebra) readsOfFunction(key string) map[string]bool {
	f := a.functions[key]
	if f.open {
		panic(unsupported("a function that calls itself", key))
	}
	if f.reads == nil {
		defer a.descend()()
		f.open = true
		f.reads = a.reads(f.body)
		f.open = false
	}
	a.spend(len(f.reads))
	return f.reads
}

// substitute puts values in place of names, and writes out the functions that use those names.
func (a *algebra) substitute(t *term, values map[string]*term) *term {
	defer a.descend()()
	return a.rewrite(t, func(u *term) *term {
		if (u.kind == nameTerm || u.kind == timeTerm) && values[u.text] != nil {
			return values[u.text]
		}
		if u.kind == callTerm {
			for name := range a.readsOfFunction(u.text) {
				if values[name] != nil {
					return a.inline(u, values)
				}
			}
		}
		return u
	})
}

func (a *algebra) inline(call *term, values map[string]*term) *term {
	f := a.functions[call.text]
	return a.call(a.substitute(f.body, values), f.formals, call.args)
}

// call puts arguments in place of the formals of a function's body.
func (a *algebra) call(body *term, formals []string, args []*term) *term {
	used := make([]bool, len(args))
	return a.rewrite(body, func(u *term) *term {
		if u.kind != formalTerm {
			return u
		}
		i := slices.Index(formals, u.text)
		if used[i] {
			return a.once(args[i])
		}
		used[i] = true
		return args[i]
	})
}

// value computes plain arithmetic on numbers and parameters. Anything else gives NaN.
func (a *algebra) value(t *term) float64 {
	a.spend(1)
	switch {
	case t.kind == numberTerm:
		v, _ := strconv.ParseFloat(t.text, 64)
		return v
	case t.kind == piTerm:
		return math.Pi
	case t.kind == nameTerm:
		if v, known := a.constants[t.text]; known {
			return v
		}
	case t.kind == operatorTerm && t.text == "-" && len(t.args) == 1:
		return -a.value(t.args[0])
	case t.isBinary("+"):
		return a.value(t.args[0]) + a.value(t.args[1])
	case t.isBinary("-"):
		return a.value(t.args[0]) - a.value(t.args[1])
	case t.isBinary("*"):
		return a.value(t.args[0]) * a.value(t.args[1])
	case t.isBinary("/"):
		return a.value(t.args[0]) / a.value(t.args[1])
	}
	return math.NaN()
}

// jump gives a variable a new value.
type jump struct {
	target string
	value  *term
}
