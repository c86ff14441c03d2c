package xpp

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
)

// The limits on what arrays may expand to.
const (
	maxLines    = 20_000
	maxExpanded = 4 * syntax.MaxBytes
)

// maxStates is XPPAUT's limit for a Markov chain.
const maxStates = 50

// line is a statement or a comment, with its continuations joined and its indices filled in.
type line struct {
	number int
	text   string
	// ofArray marks one of the copies of a line with a range.
	ofArray bool
}

func splitLines(source string) []string {
	source = strings.TrimPrefix(source, "\ufeff")
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source), "\n")
}

func isComment(text string) bool { return strings.HasPrefix(text, "#") || strings.HasPrefix(text, `"`) }

// plain makes text safe in a comment. What is not UTF-8 is taken for Latin-1.
func plain(text string) string {
	if !utf8.ValidString(text) {
		runes := make([]rune, len(text))
		for i := range len(text) {
			runes[i] = rune(text[i])
		}
		text = string(runes)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\u2028' || r == '\u2029' {
			return ' '
		}
		return r
	}, text))
}

// IsODE reports whether source is an .ode file beyond doubt: it has the line "done", and is no
// model of ours.
func IsODE(source string) bool {
	isDone := func(text string) bool { return strings.EqualFold(strings.TrimSpace(text), "done") }
	return len(source) <= 2*syntax.MaxBytes && slices.ContainsFunc(splitLines(source), isDone) && !isOurs(source)
}

// Marked returns the .ode text source in a form for which IsODE holds.
func Marked(source string) string {
	if IsODE(source) {
		return source
	}
	return source + "\n\ndone\n"
}

// Resembles reports whether source is no model of ours, and has statements of XPPAUT's but none
// that only the model language has.
func Resembles(source string) bool {
	theirs := false
	for _, text := range splitLines(source) {
		word, rest := keyword(strings.TrimSpace(text))
		if slices.Contains([]string{"when", "every", "at", "section", "title", "default", "period", "randomly", "history"}, word) {
			return IsODE(source)
		}
		isKeyword := func(full string) bool { return shortens(word, full) }
		theirs = theirs || word == "@" || word == "wiener" || word == "markov" ||
			strings.Contains(rest, "=") && slices.ContainsFunc([]string{"parameters", "params", "initial", "aux", "global", "number"}, isKeyword)
	}
	return IsODE(source) || theirs && !isOurs(source)
}

func shortens(word, full string) bool { return word != "" && strings.HasPrefix(full, word) }

func isOurs(source string) bool {
	_, err := lang.Tree(source)
	return err == nil
}

// keyword splits a line that XPPAUT takes for a command: a word, then a space but no equals sign.
func keyword(text string) (word, rest string) {
	end := strings.IndexAny(text, " \t")
	if end < 0 {
		end = len(text)
	}
	word, rest = text[:end], strings.TrimSpace(text[end:])
	if strings.ContainsAny(word, "='(/") || strings.HasPrefix(rest, "=") {
		return "", text
	}
	return strings.ToLower(word), rest
}

