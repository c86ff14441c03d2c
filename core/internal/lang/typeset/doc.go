// Package typeset writes a model's statements as native MathML and as LaTeX.
//
// It works from the syntax tree, so the equations look as their author wrote them, with fractions
// stacked and needless parentheses left out. One walk writes both notations.
package typeset
