package study

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
)

// ParseNumber returns the value of a constant expression such as 1e-3, 1/3, −0.4 or 2pi. Its error
// is an *InputError, whose Fix, if it has one, replaces the whole text.
func ParseNumber(text string) (float64, error) { return lab.ParseNumber(text) }

// Rewrite proposes a text in the model language for one that is refused, such as a system pasted
// from a paper or its LaTeX. It has to guess, so show the result to the writer. It returns "" if
// it has nothing to propose.
func Rewrite(source string) string { return lang.Rewrite(source) }
