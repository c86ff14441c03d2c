//go:build first

package kernel

// In the page's first module the language has no special functions, so a model with one waits for the whole.
func expandSpecial(node, func(node) node) node { return nil }
