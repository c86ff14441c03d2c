package lab

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
)

// ParseNumber returns the value of a constant expression such as 1e-3, 1/3, −0.4 or 2pi. Its error
// is an *InputError, whose Fix, if it has one, replaces the whole text.
func ParseNumber(text string) (float64, error) {
	if strings.TrimSpace(text) == "" {
		return 0, BadInput("a number is missing")
	}
	value, err := lang.Number(text)
	fault, refused := errors.AsType[*lang.Error](err)
	if !refused {
		return value, err
	}
	refusal := &InputError{Message: fault.Message}
	if fault.Undefined != "" && fault.Fix == "" {
		refusal.Message = fmt.Sprintf("“%s” is not a number or a constant expression such as 1/3", syntax.Shorten(text))
	}
	if fault.Fix != "" {
		refusal.Fix, refusal.Column, refusal.EndColumn = lang.Mend(text, fault), 1, utf8.RuneCountInString(text)+1
	}
	return 0, refusal
}