// joined returns the lines up to the end of the model.
func (r *report) joined(source string) (lines []line) {
	physical := splitLines(source)
	for i := 0; i < len(physical); i++ {
		r.line = i + 1
		var text strings.Builder
		for ; i < len(physical); i++ {
			part, _, continued := strings.Cut(physical[i], `\`)
			if i+1 == r.line && continued && isComment(strings.TrimSpace(part)) {
				if i+1 < len(physical) && strings.TrimSpace(physical[i+1]) != "" && !isComment(strings.TrimSpace(physical[i+1])) {
					r.warn("The backslash in this comment makes the next line a part of it")
				}
				part = physical[i] + " "
			}
			if text.WriteString(part); !continued {
				break
			}
		}
		whole := strings.TrimSpace(text.String())
		if word, rest := keyword(whole); strings.HasPrefix(word, "d") {
			if strings.Contains(rest, "=") && word != "done" {
				panic(refuse("XPPAUT takes %s for done; write an equation as dx/dt=…, with no spaces on the left", syntax.Shorten(word)))
			}
			if word, _, _ = strings.Cut(word, "#"); !shortens(word, "done") {
				r.warn("XPPAUT takes %s for done, so nothing after it counts", syntax.Shorten(plain(word)))
			}
			break
		}
		lines = append(lines, line{number: r.line, text: whole})
	}
	return withMatrices(lines)
}

// withMatrices joins the rows of each Markov chain to its first line.
func withMatrices(lines []line) (joined []line) {
	rows := 0
	for _, l := range lines {
		code, _, _ := strings.Cut(l.text, "#")
		switch word, rest := keyword(strings.TrimSpace(code)); {
		case rows > 0 && strings.HasPrefix(code, "{"):
			joined[len(joined)-1].text += " " + code
			rows--
			continue
		case isCommand(word, "markov"):
			l.text, rows = code, min(statesOf(rest), maxStates)
		default:
			rows = 0
		}
		joined = append(joined, l)
	}
	return joined
}

// expander writes out arrays.
type expander struct {
	*report
	lines []line
	bytes int
}

func (r *report) expanded(lines []line) []line {
	e := expander{report: r}
	for i := 0; i < len(lines); i++ {
		l := lines[i]
		r.line = l.number
		if isComment(l.text) || strings.HasPrefix(l.text, "%") && !strings.Contains(l.text, "..") {
			e.lines = append(e.lines, l)
			continue
		}
		if convolution := strings.ToLower(l.text); strings.Contains(convolution, "int{") || strings.Contains(convolution, "int[") && strings.Contains(convolution, "]{") {
			panic(unsupported("Volterra integrals", "int"))
		}
		if word, _ := keyword(l.text); !strings.HasPrefix(word, "%") {
			refuseCommand(word)
		}
		text, first, last, isArray := cutRange(l.text)
		block := []line{{l.number, text, isArray}}
		if strings.HasPrefix(text, "%") {
			length := slices.IndexFunc(lines[i+1:], func(l line) bool { return strings.HasPrefix(l.text, "%") })
			if length < 0 {
				panic(refuse("this block of arrays is not closed; end it with a line that holds only %%"))
			}
			block, i = lines[i+1:i+1+length], i+1+length
		}
		e.repeat(block, first, last, isArray)
	}
	return e.lines
}

func (e *expander) repeat(block []line, first, last int, isArray bool) {
	for j := first; j <= last && len(block) > 0; j++ {
		for _, l := range block {
			if e.bytes += len(l.text) + 1; e.bytes > maxExpanded || len(e.lines) > maxLines {
				panic(refuse("with its arrays written out, the file is longer than the limit of %d lines or 1 MiB", maxLines))
			}
			switch e.line = l.number; {
			case l.text != "" && !isComment(l.text):
				l.text = indexed(l.text, j, isArray)
			case j > first:
				continue
			}
			e.lines = append(e.lines, l)
		}
	}
}

// cutRange puts [j] in place of a range such as [1..5].
func cutRange(text string) (rest string, first, last int, found bool) {
	code, _, _ := strings.Cut(text, "#")
	dots := strings.Index(code, "..")
	open := strings.LastIndex(code[:max(dots, 0)], "[")
	if open < 0 {
		return text, 0, 0, false
	}
	high, after, closed := strings.Cut(text[dots+2:], "]")
	first, okFirst := index(text[open+1 : dots])
	last, okLast := index(high)
	if !closed || !okFirst || !okLast || first > last {
		panic(refuse("an array needs a range of whole numbers with the smaller first, such as [1..5]"))
	}
	return text[:open] + "[j]" + after, first, last, true
}

func index(text string) (int, bool) {
	// With 24 bits, no sum or product of two indices overflows.
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 24)
	return int(n), err == nil
}

// indexed fills in the indices as text, as XPPAUT does.
func indexed(text string, j int, isArray bool) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, "[")
		if !found || strings.Contains(before, "#") {
			return out.String() + text
		}
		inside, after, closed := strings.Cut(after, "]")
		inside = strings.ReplaceAll(inside, " ", "")
		value, ok := index(inside)
		if step, hasJ := strings.CutPrefix(inside, "j"); hasJ && isArray {
			if step == "" {
				step = "+0"
			}
			value, ok = index(strings.TrimPrefix(step, "*"))
			if ok = ok && !isDigit(step[0]); step[0] == '*' {
				value *= j
			} else {
				value += j
			}
		}
		if !ok || !closed {
			panic(refuse("[%s] is no index; XPPAUT knows [2] and, in an array, [j], [j+2], [j-2] and [j*2]", syntax.Shorten(plain(inside))))
		}
		out.WriteString(before + strconv.Itoa(value))
		text = after
	}
}
