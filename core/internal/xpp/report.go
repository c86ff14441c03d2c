package xpp

import (
	"fmt"
	"slices"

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
	if warning = "xppaut: " + warning + "."; len(r.warnings) < maxWarnings && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

// refusal ends a translation.
type refusal string

func refuse(format string, args ...any) refusal { return refusal(fmt.Sprintf(format, args...)) }

func unsupported(what, written string) refusal {
	return refuse("Saltus cannot run %s (%s)", what, syntax.Shorten(written))
}

// catch is deferred to turn a panic with a refusal into an error on the current line.
func (r *report) catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case refusal:
		*err = &syntax.Error{Line: max(r.line, 1), Column: 1, EndColumn: 1, Message: string(fault)}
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
