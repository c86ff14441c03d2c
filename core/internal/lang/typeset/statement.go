package typeset

import "saltus/core/internal/lang/syntax"

// Formula is one statement in both notations.
type Formula struct {
	// MathML holds math elements, between which a line may break.
	MathML []string
	// LaTeX is for math mode, with the amsmath package.
	LaTeX string
}

// Rate sets a differential equation.
func Rate(rate *syntax.Rate) Formula {
	var w writer
	w.primed(rate.Variable.Name)
	return w.equals(rate.Value)
}

// Definition sets a named value or a function.
func Definition(d *syntax.Definition) Formula {
	var w writer
	w.name(d.Name.Name)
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
	w.infix(syntax.Equal)
	w.operand(value, syntax.SumLevel)
	return Formula{[]string{w.element()}, w.latex.String()}
}

// Impulse sets the occasion of an impulse, and then each jump as a piece of its own.
func Impulse(impulse *syntax.Impulse) Formula {
	var w writer
	var pieces []string
	w.occasion(impulse)
	for i, jump := range impulse.Jumps {
		if i == 0 {
			w.token("mtext", ":", `\colon\quad `)
		} else {
			w.token("mtext", ",", `,\quad `)
		}
		pieces = append(pieces, w.element())
		w.jump(jump)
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
	clause(" if ", impulse.Condition, syntax.OrLevel)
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
