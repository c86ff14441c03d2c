package lab

import (
	"errors"
	"fmt"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/errcode"
)

// Result is the answer to a Request: a pointer to a struct of its study. Every
// result can be marshalled as JSON.
type Result interface {
	// Head returns what all results have in common.
	Head() *Header
}

// Header is the part that all results share.
type Header struct {
	Study string `json:"study"`
	// Variables names the components of every state in the result.
	Variables []string `json:"variables"`
	// Warnings have the form "kind: sentence".
	Warnings []string `json:"warnings"`
}

// Head implements Result.
func (h *Header) Head() *Header { return h }

// InputError is a fault in the request or the model, as opposed to one in Saltus.
type InputError struct {
	// Message names the cause.
	Message string `json:"message"`
	// Line and Column, counted from 1, place a fault in the model's text. Otherwise they are 0.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// EndColumn is the first column after the fault. Columns count characters.
	EndColumn int `json:"endColumn,omitempty"`
	// Fix, unless empty, is the likeliest replacement for the text from Column to EndColumn.
	Fix string `json:"fix,omitempty"`
	// Undefined is the name that has no definition, if that is the fault.
	Undefined string `json:"undefined,omitempty"`
	// Missing, unless empty, is a statement that mends the fault when it is added.
	Missing string `json:"missing,omitempty"`
	// Code names the cause of a fault in the model's text, and never changes. docs/errors.md lists the codes.
	Code string `json:"code,omitempty"`
}

func (e *InputError) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// BadInput returns an *InputError.
func BadInput(format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...)}
}

// badModel returns an *InputError for a fault of the model that has no place in its text.
func badModel(code errcode.Code, format string, args ...any) error {
	return &InputError{Code: string(code), Message: fmt.Sprintf(format, args...)}
}

// Placed turns a fault in a model's text into an *InputError, and leaves other errors as they are.
func Placed(err error) error {
	if fault, ok := errors.AsType[*lang.Error](err); ok {
		return &InputError{
			Message: fault.Message, Line: fault.Line, Column: fault.Column, EndColumn: fault.EndColumn,
			Fix: fault.Fix, Undefined: fault.Undefined, Missing: fault.Missing, Code: string(fault.Code),
		}
	}
	return err
}
