package xpp

import (
	"fmt"
	"slices"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

const maxWarnings = 100

// report knows the line being translated, and collects the warnings.
type report struct {
	line     int
	warnings []string
}

func (r *report) warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	if r.line > 0 {
		warning += fmt.Sprintf(" (line %d)", r.line)
	}
	if warning = string(errcode.XPPAUT) + ": " + warning + "."; len(r.warnings) < maxWarnings && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

// refusal ends a translation.
type refusal struct {
	code    errcode.Code
	message string
}

func refuse(format string, args ...any) refusal {
	return refusal{errcode.FaultyXPPAUTFile, fmt.Sprintf(format, args...)}
}

// unwritable refuses a model that no .ode file can hold.
func unwritable(format string, args ...any) refusal {
	return refusal{errcode.NoXPPAUTCounterpart, fmt.Sprintf(format, args...)}
}

func unsupported(what, written string) refusal {
	return refusal{errcode.XPPAUTFeature, fmt.Sprintf("Saltus cannot run %s (%s)", what, syntax.Shorten(written))}
}

// catch is deferred to turn a panic with a refusal into an error on the current line.
func (r *report) catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case refusal:
		*err = &syntax.Error{Code: fault.code, Line: max(r.line, 1), Column: 1, EndColumn: 1, Message: fault.message}
	default:
		panic(fault)
	}
}

// succeeds reports whether step ends without a refusal.
func succeeds(step func()) bool {
	var err error
	func() {
		defer new(report).catch(&err)
		step()
	}()
	return err == nil
}
