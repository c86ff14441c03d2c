package paste

import (
	"slices"
	"strings"
	"unicode"

	"saltus/core/internal/lang/syntax"
)

// commands gives what LaTeX's commands without arguments stand for. A row ends with a line end.
var commands = map[string]string{
	`\`: "\n", "{": "(", "}": ")", "%": "%", "[": "", "]": "", "(": "", ")": "", "!": "",
	",": " ", ";": " ", ":": " ", " ": " ", "quad": "  ", "qquad": "  ",
	"cdot": "*", "times": "*", "ast": "*", "div": "/", "prime": "'", "to": " -> ", "mapsto": " -> ", "rightarrow": " -> ",
	"ne": " ≠ ", "neq": " ≠ ", "le": " ≤ ", "leq": " ≤ ", "leqslant": " ≤ ", "ge": " ≥ ", "geq": " ≥ ", "geqslant": " ≥ ",
	"lt": " < ", "gt": " > ", "in": " ∈ ", "dots": "…", "ldots": "…", "cdots": "…", "lvert": "|", "rvert": "|",
	"big": "", "Big": "", "bigg": "", "Bigg": "", "bigl": "", "bigr": "", "Bigl": "", "Bigr": "", "biggl": "", "biggr": "",
	"vert": "|", "triangleq": "=", "forall": " ∀", "infty": "∞", "dotsc": "…", "cr": "\n", "rm": "", "hfill": " ", "enspace": " ",
	"displaystyle": "", "textstyle": "", "nonumber": "", "notag": "", "triangle": " Δ", "Delta": " Δ",
}

var functions = strings.Fields("exp ln log sin cos tan sec csc cot sinh cosh tanh coth arcsin arccos arctan min max")

// latex is what remains of a piece of LaTeX source.
type latex struct {
	rest []rune
	out  string
}

// fromLaTeX returns a line of LaTeX as lines of plain mathematics.
func fromLaTeX(source string) string {
	l := latex{rest: []rune(source)}
	for len(l.rest) > 0 {
		switch r := l.next(); r {
		case '\\':
			l.command()
		case '$':
		case '&', '~':
			l.out += " "
		case '_':
			l.out = strings.TrimRight(l.out, " ") + "_" + subscript(l.argument()) + " "
		case '^':
			l.superscript(l.argument())
		case '{':
			l.group()
		case '}':
			l.out += ")"
		default:
			l.out += string(r)
		}
	}
	return spacing.Replace(strings.Join(strings.FieldsFunc(l.out, func(r rune) bool { return r == ' ' }), " "))
}

var spacing = strings.NewReplacer("Δ ", "Δ", "( ", "(", "[ ", "[", " )", ")", " ]", "]", " '", "'", " ,", ",", " (t)", "(t)", " / ", "/", " /", "/")

func (l *latex) next() rune {
	r := l.rest[0]
	l.rest = l.rest[1:]
	return r
}

func (l *latex) skipSpace() {
	for len(l.rest) > 0 && l.rest[0] == ' ' {
		l.next()
	}
}

// word reads the name of a command.
func (l *latex) word() string {
	end := slices.IndexFunc(l.rest, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) })
	if end < 0 {
		end = len(l.rest)
	}
	end = min(max(end, 1), len(l.rest))
	word := string(l.rest[:end])
	l.rest = l.rest[end:]
	return word
}

// rawArgument reads a group in braces, a command or one character.
func (l *latex) rawArgument() string {
	if l.skipSpace(); len(l.rest) == 0 {
		return ""
	}
	switch first := l.next(); first {
	case '\\':
		return `\` + l.word()
	case '{':
	default:
		return string(first)
	}
	depth := 1
	for i, r := range l.rest {
		switch r {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			inside := string(l.rest[:i])
			l.rest = l.rest[i+1:]
			return inside
		}
	}
	return "("
}

func (l *latex) argument() string { return fromLaTeX(l.rawArgument()) }

var (
	// oneTerm matches LaTeX with no sign in it but that of x^+.
	oneTerm     = &lazyRegexp{source: `^(?:[\pL\d _{}]|\\\pL|\^ *\{? *[+-])+$`}
	hasRelation = &lazyRegexp{source: `[=<>]|\\(?:neq?|[lg]eq?|in)\b`}
)

// group follows an opening brace. Equation editors put braces around cells and single terms, as
// in {x({n{T^ + }}) = 0}, and those are no parentheses.
func (l *latex) group() {
	ahead := latex{rest: slices.Concat([]rune("{"), l.rest)}
	inside := ahead.rawArgument()
	ahead.skipSpace()
	var last token
	if before := lex(l.out); len(before) > 0 {
		last = before[len(before)-1]
	}
	next := string(ahead.rest)
	switch {
	case inside == "(" && strings.HasPrefix(strings.TrimSpace(string(l.rest)), `\begin`):
		// Its partner follows the \end, on a later line.
	case hasRelation.compiled().MatchString(inside), last.is("(") && inside != "(" && strings.HasPrefix(next, `\right`):
		l.out, l.rest = l.out+" "+fromLaTeX(inside)+" ", ahead.rest
	case last.is("/"), slices.Contains(functions, last.key), !oneTerm.compiled().MatchString(inside):
		l.out += "("
	default:
		text := fromLaTeX(inside)
		if len(lex(text)) > 1 && strings.HasPrefix(next, "^") {
			text = "(" + text + ")"
		}
		l.out, l.rest = l.out+" "+text+" ", ahead.rest
	}
}

// subscript keeps the n+1 of t_{n+1} together.
func subscript(lowered string) string {
	joined := strings.ReplaceAll(lowered, " ", "")
	if len(joined) > 1 && strings.ContainsFunc(joined, func(r rune) bool { return !syntax.ContinuesName(r) }) {
		return "(" + joined + ")"
	}
	return joined
}

func (l *latex) superscript(raised string) {
	l.out = strings.TrimRight(l.out, " ")
	switch {
	case raised == "'":
		l.out += raised
	case raised == "+":
		l.out += "⁺"
	case raised == "-", raised == "−":
		l.out += "⁻"
	case raised == "*":
		l.out += "_star "
	case strings.Trim(raised, "0123456789") == "":
		l.out += "^" + raised + " "
	default:
		l.out += "^(" + raised + ")"
	}
}

func (l *latex) command() {
	switch word := l.word(); word {
	case "frac", "dfrac", "tfrac":
		l.fraction(l.argument(), l.argument())
	case "sqrt":
		l.out += " sqrt(" + l.argument() + ")"
	case "dot":
		l.out += " " + l.argument() + "'"
	case "ddot":
		l.out += " " + l.argument() + "''"
	case "tilde", "bar", "hat":
		l.out += " " + l.argument() + "_" + word + " "
	case "text", "textrm", "mbox", "mathrm", "mathit", "mathbb", "Bbb", "textit", "operatorname":
		l.out += " " + l.argument() + " "
	case "begin":
		if slices.Contains([]string{"array", "alignat", "alignat*", "alignedat"}, l.rawArgument()) {
			l.rawArgument()
		}
	case "end":
		l.rawArgument()
		if l.skipSpace(); len(l.rest) > 0 && l.rest[0] == '}' {
			l.next()
		}
		l.out += "\n"
	case "tag", "label", "hspace", "vspace":
		l.rawArgument()
	case "not":
		if l.skipSpace(); len(l.rest) > 0 && l.rest[0] == '=' {
			l.rest[0] = '≠'
		} else {
			l.out += symbol(word)
		}
	case "left", "right":
		l.delimiter()
	case `\`:
		// The space between rows may be given, as in \\[2mm].
		if end := slices.Index(l.rest, ']'); end > 0 && l.rest[0] == '[' {
			l.rest = l.rest[end+1:]
		}
		l.out += "\n"
	default:
		l.out += symbol(word)
		if rest := string(l.rest); slices.Contains(functions, word) && (strings.HasPrefix(rest, "(") || strings.HasPrefix(rest, `\left(`)) {
			l.out = strings.TrimRight(l.out, " ")
		}
	}
}

// delimiter drops what follows \left or \right if it is invisible, or the brace of a system.
func (l *latex) delimiter() {
	l.skipSpace()
	switch rest := string(l.rest); {
	case strings.HasPrefix(rest, "."):
		l.next()
	case strings.HasPrefix(rest, `\{`) && (!strings.Contains(rest, `\right\}`) || strings.HasPrefix(strings.TrimSpace(rest[2:]), `\begin`)),
		strings.HasPrefix(rest, `\}`) && strings.Count(l.out, "(") == strings.Count(l.out, ")"):
		l.rest = l.rest[2:]
	}
}

func symbol(word string) string {
	if text, ok := commands[word]; ok {
		return text
	}
	if letter, ok := syntax.GreekLetter(strings.TrimPrefix(word, "var")); ok {
		return " " + string(letter) + " "
	}
	if slices.Contains(functions, word) {
		return " " + word + " "
	}
	return `\` + word + " "
}

func (l *latex) fraction(above, below string) {
	if top, bottom := strings.ReplaceAll(above, " ", ""), strings.ReplaceAll(below, " ", ""); isDerivative(top, bottom) {
		l.out += " " + top + "/" + bottom + " "
		return
	}
	text := enclosed(above) + "/" + enclosed(below)
	l.skipSpace()
	before := lex(l.out[strings.LastIndexAny(l.out, "\n=,")+1:])
	var last token
	if len(before) > 0 {
		last = before[len(before)-1]
	}
	switch {
	case slices.Contains(functions, last.key), last.is("/"), l.atFactor(), len(l.rest) > 0 && l.rest[0] == '^':
		text = "(" + text + ")"
	case last.endsOperand():
		l.out, text = strings.TrimRight(l.out, " "), "*"+text
	}
	l.out += text + " "
}

func isDerivative(above, below string) bool {
	return len(above) > 0 && above[0] == 'd' && (below == "dt" || below == "dτ") ||
		strings.HasPrefix(above, "d^2") && below == "dt^2"
}

func (l *latex) atFactor() bool {
	if len(l.rest) == 0 {
		return false
	}
	if l.rest[0] != '\\' {
		return syntax.ContinuesName(l.rest[0]) || strings.ContainsRune("([{", l.rest[0])
	}
	ahead := latex{rest: l.rest[1:]}
	return !slices.Contains([]string{`\`, "right", "end", "tag", "quad", "]"}, ahead.word())
}

// enclosed puts parentheses around all but a number or a single symbol.
func enclosed(text string) string {
	if list := lex(text); len(list) == 1 && (list[0].kind == number || len([]rune(strings.TrimRight(text, "_0123456789"))) == 1) {
		return text
	}
	return "(" + text + ")"
}
