package main

import (
	"errors"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/xpp"
)

// checkModel returns the first fault in source, followed by the fix that the editor would offer.
func checkModel(source string) error {
	const longestQuoted = 400
	if xpp.IsODE(source) {
		return nil
	}
	_, err := lang.Parse(source)
	fault, refused := errors.AsType[*lang.Error](err)
	if !refused {
		return err
	}
	if rewritten := lang.Rewrite(source); rewritten != "" {
		return lab.BadInput("%v\nIf this is what you mean, write the model so:\n\n%s", fault, strings.TrimSpace(rewritten))
	}
	if line := lang.Line(lang.Mend(source, fault), fault.Line); fault.Fix != "" && len(line) <= longestQuoted {
		return lab.BadInput("%v\nIf this is what you mean, write the line so:\n\n%s", fault, strings.TrimSpace(line))
	}
	return lab.BadInput("%v", fault)
}
