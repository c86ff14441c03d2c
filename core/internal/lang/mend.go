package lang

import (
	"errors"
	"strings"
	"unicode/utf8"

	"saltus/core/internal/lang/paste"
)

// Rewrite returns a refused text with its pasted mathematics put in the language. It returns "" if
// that would not get past the first fault, or would do no more than the fault's own Fix.
func Rewrite(source string) string {
	fault := faultIn(source)
	if fault == nil {
		return ""
	}
	text, doubt := paste.Rewrite(source)
	if doubt != nil {
		return ""
	}
	text = withProductsSplit(text)
	if text == source || text == Mend(source, fault) {
		return ""
	}
	if next := faultIn(text); next != nil && next.Message == fault.Message && Line(text, next.Line) == Line(source, fault.Line) {
		return ""
	}
	return text
}

// doubtIn says why a printed system cannot be rewritten, which helps more than its first fault of syntax.
func doubtIn(source string) *Error {
	_, doubt := paste.Rewrite(source)
	if doubt == nil {
		return nil
	}
	// The parser knows fewer kinds of line end than the rewriting does.
	number := min(doubt.Line, 1+strings.Count(source, "\n")+strings.Count(source, "\r")-strings.Count(source, "\r\n"))
	return &Error{Code: doubt.Code, Line: number, Column: 1, EndColumn: 1 + utf8.RuneCountInString(Line(source, number)), Message: doubt.Message}
}

func faultIn(source string) *Error {
	_, err := ParsePlain(source)
	fault, _ := errors.AsType[*Error](err)
	return fault
}

// withProductsSplit writes bx as b*x throughout, which spares the writer a click for each.
func withProductsSplit(text string) string {
	// Each round parses the text anew, so long texts get fewer.
	rounds := min(100, (128<<10)/(len(text)+1))
	// Values that are still to be given would hide the faults after them.
	assumed := ""
	for range rounds {
		switch fault := faultIn(text + assumed); {
		case fault == nil:
			return text
		case fault.Unsplit:
			text = Mend(text, fault)
		case fault.Undefined != "":
			assumed += "\n" + fault.Undefined + " = 1"
		default:
			return text
		}
	}
	return text
}

// Mend returns source with the fault's Fix in place.
func Mend(source string, fault *Error) string {
	start, end := lineBounds(source, fault.Line)
	line := []rune(source[start:end])
	from, to := min(fault.Column-1, len(line)), min(fault.EndColumn-1, len(line))
	return source[:start] + string(line[:from]) + fault.Fix + string(line[to:]) + source[end:]
}

// Line returns a line of source, counted from 1.
func Line(source string, number int) string {
	start, end := lineBounds(source, number)
	return source[start:end]
}

// lineBounds returns the offsets of a line, counted from 1, without its end.
func lineBounds(source string, number int) (start, end int) {
	start = len(source) - len(strings.TrimPrefix(source, "\ufeff"))
	for ; ; number-- {
		length := strings.IndexAny(source[start:], "\r\n")
		if length < 0 {
			return start, len(source)
		}
		if end = start + length; number <= 1 {
			return start, end
		}
		if start = end + 1; strings.HasPrefix(source[end:], "\r\n") {
			start++
		}
	}
}
