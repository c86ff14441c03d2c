package typeset

import (
	"cmp"

	"saltus/core/internal/lang/syntax"
)

// Formula is one statement in both notations.
type Formula struct {
	// MathML holds math elements, between which a line may break.
	MathML []string
	// LaTeX is for math mode, with the amsmath package.
	LaTeX string
}

// Statement sets one of a file's equations, definitions or impulses. Of any other it gives nothing.
func Statement(file *syntax.File, statement syntax.Statement) Formula {
	w := writer{context: context{file: *file}}
	switch s := statement.(type) {
	case *syntax.Rate:
		w.primed(s.Variable.Name)
		return w.equals(s.Value)
	case *syntax.Differential:
		w.withIncrements = true
		w.differential(s.Variable.Name)
		return w.equals(s.Value)
	case *syntax.Step:
		w.inSequence = true
		w.indexed(s.Variable.Name, func() {
			w.name(file.Counter)
			w.infix(syntax.Plus)
			w.number("1")
		})
		return w.equals(s.Value)
	case *syntax.History:
		return w.history(s)
	case *syntax.Start:
		w.name(s.Variable.Name)
		w.fenced(parentheses, false, func() { w.number("0") })
		return w.equals(s.Value)
	case *syntax.Definition:
		return w.definition(s)
	case *syntax.Impulse:
		return w.impulse(s)
	}
	return Formula{}
}

func (w *writer) history(s *syntax.History) Formula {
	time := cmp.Or(w.file.Counter, syntax.Time)
	w.withDelays = true
	w.use(&syntax.Name{Ident: s.Variable, OfTime: true})
	value := w.equals(s.Value)
	w.word(" for ")
	w.name(time)
	w.infix(syntax.Less)
	w.number("0")
	return Formula{append(value.MathML, w.element()), w.latex.String()}
}

// Definition sets a named value or a function on its own.
func Definition(d *syntax.Definition) Formula { return new(writer).definition(d) }

func (w *writer) definition(d *syntax.Definition) Formula {
	w.inSequence = d.Formals == nil
	w.use(&syntax.Name{Ident: d.Name})
	if d.Formals != nil {
		w.fenced(parentheses, false, func() {
			for i, formal := range d.Formals {
				if i > 0 {
					w.comma()
				}
				w.name(formal.Name)
			}
		})
	}
	return w.equals(d.Value)
}

func (w *writer) equals(value syntax.Expr) Formula {
	w.withDelays = hasShift(value)
	w.infix(syntax.Equal)
	w.operand(value, syntax.SumLevel)
	return Formula{[]string{w.element()}, w.latex.String()}
}

// impulse sets the occasion, and then each jump as a piece of its own.
func (w *writer) impulse(impulse *syntax.Impulse) Formula {
	var pieces []string
	w.occasion(impulse)
	separate := func() {
		if pieces == nil {
			w.token("mtext", ":", `\colon\quad `)
		} else {
			w.token("mtext", ",", `,\quad `)
		}
		pieces = append(pieces, w.element())
	}
	for _, jump := range impulse.Jumps {
		separate()
		w.jump(jump)
	}
	if impulse.Stops {
		separate()
		w.word("stop")
	}
	return Formula{append(pieces, w.element()), w.latex.String()}
}

func (w *writer) occasion(impulse *syntax.Impulse) {
	clause := func(words string, e syntax.Expr, least syntax.Precedence) {
		if e != nil {
			w.word(words)
			w.operand(e, least)
		}
	}
	clause("when ", impulse.Left, syntax.SumLevel)
	switch impulse.Crossing {
	case syntax.Rises, syntax.Falls:
		clause(" "+string(impulse.Crossing)+" to ", impulse.Right, syntax.SumLevel)
	case syntax.Crosses, syntax.GreaterEq, syntax.LessEq:
		w.infix(impulse.Crossing)
		w.operand(impulse.Right, syntax.SumLevel)
	default:
	}
	clause("every ", impulse.Every, syntax.SumLevel)
	clause(" from ", impulse.From, syntax.SumLevel)
	clause(" until ", impulse.Until, syntax.SumLevel)
	if impulse.At != nil {
		w.word("at ")
		w.list(impulse.At)
	}
	clause("randomly at rate ", impulse.Hazard, syntax.SumLevel)
	clause(" if ", impulse.Condition, syntax.OrLevel)
	clause(" after ", impulse.Lag, syntax.SumLevel)
}

func (w *writer) jump(jump syntax.Jump) {
	if jump.Change {
		w.write(`<mi mathvariant="normal">Δ</mi>`, `\Delta `)
		w.name(jump.Variable.Name)
		w.infix(syntax.Equal)
	} else {
		w.name(jump.Variable.Name)
		w.token("mo", "↦", ` \mapsto `)
	}
	w.operand(jump.Value, syntax.SumLevel)
}

// Expression sets an expression on its own, as a math element.
func Expression(e syntax.Expr) string {
	var w writer
	w.expression(e)
	return w.element()
}
