package syntax

// Kind classifies a token. That of an operator or keyword is its plainest spelling.
type Kind string

// The operators that appear in a tree.
const (
	Or        Kind = "or"
	And       Kind = "and"
	Not       Kind = "not"
	Less      Kind = "<"
	LessEq    Kind = "<="
	Greater   Kind = ">"
	GreaterEq Kind = ">="
	Equal     Kind = "=="
	NotEqual  Kind = "!="
	Plus      Kind = "+"
	Minus     Kind = "-"
	Times     Kind = "*"
	Over      Kind = "/"
)

// The ways to meet a threshold, besides GreaterEq and LessEq.
const (
	Rises   Kind = "rises"
	Falls   Kind = "falls"
	Crosses Kind = "crosses"
)

const (
	endToken         Kind = "end"
	nameToken        Kind = "name"
	numberToken      Kind = "number"
	textToken        Kind = "text"
	superscriptToken Kind = "superscript"
)

type token struct {
	Span
	kind Kind
	// text is a canonical name, a number or superscript in plain digits, or what is in quotes.
	text string
}

// touches reports whether next follows with no space between.
func (t token) touches(next token) bool { return t.End == next.Start }

var keywords = map[string]bool{
	"title": true, "when": true, "rises": true, "falls": true, "crosses": true, "to": true,
	"every": true, "from": true, "until": true, "at": true, "after": true, "if": true, "in": true,
	"and": true, "or": true, "not": true, "section": true, "period": true,
}

// The two reserved words that are values.
const (
	Time = "t"
	Pi   = "pi"
)

// Reserved reports whether no model may define the canonical name.
func Reserved(name string) bool { return keywords[name] || name == Time || name == Pi }

// IsKeyword reports whether the canonical name is a reserved word that is not a value.
func IsKeyword(name string) bool { return keywords[name] }

// PlainSign returns the plainest spelling of a sign, and any other character as it is.
func PlainSign(r rune) string {
	if kind, ok := signs[r]; ok && kind != endToken {
		return string(kind)
	}
	return string(r)
}

// signs gives the kind of each sign of one character. Brackets count as parentheses.
var signs = map[rune]Kind{
	'+': Plus, '/': Over, '÷': Over, '∕': Over, '⁄': Over, '^': "^", 'ˆ': "^",
	'-': Minus, '−': Minus, '‐': Minus, '‑': Minus, '‒': Minus, '–': Minus, '—': Minus,
	'*': Times, '·': Times, '⋅': Times, '∙': Times, '×': Times, '∗': Times,
	'<': Less, '>': Greater, '≤': LessEq, '⩽': LessEq, '≥': GreaterEq, '⩾': GreaterEq, '≠': NotEqual,
	'\'': "'", '′': "'", '’': "'", '‘': "'", '→': "->", '↦': "->",
	'(': "(", '[': "(", ')': ")", ']': ")", '=': "=", ',': ",", ':': ":", ';': endToken,
}

// pairs gives the signs that are written as two others. An exclamation mark is no sign alone.
var pairs = map[[2]Kind]Kind{
	{Times, Times}: "^", {Minus, Greater}: "->", {Less, "="}: LessEq, {Greater, "="}: GreaterEq,
	{"=", "="}: Equal,
}

var superscripts = map[rune]rune{
	'⁰': '0', '¹': '1', '²': '2', '³': '3', '⁴': '4', '⁵': '5', '⁶': '6', '⁷': '7', '⁸': '8',
	'⁹': '9', '⁺': '+', '⁻': '-',
}

// advice gives the way out for characters that other notations use.
var advice = map[rune]string{
	'{': "use parentheses, and write a_{11} as a11", '}': "use parentheses",
	'|': "write abs(x) for |x|, and or for ||", '&': "write and", '!': "write not, or != for unequal",
	'%': "write 0.35 for 35%, mod(a, b) for a remainder, and start a comment with #", '√': "write sqrt(x)",
	'\\':     "write names and functions without it, and a fraction as a/b",
	'″':      "write two equations of first order, such as x' = v and v' = -x",
	'\u0307': "write x' for the rate of x", '∞': "use a large number",
	'.': "a decimal point needs a digit beside it, and a product is written with *",
	'_': "a name starts with a letter", '\ufffd': "save the file as UTF-8",
}
