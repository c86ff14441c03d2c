package typeset

import "saltus/core/internal/lang/syntax"

func (w *writer) call(call *syntax.Call) {
	first := func() { w.expression(call.Args[0]) }
	args := call.Args
	switch name := call.Function.Name; {
	case !call.Builtin:
		w.name(name)
	case name == "sqrt":
		w.write("<msqrt>", `\sqrt`)
		w.argument(first)
		w.write("</msqrt>", "")
		return
	case name == "abs":
		w.fenced(bars, isTall(call), first)
		return
	case name == "floor":
		w.fenced(floors, isTall(call), first)
		return
	case name == "log10":
		w.write("<msub><mi>log</mi><mn>10</mn></msub>", `\log_{10}`)
	case name == "lambertw":
		w.write("<msub><mi>W</mi>", "W_")
		w.argument(func() {
			if len(args) == 1 {
				w.number("0")
			} else {
				first()
			}
		})
		w.write("</msub>", "")
		args = args[len(args)-1:]
	case latexOperators[name]:
		w.token("mi", name, `\`+name)
	default:
		w.token("mi", name, `\operatorname{`+name+"}")
	}
	w.fenced(parentheses, isTall(call), func() { w.list(args) })
}

// latexOperators are the functions that have a command of their name.
var latexOperators = map[string]bool{
	"exp": true, "ln": true, "log": true, "min": true, "max": true, "sin": true, "cos": true, "tan": true,
	"sec": true, "csc": true, "cot": true, "sinh": true, "cosh": true, "tanh": true, "coth": true,
}

func (w *writer) list(list []syntax.Expr) {
	for i, e := range list {
		if i > 0 {
			w.comma()
		}
		w.expression(e)
	}
}

func (w *writer) integral(integral *syntax.Integral) {
	w.write("<msubsup><mo>∫</mo>", `\int_`)
	w.argument(func() { w.expression(integral.From) })
	w.write("", "^")
	w.argument(func() { w.expression(integral.To) })
	w.write("</msubsup>", " ")
	w.operand(integral.Body, syntax.ProductLevel)
	w.thinSpace()
	w.token("mi", "d", "d")
	w.name(integral.Variable.Name)
}
