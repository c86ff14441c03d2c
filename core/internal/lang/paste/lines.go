package paste

import (
	"strings"
	"unicode"

	"saltus/core/internal/lang/syntax"
)

// line is one line of the result, and the lines of the source that went into it.
type line struct {
	source, comment string
	// number is that of the first line of the source.
	number int
	code   tokens
	// asWritten is the plain form of the source's statements. If the clauses still have that form
	// in the end, the source is kept to the letter.
	asWritten string
	clauses   []*clause
}

// changed is the plain form of no statements, so it marks a line that is written anew.
const changed = "changed"

// glyphs are what word processors and PDF readers put in place of plainer characters.
var glyphs = strings.NewReplacer(
	"ẋ", "x'", "ẏ", "y'", "ż", "z'", "ẇ", "w'", "Ṡ", "S'", "İ", "I'", "Ṙ", "R'", "Ṅ", "N'", "Ṗ", "P'", "Ė", "E'",
	"ṅ", "n'", "ṗ", "p'", "ṙ", "r'", "ṡ", "s'", "ṁ", "m'", "ḣ", "h'", "Ẋ", "X'", "Ẏ", "Y'", "Ṫ", "T'", "ẍ", "x''", "ÿ", "y''",
	"\u0307", "'", "\u0308", "''", "″", "''", "´", "'", "`", "'", "ʹ", "'", "\u0303", "_tilde ", "ỹ", "y_tilde ",
	"=\u0338", "≠", "\u0338=", "≠", "\u0338 =", "≠", " 6= ", " ≠ ", "<>", "≠", "△", "Δ", "∂", "d", "⇒", " then ",
	"（", "(", "）", ")", "，", ",", "；", ";", "：", ":", "＝", "=", "＋", "+", "－", "-", "\u00ad", "", "\u200e", "",
	"½", "(1/2)", "⅓", "(1/3)", "¼", "(1/4)", "¾", "(3/4)", "...", "…", ". . .", "…", "&&", " and ", "||", " or ",
	"⋯", "…", "· · ·", "…", "···", "…", "ₙ", "_n", "ₖ", "_k", "ᵢ", "_i", "∊", "∈", "≜", "=", "≔", "=",
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u2029", "\n", "\u0085", "\n", "\v", "\n", "\f", "\n")

func (d *document) read(source string) {
	texts := strings.Split(lineEnds.Replace(source), "\n")
	d.fromPDF = bracePieces.compiled().MatchString(withoutColours(source))
	for n, mended := range lowered(texts) {
		text := texts[n]
		code, comment := cutComment(mended)
		written := &line{source: text, comment: comment, number: n + 1}
		d.clock = ""
		written.asWritten = plainForm(d.primed(lex(code)).split(";"))
		if d.clock != "" || mended != text || !strings.HasSuffix(text, comment) {
			written.asWritten = changed
		}
		for i, row := range strings.Split(plainCharacters(code), "\n") {
			l := written
			if i > 0 {
				l, written.asWritten = &line{asWritten: changed, number: n + 1}, changed
			}
			l.code = lex(row)
			if !d.continues(l) {
				d.lines = append(d.lines, l)
			}
		}
	}
}

const escape = "\x1b["

// withoutColours removes the codes that come along with text copied from a terminal.
func withoutColours(text string) string {
	pieces := strings.Split(text, escape)
	for i, piece := range pieces[1:] {
		pieces[i+1] = strings.TrimPrefix(strings.TrimLeft(piece, "0123456789;"), "m")
	}
	return strings.Join(pieces, "")
}

func plainForm(statements []tokens) string {
	var form strings.Builder
	for _, statement := range statements {
		form.WriteString(statement.plain() + ";")
	}
	return form.String()
}

// cutComment also knows the comments of C and of MATLAB and LaTeX.
func cutComment(text string) (code, comment string) {
	offset, previous := 0, token{}
	list := lex(text)
	for i, t := range list {
		offset += strings.Index(text[offset:], t.text[:1])
		rest := text[offset:]
		switch {
		case t.is("#"):
			return text[:offset], rest
		case strings.HasPrefix(rest, "//"):
			return text[:offset], "#" + rest[2:]
		case t.is("%") && (i == 0 || previous.is(";") || t.space != "" && startsProse(list[i+1:])):
			return text[:offset], "#" + rest[1:]
		}
		offset, previous = offset+len(t.text), t
	}
	return text, ""
}

func startsProse(list tokens) bool {
	return len(list) > 0 && list[0].kind == name && len(list[0].text) > 3 && !IsUnit(list[0].key)
}

// plainCharacters rewrites all but the quotations of a line.
func plainCharacters(code string) string {
	var out, piece strings.Builder
	flush := func() {
		text := dotsBefore(glyphs.Replace(piece.String()))
		if !strings.Contains(text, `\`) {
			text = withoutLoneBraces(text)
		}
		if strings.ContainsAny(text, `\{$`) || strings.Contains(text, "&=") {
			text = fromLaTeX(text)
		}
		out.WriteString(text)
		piece.Reset()
	}
	for _, t := range lex(code) {
		if t.kind == label {
			flush()
			out.WriteString("    " + t.text)
		} else {
			piece.WriteString(t.space + t.text)
		}
	}
	flush()
	return out.String()
}

// withoutLoneBraces blanks the braces of a system, which have no partner on their line.
func withoutLoneBraces(text string) string {
	out := []byte(text)
	var open []int
	for i, b := range out {
		switch {
		case b == '{':
			open = append(open, i)
		case b == '}' && len(open) > 0:
			open = open[:len(open)-1]
		case b == '}':
			out[i] = ' '
		}
	}
	for _, i := range open {
		out[i] = ' '
	}
	return string(out)
}

// dotsBefore reads ˙x and x˙, as PDF readers give a dotted letter.
func dotsBefore(text string) string {
	runes := []rune(text)
	for i, r := range runes {
		if r != '˙' {
			continue
		}
		runes[i] = '\''
		if i+1 < len(runes) && syntax.IsLetter(runes[i+1]) && (i == 0 || !unicode.IsLetter(runes[i-1])) {
			runes[i], runes[i+1] = runes[i+1], '\''
		}
	}
	return string(runes)
}

// continues adds l to the line before it, if one formula runs on from there.
func (d *document) continues(l *line) bool {
	if len(l.code) == 0 {
		return false
	}
	i := len(d.lines) - 1
	// A row of LaTeX ends in an empty line of its own making.
	for i >= 0 && len(d.lines[i].code) == 0 && d.lines[i].asWritten != "" {
		i--
	}
	if i < 0 || len(d.lines[i].code) == 0 {
		return false
	}
	above := d.lines[i]
	joint := " "
	switch last := above.code[len(above.code)-1]; {
	case l.code[0].is("dt") && above.code.find("=") < 0:
		joint = "/"
	case last.kind == label:
		return false
	case last.is("'") && l.code[0].is("(") && above.code.find("=") < 0, last.is("+|-") && l.code[0].is(")"):
		joint = ""
	case !last.is("+|-|*|/|=|(") && !l.code[0].is("+|-|*|=|)"):
		return false
	case l.code.find("=") >= 0 && above.code.find("=") >= 0:
		return false
	}
	above.code, above.asWritten = lex(above.code.String()+joint+l.code.String()), changed
	above.comment = strings.TrimSpace(above.comment + " " + l.comment)
	return true
}

func (d *document) String() string {
	var out []string
	for _, l := range d.lines {
		var statements []tokens
		var texts []string
		for _, c := range l.clauses {
			if len(c.tokens) > 0 {
				statements, texts = append(statements, c.tokens), append(texts, c.String())
			}
		}
		separator := ";  "
		if len(statements) > 0 && statements[0].find("'|:") >= 0 || d.counter != "" && len(statements) > 0 && nextHead.compiled().MatchString(texts[0]) {
			separator = "\n"
		}
		text := strings.TrimSpace(strings.Join(texts, separator) + "    " + l.comment)
		switch {
		case plainForm(statements) == l.asWritten:
			out = append(out, l.source)
		case text != "":
			out = append(out, text)
		}
	}
	return strings.Join(out, "\n")
}
