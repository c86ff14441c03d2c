package lang

import (
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// Error is a fault in a model's text, with its place and perhaps a fix.
type Error = syntax.Error

// MaxBytes limits the length of a model's text, in UTF-8.
const MaxBytes = syntax.MaxBytes

// Parse returns the model that source describes. Its error is an *Error.
func Parse(source string) (*model.Model, error) {
	m, err := ParsePlain(source)
	if err != nil {
		if fault := doubtIn(source); fault != nil {
			return nil, fault
		}
	}
	return m, err
}

// ParsePlain accepts the same texts as Parse, and gives the same models. Only its errors may help less:
// it does not look for a system pasted from a paper. A program that calls neither Parse nor Rewrite
// is linked without that rewriting, and without regular expressions.
func ParsePlain(source string) (m *model.Model, err error) {
	file, err := Tree(source)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	return newResolver(file.Source).resolve(file), nil
}

// Tree returns source as it is written, with its names unchecked. Its error is an *Error.
func Tree(source string) (*syntax.File, error) { return syntax.Parse(source, isBuiltin) }

// Number returns the value of a constant expression such as 1/3, −0.4 or 2pi, which is always
// finite. Its error is an *Error.
func Number(text string) (value float64, err error) {
	if digits, ok := strings.CutSuffix(strings.TrimSpace(text), "%"); ok {
		if fraction, ok := syntax.Percent(strings.TrimSpace(strings.Replace(digits, ",", ".", 1))); ok {
			whole := syntax.Span{Line: 1, Column: 1, End: len(text)}
			return 0, syntax.Source(text).Errorf(errcode.PerCent, whole, "per cent is not read; write %s", fraction).WithFix(fraction)
		}
	}
	e, err := syntax.ParseExpr(text, isBuiltin)
	if err != nil {
		return 0, err
	}
	defer syntax.Catch(&err)
	r := newResolver(syntax.Source(text))
	r.evaluateLater(e, r.constant(e, "a number"), &value)
	r.evaluate()
	return value, nil
}

// Canonical returns the spelling that a model keeps a name in: α is alpha, and a₁ and a_1 are a1.
func Canonical(name string) string { return syntax.Canonical(name) }
