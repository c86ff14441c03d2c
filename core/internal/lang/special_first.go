//go:build first

package lang

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/lang/syntax"
)

// To the page's first module a model with a special function is faulty, so it waits for the whole one.
func isSpecial(string) bool { return false }

func (*resolver) special(*syntax.Call, []*expr.Node) *expr.Node { return nil }
