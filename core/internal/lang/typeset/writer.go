package typeset

import (
	"html"
	"strings"
)

// writer builds a formula in both notations.
type writer struct {
	mathML, latex strings.Builder
	context
}

func (w *writer) write(mathML, latex string) {
	w.mathML.WriteString(mathML)
	w.latex.WriteString(latex)
}

// token writes a MathML element that holds text.
func (w *writer) token(tag, text, latex string) {
	w.write("<"+tag+">"+html.EscapeString(text)+"</"+tag+">", latex)
}

// word writes prose between formulas. Its spaces are kept.
func (w *writer) word(text string) {
	w.token("mtext", strings.ReplaceAll(text, " ", "\u00a0"), `\text{`+text+"}")
}

// argument writes one part of a fraction, root or script.
func (w *writer) argument(content func()) {
	w.write("<mrow>", "{")
	content()
	w.write("</mrow>", "}")
}

// fence is a pair of brackets.
type fence struct{ open, close, latexOpen, latexClose string }

var (
	parentheses = fence{"(", ")", "(", ")"}
	bars        = fence{"|", "|", `\lvert `, `\rvert `}
	floors      = fence{"⌊", "⌋", `\lfloor `, `\rfloor `}
)

// fenced writes content in brackets, which grow only around what is tall.
func (w *writer) fenced(f fence, tall bool, content func()) {
	operator, left, right := `<mo stretchy="false">`, "", ""
	if tall {
		operator, left, right = "<mo>", `\left`, `\right`
	}
	w.write("<mrow>"+operator+f.open+"</mo><mrow>", left+f.latexOpen)
	content()
	w.write("</mrow>"+operator+f.close+"</mo></mrow>", right+f.latexClose)
}

func (w *writer) comma() { w.token("mo", ",", ", ") }

func (w *writer) thinSpace() { w.write(`<mspace width="0.17em"></mspace>`, `\,`) }

// element returns the MathML written since the last call, as a math element.
func (w *writer) element() string {
	defer w.mathML.Reset()
	return `<math displaystyle="true">` + w.mathML.String() + "</math>"
}
