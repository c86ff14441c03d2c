package syntax

import (
	"fmt"
	"unicode/utf8"

	"saltus/core/internal/lang/errcode"
)

// Span is a stretch of one line of the text.
type Span struct {
	// Line and Column count from 1, the column in characters.
	Line, Column int
	// Start and End are byte offsets.
	Start, End int
}

// Where returns s, which makes a position of anything that embeds a Span.
func (s Span) Where() Span { return s }

// Through returns the span from the start of s to the end of last.
func (s Span) Through(last Span) Span {
	s.End = last.End
	return s
}

// Error is a fault in a model's text.
type Error struct {
	// The fault lies on Line, from Column up to but not including EndColumn. All count from 1,
	// the columns in characters.
	Line, Column, EndColumn int
	// Code names the cause, and its entry in the manual.
	Code errcode.Code
	// Message gives the cause and a way out.
	Message string
	// Fix, unless empty, is the likeliest replacement for the faulty text.
	Fix string
	// Undefined is the name that has no definition, if that is the fault.
	Undefined string
	// Missing, unless empty, is a statement that mends the fault when it is added.
	Missing string
	// Unsplit marks an undefined name whose Fix writes it as a product.
	Unsplit bool
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// WithFix sets e.Fix and returns e.
func (e *Error) WithFix(replacement string) *Error {
	e.Fix = replacement
	return e
}

// Catch is deferred to turn a panic with an *Error into the result *err. The first fault ends
// the reading of a text, so the recursive steps need not pass errors up by hand.
func Catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Error:
		*err = fault
	default:
		panic(fault)
	}
}

// Source is a model's text.
type Source string

// Text returns what is written at span.
func (s Source) Text(span Span) string { return string(s[span.Start:span.End]) }

// Excerpt returns what is written at span, cut short to fit in a message.
func (s Source) Excerpt(span Span) string { return Shorten(s.Text(span)) }

// Errorf returns a fault at span.
func (s Source) Errorf(code errcode.Code, span Span, format string, args ...any) *Error {
	return &Error{
		Code:      code,
		Line:      span.Line,
		Column:    span.Column,
		EndColumn: span.Column + utf8.RuneCountInString(s.Text(span)),
		Message:   fmt.Sprintf(format, args...),
	}
}

// Shorten cuts text short to fit in a message.
func Shorten(text string) string {
	const longest = 60
	count := 0
	for i := range text {
		if count++; count > longest {
			return text[:i] + "…"
		}
	}
	return text
}
