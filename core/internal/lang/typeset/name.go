package typeset

import (
	"strings"
	"unicode/utf8"

	"saltus/core/internal/lang/syntax"
)

// Display returns a canonical name as plain text with Greek letters and subscripts, such as λ₁.
func Display(name string) string {
	stem, _ := split(name)
	rest := name[len(stem):]
	if letter, ok := syntax.GreekLetter(stem); ok {
		stem = string(letter)
	}
	if raised, ok := map[string]string{"_star": "*", "_plus": "⁺", "_minus": "⁻"}[rest]; ok {
		return stem + raised
	}
	if isNumeral(rest) {
		rest = strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, rest)
	}
	return stem + rest
}

// Name returns a canonical name as a math element.
func Name(name string) string {
	var w writer
	w.name(name)
	return w.element()
}

const digits = "0123456789"

func isNumeral(text string) bool { return strings.Trim(text, digits) == "" }

// split finds the subscript of a name: what follows an underscore, or else its last digits.
func split(name string) (stem, subscript string) {
	if stem, subscript, _ = strings.Cut(name, "_"); subscript != "" {
		return stem, subscript
	}
	stem = strings.TrimRight(name, digits)
	return stem, name[len(stem):]
}

// isWord reports whether name is set as several letters, and so needs space around it.
func isWord(name string) bool {
	stem, _ := split(name)
	_, greek := syntax.GreekLetter(stem)
	return !greek && utf8.RuneCountInString(stem) > 1
}

// superscripts are the subscripts that stand for a raised sign, as x_star does for x*.
var superscripts = map[string][2]string{"star": {"∗", "*"}, "plus": {"+", "+"}, "minus": {"−", "-"}}

func isRaised(name string) bool {
	_, subscript := split(name)
	_, raised := superscripts[subscript]
	return raised
}

func (w *writer) name(name string) {
	stem, subscript := split(name)
	if subscript == "" {
		w.letters(stem)
		return
	}
	if mark, ok := superscripts[subscript]; ok {
		w.power(func() { w.letters(stem) }, func() { w.token("mo", mark[0], mark[1]) })
		return
	}
	w.write("<msub>", "")
	w.letters(stem)
	w.write("", "_")
	w.argument(func() { w.letters(subscript) })
	w.write("</msub>", "")
}

// latinLooking are the Greek letters for which LaTeX has no command.
var latinLooking = map[rune]string{
	'Α': "A", 'Β': "B", 'Ε': "E", 'Ζ': "Z", 'Η': "H", 'Ι': "I", 'Κ': "K", 'Μ': "M", 'Ν': "N",
	'Ο': "O", 'Ρ': "P", 'Τ': "T", 'Χ': "X", 'ο': "o",
}

func (w *writer) letters(text string) {
	escaped := strings.ReplaceAll(text, "_", `\_`)
	switch letter, greek := syntax.GreekLetter(text); {
	case latinLooking[letter] != "":
		w.token("mi", string(letter), latinLooking[letter])
	case greek:
		w.token("mi", string(letter), `\`+text+" ")
	case isNumeral(text):
		w.token("mn", text, text)
	case utf8.RuneCountInString(text) != len(text):
		w.token("mi", text, `\textit{`+escaped+"}")
	case len(escaped) > 1:
		w.token("mi", text, `\mathrm{`+escaped+"}")
	default:
		w.token("mi", text, text)
	}
}
