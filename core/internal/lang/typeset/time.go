package typeset

import (
	"slices"
	"strconv"

	"saltus/core/internal/lang/syntax"
)

// context is what a writer knows of the model around a formula. The zero value knows nothing.
type context struct {
	file syntax.File
	// inSequence gives each name that moves the subscript of the present generation.
	inSequence bool
	// withDelays keeps the (t) that is written, which stands in contrast to (t − τ).
	withDelays     bool
	withIncrements bool
}

func hasShift(e syntax.Expr) bool {
	_, shifted := e.(*syntax.Shifted)
	return shifted || slices.ContainsFunc(syntax.Parts(e), hasShift)
}

// use sets a name within an expression.
func (w *writer) use(e *syntax.Name) {
	switch name := e.Ident.Name; {
	case e.Rate:
		w.primed(name)
	case w.isIncrement(e):
		w.differential(name[1:])
	case w.file.Counter != "" && w.file.Moving[name] && (w.inSequence || e.OfTime):
		w.indexed(name, func() { w.name(w.file.Counter) })
	case w.withDelays && e.OfTime:
		w.name(name)
		w.fenced(parentheses, false, func() { w.name(syntax.Time) })
	default:
		w.name(name)
	}
}

func (w *writer) isIncrement(e syntax.Expr) bool {
	name, ok := e.(*syntax.Name)
	return ok && w.withIncrements && !w.file.Declares(name.Ident.Name) &&
		(name.Ident.Name == syntax.TimeStep || syntax.IsWiener(name.Ident.Name, w.file.Declares))
}

func (w *writer) differential(name string) {
	w.write(`<mi mathvariant="normal">d</mi>`, `\mathrm{d}`)
	w.name(name)
}

func (w *writer) shifted(e *syntax.Shifted) {
	outer := w.inSequence
	time := func() {
		w.inSequence = false
		w.expression(e.Time)
		w.inSequence = outer
	}
	if w.file.Counter != "" {
		w.indexed(e.Of.Ident.Name, time)
		return
	}
	w.name(e.Of.Ident.Name)
	w.fenced(parentheses, isTall(e.Time), time)
}

// indexed sets a name with its generation, which follows any subscript of its own.
func (w *writer) indexed(name string, generation func()) {
	stem, subscript := split(name)
	w.write("<msub>", "")
	if isRaised(name) {
		subscript = ""
		w.argument(func() { w.name(name) })
	} else {
		w.letters(stem)
	}
	w.write("", "_")
	w.argument(func() {
		if subscript != "" {
			w.letters(subscript)
			w.comma()
		}
		generation()
	})
	w.write("</msub>", "")
}

// Recalled returns an earlier generation of a variable as a math element.
func Recalled(name, counter string, ago int) string {
	var w writer
	w.indexed(name, func() {
		w.name(counter)
		w.infix(syntax.Minus)
		w.number(strconv.Itoa(ago))
	})
	return w.element()
}

// readsAsShift reports whether a product without its sign would look like a value at another time.
func (w *writer) readsAsShift(left, right syntax.Expr) bool {
	name, ok := syntax.Ungroup(left).(*syntax.Name)
	return ok && w.file.Counter == "" && w.file.Moving[name.Ident.Name] && leading(right) == nil && syntax.HasBareTime(right, "")
}
